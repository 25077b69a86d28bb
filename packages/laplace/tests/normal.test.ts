import { expect, test } from "vitest";
import { normalQuantile } from "../src/index.js";

test("the normal quantile is infinite at 0 and 1, and NaN for what is not a chance", () => {
  expect([0, 1].map(normalQuantile)).toEqual([-Infinity, Infinity]);
  for (const p of [Number.NaN, -0.1, 1.1]) expect(normalQuantile(p)).toBeNaN();
});
