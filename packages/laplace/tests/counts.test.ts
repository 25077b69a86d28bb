import { add, exp, logistic } from "@wham-ts/autodiff";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { binomial, estimate, fit, negativeBinomial, normal, oneStepResiduals, poisson, Random } from "../src/index.js";

const sum = (list) => list.reduce((a, b) => a + b, 0);
const upTo = (count) => Array.from({ length: count }, (_, k) => k);
const moments = (values) => {
  const mean = sum(values) / values.length;
  return [mean, sum(values.map((x) => (x - mean) ** 2)) / values.length];
};

test.each([
  ["Poisson", poisson(3), [3, 3], 4.5 * Math.exp(-3)],
  ["binomial", binomial(10, 0.3), [3, 2.1], 45 * 0.09 * 0.7 ** 8],
  ["negative binomial", negativeBinomial(3, 2), [3, 7.5], 3 * 0.16 * 0.36],
])(
  "the %s has its chances, its mean and its variance, and draws them",
  (_, distribution, [mean, variance], chanceOfTwo) => {
    const chances = upTo(200).map((x) => Math.exp(distribution.logDensity(x)));
    expectClose(
      [chances[2], sum(chances), sum(chances.map((p, x) => p * x)), sum(chances.map((p, x) => p * (x - mean) ** 2))],
      [chanceOfTwo, 1, mean, variance],
    );
    expect(distribution.logDensity(-1)).toBe(-Infinity);
    const random = new Random(1);
    expectClose(moments(upTo(20000).map(() => distribution.draw(random))), [mean, variance], 0.04);
  },
);

test("a binomial's chance is estimated as the share of successes, with its error", () => {
  const { p } = fit((context) => {
    const chance = logistic(context.fixed("logit", { start: 0 }));
    for (const [k, x] of [0, 4, 10, 2].entries()) context.observe({ name: "x", at: { k } }, x, binomial(10, chance));
    return { p: estimate(chance) };
  }).report();
  expectClose([p.value, p.se], [0.4, Math.sqrt((0.4 * 0.6) / 40)], 1e-5);
});

const random = new Random(4);
const COUNTS = upTo(30)
  .map(() => 0.5 * random.normal())
  .flatMap((u) => upTo(10).map(() => random.poisson(Math.exp(4 + u))));
const mixed = (distribution) =>
  fit((context) => {
    const [level, sd] = [context.fixed("level", { start: 3 }), context.fixed("sd", { start: 1, link: "log" })];
    const groups = upTo(30).map((group) => context.latent({ name: "u", at: { group } }, normal(0, sd)));
    for (const [k, x] of COUNTS.entries())
      context.observe({ name: "x", at: { k } }, x, distribution(exp(add(level, groups[Math.floor(k / 10)]))));
  });

test("large Poisson counts have standard normal residuals", () => {
  expectClose(moments(oneStepResiduals(mixed(poisson)).map(({ residual }) => residual)), [0, 1], 0.2);
});

test("a distribution without a chain gives a reason for each missing residual", () => {
  const found = oneStepResiduals(mixed((mean) => ({ ...poisson(mean), chain: undefined })));
  expect(found.map(({ reason }) => /no "chain"/.test(reason))).toEqual(COUNTS.map(() => true));
});

test("a negative binomial becomes the Poisson as its size grows, and a fit names that limit", () => {
  for (const size of [1e9, 1e12, 1e15]) expectClose(negativeBinomial(3, size).logDensity(2), Math.log(4.5) - 3, 1e-8);
  const { converged, findings } = fit((context) => {
    const [mean, size] = ["mean", "size"].map((name) => context.fixed(name, { start: 1, link: "log" }));
    for (const k of upTo(300)) context.observe({ name: "x", at: { k } }, 20 + (k % 5), negativeBinomial(mean, size));
  });
  expect([converged, findings]).toEqual([true, [{ kind: "limit", parameter: { name: "size" }, side: "upper" }]]);
});
