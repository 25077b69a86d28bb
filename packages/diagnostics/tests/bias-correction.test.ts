import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { biasCorrection } from "../src/index.js";

test("bias correction raises a lognormal recruitment by about half its variance", () => {
  const { mode, mean } = biasCorrection(fitOf("basic")).recruitment;
  const logSe = fitOf("basic").result.stocks.groundfish.recruitment.logSe.at(-1);
  expect(Math.log(mean.at(-1) / mode.at(-1)) / (logSe ** 2 / 2)).toBeCloseTo(0.75, 0);
});
