import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, merged, simulated } from "../../assessment/tests/small-stock.js";
import { blindFit } from "../src/blind-fit.js";

const file = simulated();
const blind = (change, values) => blindFit(resolveModel(merged(file, change)), { values: [...values] }, {}).fit;

test("the estimates of the full fit leave no trace at all", () => {
  const { values } = fit(file);
  const moved = [...values].map(([key, x]) => [key, x + 0.01]);
  expect(blind({}, moved).values).toEqual(blind({}, values).values);
});

test("they are used if the model's own starts lead nowhere", () => {
  const { values, nll } = fit(file).fit;
  const found = blind({ selectivity: { f: { value: [5.99, 0.001] } } }, values);
  expect(found.converged).toBe(true);
  expectClose(found.nll, nll, 1e-8);
});
