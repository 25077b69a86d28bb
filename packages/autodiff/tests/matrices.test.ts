import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import * as ad from "../src/index.js";

test("the matrix exponential of two-way exchange has its closed form from tiny to large rates", () => {
  forAll(between(-25, 7), (logRate) => {
    const [a, b, z] = [Math.exp(logRate), 2 * Math.exp(logRate), 0.7];
    const { exponential, integral } = ad.matrixExponential([
      [-a - z, a],
      [b, -b - z],
    ]);
    const moved = (-Math.expm1(-a - b) / 3) * Math.exp(-z);
    expectClose(exponential[0], [Math.exp(-z) - moved, moved], 1e-11, 0);
    expectClose(ad.sum(integral[1]), -Math.expm1(-z) / z, 1e-11);
  });
  expectClose(ad.matrixExponential([[0]]).integral, [1]);
});
