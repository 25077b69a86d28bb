import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { beside, design, known, merged, recruiting } from "../../assessment/tests/small-stock.js";
import { isRiskStudy, loadRiskStudy } from "../src/index.js";

const naturalMortality = { value: 0.2, effects: [{ covariate: "t", lag: 0 }] };
const SOUND = merged({ covariates: known(), stocks: { s: { naturalMortality } } }, recruiting({ model: "ricker" }));
const FILE = { format: 1, study: "growth-index", model: "m", operatingModels: { a: {} } };
const load = (keys, change = {}) => {
  const file = merged(design(SOUND), change);
  if (file.stocks.s.recruitment.model !== "mean") delete file.stocks.s.recruitment.mean;
  return loadRiskStudy({ ...FILE, ...keys }, { model: () => resolveModel(file) });
};

test("an effect is named by what it acts on, and is 0 unless it is given", () => {
  const { covariate, operatingModels } = load({
    operatingModels: { a: {}, b: { effects: { naturalMortality: 0.3 } } },
  });
  const path = "stocks.s.naturalMortality.effects.t";
  expect([covariate, operatingModels.a, operatingModels.b.effects]).toEqual([
    "t",
    { rho: 0, indices: ["none", "exact"], effects: { [path]: 0 } },
    { [path]: 0.3 },
  ]);
  expect([FILE, { format: 1 }].map(isRiskStudy)).toEqual([true, false]);
});

test.each([
  [{ model: undefined }, {}, /^model: is missing/],
  [{ operatingModels: {} }, {}, /^operatingModels: is missing/],
  [{ covariate: "u" }, {}, /^covariate: [^\n]*process: known[^\n]*$/],
  [{ operatingModels: { a: { effects: { rate: 1 } } } }, {}, /effects.rate: .*a parameter that t acts on/],
  [{}, { stocks: { s: { naturalMortality: 0.2 } } }, /has no effect of t/],
  [{}, recruiting({ model: "mean" }), /needs a stock–recruit curve/],
  [{}, recruiting({ model: "random-walk" }), /needs a stock–recruit curve/],
  [{}, recruiting({ model: "annual", deviations: null }), /needs a stock–recruit curve/],
  [{}, beside(), /needs a stock–recruit curve/],
  [{}, { fleets: { g: { ...design().fleets.f, catchUnits: "numbers" } } }, /has a catch in numbers/],
])("a study that cannot be run is refused (%#)", (keys, change, message) => {
  expect(() => load(keys, change)).toThrow(message);
});
