import { Random } from "@wham-ts/laplace";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { compositionLikelihoods, logNormal, logSdOf } from "../src/index.js";
import { N, P } from "./sample.js";

const DRAWS = 10_000;

function draws(name, parameters) {
  const random = new Random(name);
  const sample = { n: N, proportions: P.map(() => 0.25), positions: [0, 1, 2, 3], keptShare: 1 };
  return Array.from({ length: DRAWS }, () => compositionLikelihoods[name].draw(random, sample, P, parameters));
}

function expectMoments(values, mean, spread) {
  expect(Math.abs(average(values) - mean)).toBeLessThan(4 * Math.sqrt(spread / values.length));
  expectClose(variance(values), spread, 0.08, 0);
}

describe("10,000 draws have the mean and the variance", () => {
  const binomial = (p) => N * p * (1 - p);
  test.each([
    ["multinomial", {}, N, binomial],
    ["dir-mult", { concentration: 10 }, N, (p) => (binomial(p) * (N + 10)) / 11],
    ["dir-mult-linear", { concentration: 0.5 }, N, (p) => (binomial(p) * (N + 20)) / 21],
    ["dirichlet-miss0", { concentration: 30 }, 1, (p) => (p * (1 - p)) / 31],
    ["dirichlet-pool0", { concentration: 30 }, 1, (p) => (p * (1 - p)) / 31],
    ["mvtweedie", { dispersion: 0.8, power: 1.3 }, N, (p) => 0.8 * (N * p) ** 1.3],
  ])("of the amounts of %s", (name, parameters, total, spread) => {
    const drawn = draws(name, parameters);
    for (const [k, p] of P.entries())
      expectMoments(
        drawn.map((amounts) => amounts[k]),
        total * p,
        spread(p),
      );
  });

  test.each([
    ["logistic-normal-miss0", { sd: 3 }, 9 / N, 0],
    ["logistic-normal-pool0", { sd: 3 }, 9 / N, 0],
    ["logistic-normal-ar1-miss0", { sd: 3, rho: 0.6 }, 9 / N, 0.6],
    ["logistic-normal-01-infl", { zeroMidpoint: 0.03, zeroSlope: 2, sd: 0.5 }, 0.25, 0],
    ["logistic-normal-01-infl-2par", { zeroTrials: 20, sd: 0.5 }, 0.25, 0],
  ])("of the log-ratios of %s", (name, parameters, spread, rho) => {
    const whole = draws(name, parameters).filter((amounts) => amounts.every((x) => x > 0));
    const ratios = [0, 1, 2].map((k) => whole.map((amounts) => Math.log(amounts[k] / amounts[3])));
    for (const k of [0, 1, 2]) expectMoments(ratios[k], Math.log(P[k] / P[3]), spread);
    const sums = ratios[0].map((x, i) => x + ratios[1][i]);
    expectClose(variance(sums), 2 * spread * (1 + rho), 0.08, 0);
  });

  test.each([
    ["logistic-normal-01-infl", { zeroMidpoint: 0.1, zeroSlope: 2, sd: 0.5 }, 0.5],
    ["logistic-normal-01-infl-2par", { zeroTrials: 10, sd: 0.5 }, 0.9 ** 10],
  ])("of the zeros of %s", (name, parameters, chance) => {
    expectMoments(
      draws(name, parameters).map(([first]) => (first === 0 ? 1 : 0)),
      chance,
      chance * (1 - chance),
    );
  });

  test("of a bias-corrected lognormal", () => {
    const [random, distribution] = [new Random(1), logNormal(5, logSdOf(0.3), { biasCorrected: true })];
    expectMoments(
      Array.from({ length: DRAWS }, () => distribution.draw(random)),
      5,
      1.5 ** 2,
    );
  });
});
