import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, mixing, normal, Random, sampleChain } from "../src/index.js";
import { centre, linear, sd, series } from "./known-answers.js";

test("the sampler finds the exact posterior of a linear model", () => {
  const chains = [1, 2, 3, 4].map((seed) => sampleChain(linear, { random: new Random(seed), draws: 1500 }));
  const draws = chains.map((chain) => chain.draws.map((values) => values.get("mean")));
  const level = chains.flatMap((chain) =>
    chain.draws.map((values) => values.get("mean") + values.get("effect (group 0)")),
  );
  expectClose([(average(draws.flat()) - centre) / sd, variance(draws.flat()) / sd ** 2], [0, 1], 0.06);
  expectClose(variance(level) / linear.report().levels.se[0] ** 2, 1, 0.06);
  expect(mixing(draws).rHat).toBeLessThan(1.01);
  expect(chains.map(({ divergences }) => divergences)).toEqual([0, 0, 0, 0]);
});

test("the sampler finds the skewed posterior of an sd", () => {
  // Under a flat prior on log σ, Σy²/σ² is chi-squared with n degrees of freedom.
  const result = fit((context) => {
    const sigma = context.fixed("sigma", { start: 1, link: "log" });
    for (const y of series) context.observe("y", y, normal(0, sigma));
  });
  const squares = 6 * average(series.map((y) => y * y));
  const draws = sampleChain(result, { random: new Random(1), draws: 20000 }).draws.map(
    (values) => squares / Math.exp(2 * values.get("sigma")),
  );
  expectClose([average(draws), variance(draws)], [6, 12], 0.05);
});
