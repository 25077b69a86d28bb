import { expectClose, variance } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { normalQuantile, Random, studentT } from "../src/index.js";

test("Student's t has its tabulated density, quantile and variance", () => {
  const t = studentT(1, 2, 3);
  expectClose(Math.exp(t.logDensity(3)), (6 * Math.sqrt(3)) / (Math.PI * 16) / 2);
  expectClose([t.residual(1 + 2 * 3.182446305), normalQuantile(0.975)], [1.959963985, 1.959963985], 1e-8);
  const [random, wide] = [new Random(1), studentT(0, 2, 10)];
  expectClose([variance(Array.from({ length: 40000 }, () => wide.draw(random))), wide.sd ** 2], [5, 5], 0.03);
});

test.each([299, 301, 1e4, 1e7, 1e15])("with %d degrees of freedom it nears the normal as its series says", (nu) => {
  const t = studentT(0, 1, nu);
  const z = 1.959963985;
  const quantile = z + (z ** 3 + z) / (4 * nu) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * nu ** 2);
  expectClose([t.residual(-quantile), t.intervalSd()], [-z, quantile / z], 1e-6);
  expectClose(t.logDensity(0), -Math.log(2 * Math.PI) / 2 - 1 / (4 * nu), 1e-8);
});
