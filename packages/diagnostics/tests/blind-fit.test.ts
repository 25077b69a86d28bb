import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, known, merged, recruiting, simulated, YEARS } from "../../assessment/tests/small-stock.js";
import { blindFit } from "../src/blind-fit.js";

const file = simulated();
const blind = (change, values) => blindFit(resolveModel(merged(file, change)), { values: [...values] }, {}).fit;

const idle = { covariates: known(YEARS.map(() => 0)), ...recruiting({ effects: [{ covariate: "t", lag: 0 }] }) };
const atLimit = { fleets: { f: { ageComposition: { likelihood: "dir-mult", sampleSize: 10 } } } };

test.each([
  ["nothing amiss", {}],
  ["a parameter that nothing informs", idle],
  ["a parameter at a limit", atLimit],
])("with %s, the estimates of the full fit leave no trace at all", (_, change) => {
  const { values } = fit(file, change);
  const moved = [...values].map(([key, x]) => [key, x + 0.01]);
  const found = blind(change, moved);
  expect(found.converged).toBe(true);
  expect(found.values).toEqual(blind(change, values).values);
});

test("they are used if the model's own starts lead nowhere", () => {
  const { values, nll } = fit(file).fit;
  const found = blind({ selectivity: { f: { value: [5.99, 0.001] } } }, values);
  expect(found.converged).toBe(true);
  expectClose(found.nll, nll, 1e-8);
});
