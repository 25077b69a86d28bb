import { expect, test } from "vitest";
import { fit, known, simulated } from "../small-stock.js";

test("what is fixed on a bound stays there, whatever deviations and effects are added to the rest", () => {
  const deviations = { year: "iid", parameter: "iid", sd: 0.2 };
  const block = { form: "age-specific", value: [0, 0.4, 0.7, 1, 1, 1], estimate: [2, 3], deviations };
  const { result } = fit(
    simulated({ covariates: known(), selectivity: { f: { ...block, effects: [{ covariate: "t", value: 0.3 }] } } }),
  );
  const atAge = (a) => new Set(result.fleets.f.selectivity.map((row) => row[a]));
  expect(result.converged).toBe(true);
  expect([atAge(0), atAge(5), atAge(1).size]).toEqual([new Set([0]), new Set([1]), 30]);
});
