import { Prepared } from "@wham-ts/assessment";
import { equilibriaOf } from "@wham-ts/assessment/advice";
import { modelFunction } from "@wham-ts/assessment/population";
import { evaluate, Random, sampleChain } from "@wham-ts/laplace";
import { fullF } from "@wham-ts/reference-points";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, range } from "../../assessment/tests/examples.js";
import { fit, simulated } from "../../assessment/tests/small-stock.js";
import { scripted } from "../../runner/tests/scripted.js";
import { sample } from "../src/index.js";
import { chainTask } from "../src/sample.js";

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

test("draws without a value are left out of the quantiles and the chances, and well-mixed chains raise no doubt", async () => {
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
  expectClose([status.overfished, status.overfishing], [1 / 201, 1]);
  expect([doubts, truncations]).toEqual([[], 3]);
});

test("a draw's status sets its last year against its own reference point, and each parameter is on its natural scale", () => {
  const assessment = fit(simulated({ referencePoints: {} }));
  const settings = { seed: 1, warmup: 5, draws: 2, acceptance: 0.8 };
  const { ssb, fbar, status, parameters } = chainTask.prepare({ ...assessment.toJSON(), ...settings }, {})(1);
  const { fit: fitted, model } = assessment;
  const [values] = sampleChain(fitted, { ...settings, random: new Random(1).stream(1) }).draws;
  const { result } = new Prepared(model).unfitted(values);
  const q = Object.keys(fitted.toJSON().fixed).indexOf("indices.i.catchability");
  expectClose(parameters[0][q], result.parameters["indices.i.catchability"].value, 1e-8);
  const population = evaluate(modelFunction(model), values);
  const point = equilibriaOf(population).prevailing.solve("spr");
  expectClose(status[0], [ssb[0][29] / point.ssb, fullF(population.conditions[29]) / point.f]);
  expect(fbar[0]).toHaveLength(30);
});

test("the health of the chains is that of the worst quantity, and without reference points there is no status", async () => {
  const runner = scripted((chain) => {
    const random = new Random(chain);
    const rows = (shift) => range(1, 300).map(() => [random.normal() + shift]);
    const [ssb, fbar, recruitment] = [rows(0), rows(chain), rows(0)];
    return { ssb, fbar, recruitment, parameters: rows(0), status: ssb.map(() => []), divergences: 0, truncations: 0 };
  });
  const { rHat, effectiveSize, fbar, ssb, status, doubts } = await sample(fitOf("basic"), { chains: 2, runner });
  expect([rHat, effectiveSize, status]).toEqual([fbar[0].rHat, fbar[0].effectiveSize, undefined]);
  expect([ssb[0].rHat < 1.02, rHat > 1.1, doubts.length]).toEqual([true, true, 2]);
});

test("chains that never move are doubted", async () => {
  const rows = range(1, 50).map(() => [1, 1]);
  const still = { ssb: rows, fbar: rows, recruitment: rows, parameters: rows, status: rows };
  const runner = scripted(() => ({ ...still, divergences: 0, truncations: 0 }));
  const { effectiveSize, doubts } = await sample(fitOf("basic"), { chains: 2, runner });
  expect([effectiveSize, doubts]).toEqual([1, [expect.stringMatching(/effective sample size is 1\./)]]);
});
