import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { sizeOf } from "../../src/equations/covariate-size.js";

test.each([
  ["vary about 0", [-2, 2], [0, 2, 1 / 2]],
  ["vary about a level", [-1, -7], [-4, 3, 1 / Math.sqrt(15)]],
  ["are in tiny units", [1e-12, 7e-12], [4e-12, 3e-12, 1e12 / Math.sqrt(15)]],
  ["are constant but for rounding", [-0.1 - 0.2, -0.3], [-0.3, 0.3, 1 / (0.3 * 2 ** 0.25)]],
  ["are all 0", [0, 0], [0, 1, 1]],
  ["are missing", [], [0, 1, 1]],
])("data that %s have a mean, a spread and a size of slope", (_, values, expected) => {
  expectClose(Object.values(sizeOf({ observations: values.map((value) => ({ value })) })), expected, 1e-10, 0);
});
