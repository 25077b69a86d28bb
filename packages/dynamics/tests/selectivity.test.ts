import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { selectivityForms } from "../src/index.js";

test("logistic selectivity is relative to the oldest age", () => {
  const curve = selectivityForms.logistic.curve(
    { points: [0, 1, 2], spacing: 1, lower: -1, upper: 2 },
    { midpoint: 1, width: 1 },
  );
  expectClose(curve[1], 0.5 * (1 + Math.exp(-1)));
  expect(curve[2]).toBe(1);
});
