import { Random } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, range } from "../../assessment/tests/examples.js";
import { fit, simulated } from "../../assessment/tests/small-stock.js";
import { scripted } from "../../runner/tests/scripted.js";
import { sample } from "../src/index.js";

test("the posterior of SSB is near the Laplace estimate", async () => {
  const { ssb, divergences } = await sample(fitOf("regions"), { chains: 2, warmup: 100, draws: 150 });
  const { value, logSe } = fitOf("regions").result.ssb;
  expect(divergences).toBe(0);
  expect(Math.abs(Math.log(ssb.at(-1).median / value.at(-1)))).toBeLessThan(logSe.at(-1) / 2);
  expectClose(Math.log(ssb.at(-1).upper / ssb.at(-1).lower), 3.92 * logSe.at(-1), 0.25, 0);
});

test("the chances of the status are shares of the draws, and chains that disagree are doubted", async () => {
  const ratios = (chain) => range(0, 39).map((k) => [0.3 + k / 100 + (chain - 1), 0.71 + k / 100]);
  const runner = scripted((chain) => {
    const rows = ratios(chain);
    return {
      ssb: rows,
      fbar: rows,
      recruitment: rows,
      parameters: rows,
      status: rows,
      divergences: chain,
      truncations: 0,
    };
  });
  const { status, doubts } = await sample(fitOf("basic"), { chains: 2, runner });
  expectClose([status.overfished, status.overfishing, status.fRatio.median], [20 / 80, 10 / 40, 0.905]);
  expect(doubts.join(" ")).toMatch(/^3 transitions diverged.*chains disagree.*effective sample size/);
});

test("the sampled status is about that of the fit", async () => {
  const assessment = fit(simulated({ referencePoints: {} }));
  const { status } = await sample(assessment, { chains: 1, warmup: 40, draws: 60 });
  for (const name of ["ssbRatio", "fRatio"]) {
    const { value, logSe } = assessment.result.status.spr[name];
    expect(Math.abs(Math.log(status[name].median / value))).toBeLessThan(logSe);
  }
});

test("draws without a value are left out of the quantiles, and well-mixed chains raise no doubt", async () => {
  const runner = scripted((chain) => {
    const random = new Random(chain);
    const rows = range(0, 400)
      .map((k) => [k, random.normal()])
      .sort((a, b) => a[1] - b[1])
      .map(([k]) => [k, k % 2 ? null : 2]);
    return {
      ssb: rows,
      fbar: rows,
      recruitment: rows,
      parameters: rows,
      status: rows,
      divergences: 0,
      truncations: chain,
    };
  });
  const { ssb, status, doubts, truncations } = await sample(fitOf("basic"), { chains: 2, runner });
  expectClose([ssb[0].lower, ssb[0].median, ssb[0].upper, ssb[1].lower], [10, 200, 390, 2], 0.01);
  expectClose([status.overfished, status.overfishing], [1 / 401, 201 / 401]);
  expect([doubts, truncations]).toEqual([[], 3]);
});
