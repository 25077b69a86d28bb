import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { biasCorrection } from "../src/index.js";

test("bias correction raises a lognormal recruitment by about half its variance", () => {
  const { mode, mean } = biasCorrection(fitOf("basic")).recruitment;
  const logSe = fitOf("basic").result.stocks.groundfish.recruitment.logSe.at(-1);
  expect(Math.log(mean.at(-1) / mode.at(-1)) / (logSe ** 2 / 2)).toBeCloseTo(0.75, 0);
});

test("the geometric mean lies near the mode, and below the mean", () => {
  for (const { mode, mean, geometricMean } of Object.values(biasCorrection(fitOf("basic")))) {
    expectClose(
      geometricMean.map((each, y) => each / mode[y]),
      mode.map(() => 1),
      0.03,
    );
    expect(geometricMean.every((each, y) => each <= mean[y] * (1 + 1e-9))).toBe(true);
  }
});
