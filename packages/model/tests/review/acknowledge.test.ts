import { expect, test } from "vitest";
import { add, load, scale, set } from "../slips.js";

const SLIPS = {
  "trawl-catch.csv": (text) => scale(1, 1000, 1999)(scale(1, 1000, 2010)(text)),
  "spring.csv": scale(1, 1000, 1999),
  "autumn.csv": set(2, 20, 2000, 2002),
};
const acknowledging = (list, options) => load({ ...SLIPS, ...add(`acknowledge: [${list}]`) }, options);
const [TRAWL, LATER, SPRING, VAGUE] = ["trawl 1999", "trawl 2010", "spring 1999", "autumn 2000"];
const brief = ({ key, years, name }) => (years ? `${key.split(".")[1]} ${years[0]}` : name);

test.each([
  ["", [TRAWL, LATER, SPRING, VAGUE]],
  ["scale-jump", [VAGUE]],
  ["scale-jump fleets", [SPRING, VAGUE]],
  ["scale-jump 1999", [LATER, VAGUE]],
  ["scale-jump fleets.trawl.catch 1999", [LATER, SPRING, VAGUE]],
  ["implausible-cv 2000-2001", [TRAWL, LATER, SPRING, VAGUE]],
  ["implausible-cv 2000-2001, implausible-cv indices.autumn 2002", [TRAWL, LATER, SPRING]],
  ["scale-jump, implausible-cv, scale-jump fleets.tra", ["unused-acknowledgement"]],
  ["scale-jump, implausible-cv, scale-jump 1998", ["unused-acknowledgement"]],
  ["scale-jump, implausible-cv, far-from-fit", []],
])("acknowledge: [%s] leaves the others standing", (list, standing) => {
  expect(acknowledging(list).warnings.map(brief)).toEqual(standing);
});

test("what is acknowledged is kept on record, and a misspelt name is pointed out", () => {
  expect(acknowledging("implausible-cv").origin.acknowledged.map(brief)).toEqual([VAGUE]);
  expect(acknowledging("scale-jmup").warnings.at(-1).message).toMatch(/matches no warning. Did you mean "scale-jump"/);
});

test("a strict reading refuses just the warnings that stand", () => {
  expect(() => acknowledging("scale-jump", { strict: true })).toThrow(/^autumn.csv:10: [^\n]*\[implausible-cv\]$/);
  expect(acknowledging("scale-jump, implausible-cv", { strict: true }).warnings).toEqual([]);
});

test("acknowledging changes nothing else in a model", () => {
  const rest = ({ warnings: _, origin: __, ...model }) => model;
  expect(rest(acknowledging("scale-jump"))).toEqual(rest(load(SLIPS)));
});
