import { expect, test } from "vitest";
import { countEffects, loadModel } from "../../src/index.js";
import { model } from "../examples.js";

test.each([
  ["random effects", "integrated", 50_000],
  ["fixed effects", "penalized", 5000],
])("a model with too many %s is refused while it is traced", (what, treatment, most) => {
  const naturalMortality = { value: 0.2, estimate: false, deviations: { year: "iid", age: "iid", sd: 0.1, treatment } };
  const huge = loadModel({
    format: 1,
    years: [1001, 2000],
    ages: 100,
    stocks: { cod: { maturity: 1, weight: 1, naturalMortality } },
    selectivity: { all: [3, 1] },
    fleets: { trawl: { catch: { value: 1, cv: 0.1 }, selectivity: "all" } },
    indices: { survey: { data: { value: 1, cv: 0.1 }, selectivity: "all" } },
  });
  expect(() => countEffects(huge)).toThrow(`more than ${most} ${what}. Use fewer`);
});

test("a start that is not finite names the term, the year and the age", () => {
  const blind = { "selectivity.trawl": { value: [7.9, 0.001], estimate: false } };
  expect(() => countEffects(model("basic", blind))).toThrow(/fleets.trawl.ageComposition.*(1985.*age 1|age 1.*1985)/s);
});
