import { differentiate } from "@wham-ts/autodiff";
import { Random, toNatural } from "@wham-ts/laplace";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { composition, compositionLikelihoods, logNormal, logSdOf } from "../src/index.js";
import vectors from "./fixtures/compositions.json";

const DRAWS = 10_000;
const P = [0.1, 0.3, 0.4, 0.2];
const N = 40;
const names = Object.keys(compositionLikelihoods);

const natural = (name, linked) =>
  Object.fromEntries(
    Object.entries(compositionLikelihoods[name].parameters).map(([key, { link }], k) => [
      key,
      toNatural(link, linked[k] ?? 0),
    ]),
  );

function draws(name, parameters) {
  const random = new Random(name);
  const sample = { n: N, proportions: P.map(() => 0.25), positions: [0, 1, 2, 3], keptShare: 1 };
  return Array.from({ length: DRAWS }, () => compositionLikelihoods[name].draw(random, sample, P, parameters));
}

function expectMoments(values, mean, spread) {
  expect(Math.abs(average(values) - mean)).toBeLessThan(4 * Math.sqrt(spread / values.length));
  expectClose(variance(values), spread, 0.08, 0);
}

test.each(vectors.cases)("$likelihood agrees with R WHAM: $case", (each) => {
  const kept = [...each.predicted.keys()].filter((a) => !each.omittedAges.includes(a + 1));
  const distribution = composition(
    compositionLikelihoods[each.likelihood],
    each.predicted,
    natural(each.likelihood, each.parameters),
    kept,
  );
  expectClose(
    -distribution.logDensity({ n: each.n, amounts: each.observed }),
    each.nllCorrected ?? each.nll,
    vectors.tolerance,
  );
});

test("the Dirichlet-multinomial tends to the multinomial, without a step or a loss of digits on the way", () => {
  const density = (name, parameters) =>
    composition(compositionLikelihoods[name], P, parameters).logDensity({ n: N, amounts: [3, 15, 14, 8] });
  const excess = (concentration) =>
    concentration * (density("dir-mult", { concentration }) - density("multinomial", {}));
  // To first order in 1/α it is Σ x(x − 1)/2p − n(n − 1)/2.
  const limit = 3 / 0.1 + 105 / 0.3 + 91 / 0.4 + 28 / 0.2 - 780;
  for (const concentration of [9e3, 2e4, 6e4, 2e5]) expectClose(excess(concentration), limit, 50 / concentration);
  expectClose(excess(1e9), limit, 1e-4);
});

describe.each(names)("%s", (name) => {
  test.each([
    ["1e-17 where fish were seen", 1e-17, 0.1],
    ["0 where none were", 0, 0],
  ])("has a finite value and gradient with a prediction of %s", (_, predicted, observed) => {
    const density = ([first, ...rest]) =>
      composition(compositionLikelihoods[name], [first, ...rest.slice(0, 3)], natural(name, rest.slice(3))).logDensity({
        n: N,
        amounts: [observed, 0.3, 0.4, 0.2],
      });
    const at = [predicted, 0.3, 0.5, 0.2, 0.5, 0.5, 0.5];
    const { value, gradient } = differentiate(density, at);
    expect([value(at), ...gradient(at)].filter((x) => !Number.isFinite(x))).toEqual([]);
  });

  test("draws nothing at an age that is not selected", () => {
    const distribution = composition(compositionLikelihoods[name], [0, ...P], natural(name, []), [1, 2, 3, 4]);
    const random = new Random(1);
    const drawn = Array.from(
      { length: 200 },
      () => distribution.draw(random, { n: N, amounts: [1, 1, 1, 1, 1] }).amounts,
    );
    expect(drawn.filter((amounts) => amounts[0] !== 0)).toEqual([]);
    expect(drawn.some((amounts) => amounts[2] > 0)).toBe(true);
  });
});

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
