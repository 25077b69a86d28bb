import { add, div, mul, sqrt, sub } from "@wham-ts/autodiff";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { estimate, fit, normal } from "../src/index.js";
import { findLimits } from "../src/limits.js";
import { groupedData, oneWay } from "./models.js";

const data = groupedData(12, 5);

test("an sd that runs to 0 is held and named, and the rest keep their errors", () => {
  const flat = data.map((values) => values.map((y) => y - average(values)));
  const result = fit(oneWay(flat));
  expect(result.converged).toBe(true);
  expect(result.findings).toEqual([{ kind: "limit", parameter: { name: "between" }, side: "lower" }]);
  const report = result.report();
  expect(report.between.se).toBeNull();
  expectClose(report.mean.se, report.within.value / Math.sqrt(60), 1e-4);
});

test("a search that starts at a limit finds a shallow optimum just short of it", () => {
  const share = (context) => {
    const p = context.fixed("p", { start: 0.5, link: { lower: 0, upper: 1 } });
    context.observe("y", 0.85, normal(p, 0.7));
  };
  const { values, findings } = fit(share, { start: new Map([["p", 24]]) });
  expectClose([values.get("p"), findings.length], [Math.log(0.85 / 0.15), 0], 1e-4);
});

test("an sd is at its lower limit even if rounding makes the objective rise beyond it", () => {
  const label = { name: "sd" };
  const objective = {
    fixed: [{ label, link: "log", start: -2, variance: true }],
    at: (theta) => ({ theta, nll: 100 * Math.exp(2 * theta[0]) + (theta[0] < -13 ? 0.01 : 0) }),
  };
  const { findings } = findLimits(objective, objective.at(Float64Array.of(-11)), [Float64Array.of(0)]);
  expect(findings.get(0)).toEqual({ kind: "limit", parameter: label, side: "lower" });
});

test.each([0, 3, 25])(
  "a correlation that runs to 1 while its sd keeps the variance is at its limit, from %d",
  (start) => {
    // The members of a group differ by less than their error, so they share one effect.
    const means = data.map(average);
    const chains = (context) => {
      const mean = context.fixed("mean", { start: 0 });
      const sd = context.fixed("sd", { start: 1, link: "log", variance: true });
      const rho = context.fixed("rho", { start: 0, link: { lower: -1, upper: 1 }, variance: true });
      const marginal = div(sd, sqrt(sub(1, mul(rho, rho))));
      means.forEach((y, group) => {
        const first = context.latent({ name: "first", at: { group } }, normal(0, marginal));
        const second = context.latent({ name: "second", at: { group } }, normal(mul(rho, first), sd));
        context.observe({ name: "a", at: { group } }, y + 0.1, normal(add(mean, first), 0.3));
        context.observe({ name: "b", at: { group } }, y - 0.1, normal(add(mean, second), 0.3));
      });
      return { mean: estimate(mean), marginal: estimate(marginal) };
    };
    const result = fit(chains, { start: new Map(Object.entries({ rho: start, sd: -start / 2 })) });
    expect(result.converged).toBe(true);
    expect(result.findings).toEqual([{ kind: "limit", parameter: { name: "rho" }, side: "upper" }]);
    const spread = average(means.map((y) => (y - average(means)) ** 2));
    const { mean, marginal } = result.report();
    const between = Math.sqrt(spread - 0.3 ** 2 / 2);
    expectClose([mean.value, mean.se, marginal.value], [average(means), Math.sqrt(spread / 12), between], 1e-3);
    expectClose(marginal.se, (spread * Math.sqrt(2 / 12)) / (2 * between), 1e-2);
  },
);
