import { Problem, StartError } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { agesIn, fit, recruiting, simulated, YEARS } from "../../assessment/tests/small-stock.js";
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

test("without random effects the means are the modes, even in a year without fishing", () => {
  const year = YEARS.filter((each) => each !== 2010);
  const file = simulated({ fleets: { f: { closed: [[2010, 2010]], catch: { year }, ageComposition: agesIn(year) } } });
  const found = biasCorrection(fit(file, recruiting({ model: "annual", mean: null, deviations: null })));
  expect(found.fbar.mode[15]).toBe(0);
  for (const { mode, mean, geometricMean } of Object.values(found)) expectClose([mean, geometricMean], [mode, mode]);
});

test("a mean below 0, or effects without a mode, are refused in words", () => {
  const assessment = fitOf("basic");
  const evaluate = vi.spyOn(Problem.prototype, "evaluate");
  onTestFinished(() => evaluate.mockRestore());
  // The means of three series of 40 years come first, and then those of their logs, which may be below 0.
  const negativeAt = (k) => ({ gradient: new Float64Array(240).fill(1).with(k, -1) });
  evaluate.mockReturnValueOnce(negativeAt(120)).mockReturnValueOnce(negativeAt(119));
  evaluate.mockImplementationOnce(() => {
    throw new StartError([]);
  });
  expect(biasCorrection(assessment).ssb.geometricMean[0]).toBe(Math.exp(-1));
  expect(() => biasCorrection(assessment)).toThrow(/impossible means.*Use wham sample/);
  expect(() => biasCorrection(assessment)).toThrow(/impossible means/);
});
