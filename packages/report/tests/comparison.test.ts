import { fitModel } from "@wham-ts/assessment";
import { compare } from "@wham-ts/diagnostics";
import { expect, test } from "vitest";
import { family } from "../../families/tests/cod.js";
import { comparisonReport } from "../src/index.js";
import { itemsOf, titled } from "./records.js";

const own = {
  a: { fbarAges: [2], units: { biomass: "t" }, referencePoints: { percentSpr: 40 } },
  b: { fbarAges: [3], units: { biomass: "kg" }, referencePoints: { percentSpr: 30 } },
};
const [a, b] = family({ choices: { own } }).members.map(({ name, model }) => ({
  name,
  model,
  result: fitModel(model).result,
}));
const compared = (...fits) => comparisonReport(fits, compare(fits));
const UNLIKE = "The models do not measure everything in the same way";

test("no label gives the first model's Fbar ages, units or SPR target to a model that has others", () => {
  const report = compared(a, b);
  expect(titled(report, UNLIKE).lines).toEqual([
    "Biomass and catch are in t (a) or kg (b).",
    "Fbar is the mean F at age 2 (a) or age 3 (b).",
    "The SPR reference points are at 40% (a) or 30% (b).",
  ]);
  const labels = itemsOf(report).flatMap(({ title, figure }) => (figure ? [title, figure.y.label] : []));
  expect(labels.filter((label) => /40%|\(t\)|F at age 2/.test(label))).toEqual([]);
});

test("models that agree keep their own labels", () => {
  const report = compared(a, { ...a, name: "again" });
  expect(titled(report, UNLIKE)).toBeUndefined();
  expect(["SSB", "Fbar"].map((title) => titled(report, title).figure.y.label)).toEqual([
    "SSB (t)",
    "Mean F at age 2 (per year)",
  ]);
  expect(titled(report, "Status against the prevailing F40%")).toBeDefined();
});
