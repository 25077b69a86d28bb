import { evaluate, Random } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { futuresOf } from "../../src/advice.js";
import { modelFunction } from "../../src/population.js";
import { simulated, unfitted } from "../small-stock.js";

function futures(change, scenario) {
  const { model, values } = unfitted(simulated(change), { projections: { p: { years: 4, ...scenario } } });
  const population = evaluate(modelFunction(model, { observations: false }), values);
  const draw = futuresOf(population, model.advice.projections[0], values);
  return [1, 2].map((seed) => draw(new Random(seed)));
}

test("each future solves for its own F, where that depends on what is drawn", () => {
  const [one, two] = futures({}, { fishing: { catch: 5000 } });
  expectClose([one.catch, two.catch], new Array(8).fill(5000));
  expect(one.fbar[3]).not.toBeCloseTo(two.fbar[3], 4);
  expect([one.fellShort, one.regionFbar]).toEqual([false, undefined]);
});

test("the F of a reference point is the same in all futures, unless M goes on varying", () => {
  const varying = {
    stocks: { s: { naturalMortality: { value: 0.25, estimate: false, deviations: { year: "iid", sd: 0.2 } } } },
  };
  const gap = (naturalMortality) => {
    const [one, two] = futures(varying, { fishing: "spr", naturalMortality });
    return Math.abs(one.fbar[3] - two.fbar[3]);
  };
  expect(gap("average")).toBe(0);
  expect(gap("continue")).toBeGreaterThan(1e-3);
});
