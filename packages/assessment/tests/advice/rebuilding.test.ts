import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { planFrom, rebuildingF } from "../../src/advice/rebuilding.js";

const model = (given) => ({ years: [2001, 2010], advice: { settings: { given } } });
const RULE = { kind: "rebuild", of: "spr", by: 2015, chance: 0.75 };

/** In a world whose SSB at the end is this function of the plan's F. The target is 100. */
function solved(ssbAt, { guess = 0.2, rule, given, point = { ssb: 100 } } = {}) {
  const tried = [];
  const world = {
    point: () => point,
    project({ fishing }) {
      tried.push(fishing);
      const ssb = (y) => (y === fishing.length - 1 ? ssbAt(fishing.at(-1).value) : Number.NaN);
      return { conditions: fishing, histories: [{ ssb }] };
    },
  };
  return { f: rebuildingF(model(given), world, { fishing: [{ kind: "last" }] }, { ...RULE, ...rule }, guess), tried };
}

test("the plan runs from after the years before it to its own, and a straight line in logs takes one secant", () => {
  const { f, tried } = solved((x) => 100 * Math.exp(3 * (0.7 - x)));
  expectClose(f, 0.7);
  expect(tried.map((fishing) => fishing.map(({ kind }) => kind).join())).toEqual(new Array(3).fill("last,f,f,f,f"));
});

test.each([0, 0.2, 2])("from a guess of %d, a curved one is met within a thousandth of the target", (guess) => {
  const ssbAt = (x) => 300 / (1 + 4 * x);
  expectClose(ssbAt(solved(ssbAt, { guess }).f), 100, 1e-3);
});

test.each([
  ["not even a closure will do", (x) => 99 * Math.exp(-x), -1],
  ["nothing is left at any F", () => 0, -1],
  ["no F is too much", (x) => 200 - x, 5],
  ["F changes nothing", () => 200, 5],
  ["only the lightest fishing will do", (x) => 100 / (0.99 + x) ** 4, 0.01],
  ["nearly the hardest is needed", (x) => 100 + 10 * (4.9 - x), 4.9],
])("where %s, the search says so", (_, ssbAt, expected) => {
  expectClose(solved(ssbAt).f, expected, 2e-3);
});

test("the target may be a given one, and must exist", () => {
  const ssbAt = (x) => 100 * Math.exp(-x);
  expectClose(solved(ssbAt, { rule: { of: "given" }, given: { ssbTarget: 50 } }).f, Math.LN2);
  expect(solved(ssbAt, { rule: { of: "given" } }).f.reason).toMatch(/no given ssbTarget/);
  expect(solved(ssbAt, { point: { reason: "none" } }).f).toEqual({ reason: "none" });
});

test("the plan is the F that the given share of worlds can bear", () => {
  const plan = (...levels) => planFrom(Float64Array.from(levels), RULE);
  expect(plan(-1, 0.1, 0.2, 0.3, 0.4)).toEqual({ kind: "f", value: 0.1 });
  expect(plan(-1, 0, 0.2, 0.3, 0.4)).toEqual({ kind: "f", value: 0 });
  expect(plan(-1, -1, -1, 0, 0.4).reason).toMatch(/by 2015 with a chance of 75%: without fishing the chance is 40%/);
  expect(plan(1, 5, 5, 5, 5).reason).toMatch(/nothing to rebuild/);
});
