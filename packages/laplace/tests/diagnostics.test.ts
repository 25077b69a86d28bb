import { exp } from "@wham-ts/autodiff";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import {
  fit,
  mixing,
  normal,
  normalQuantile,
  oneStepResiduals,
  posteriorMeans,
  processResiduals,
  profile,
  Random,
  sampleChain,
  simulate,
  studentT,
} from "../src/index.js";
import { groupedData, oneWay, stateSpace } from "./models.js";

const series = [0.3, 1.2, 2.4, -0.7, 0.1, 3];

function kalman(data, rho) {
  let [mean, spread] = [0, 0];
  const residuals = data.map((y) => {
    [mean, spread] = [rho * mean, rho ** 2 * spread + 1];
    const residual = (y - mean) / Math.sqrt(spread + 0.25);
    [mean, spread] = [mean + (spread / (spread + 0.25)) * (y - mean), (spread * 0.25) / (spread + 0.25)];
    return residual;
  });
  return { residuals, mean, spread };
}

test("one-step residuals are the Kalman filter's innovations", () => {
  expectClose(
    oneStepResiduals(fit(stateSpace(series, 0.8))).map(({ residual }) => residual),
    kalman(series, 0.8).residuals,
    1e-8,
  );
});

test("without random effects they are (x − mean) / sd", () => {
  const result = fit((context) => {
    const mean = context.fixed("mean", { start: 0 });
    for (const y of series) context.observe("y", y, normal(mean, 2));
  });
  expectClose(
    oneStepResiduals(result).map(({ residual }) => residual),
    series.map((y) => (y - average(series)) / 2),
    1e-6,
  );
});

test("process residuals of simulated data are standard normal", () => {
  const { observations } = simulate(stateSpace(new Array(3000).fill(0), 0.8), { random: new Random(1) });
  const residuals = processResiduals(fit(stateSpace([...observations.values()], 0.8)), new Random(2)).map(
    ({ residual }) => residual,
  );
  expectClose([average(residuals), variance(residuals)], [0, 1], 0.06);
});

test("the epsilon method gives a lognormal's mean, to its order", () => {
  const { mean, spread } = kalman(series, 0.8);
  const corrected = posteriorMeans(fit(stateSpace(series, 0.8)), (context) => [exp(stateSpace(series, 0.8)(context))]);
  expectClose(corrected, [Math.exp(mean) * (1 + spread / 2)], 1e-8);
});

const data = groupedData(8, 4);
const linear = fit(oneWay(data, { between: 1, within: 0.5 }));
const [centre, sd] = [average(data.flat()), Math.sqrt((1 + 0.25 / 4) / 8)];

test("the profile of a linear parameter is the exact parabola", () => {
  const { points, interval } = profile(linear, "mean");
  expectClose(
    points.map(({ nll }) => nll - linear.nll),
    points.map(({ value }) => ((value - centre) / sd) ** 2 / 2),
    1e-7,
  );
  expectClose(interval, [centre - 1.959964 * sd, centre + 1.959964 * sd], 1e-5);
});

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

test("mixing sees chains that disagree, and the autocorrelation of an AR1", () => {
  const random = new Random(1);
  const chain = (offset) => {
    let x = 0;
    return Array.from({ length: 5000 }, () => {
      x = 0.5 * x + random.normal();
      return x + offset;
    });
  };
  expectClose(mixing([chain(0), chain(0)]).effectiveSize, 10000 / 3, 0.15);
  expect(mixing([chain(0), chain(2)]).rHat).toBeGreaterThan(1.2);
});

test("Student's t has its tabulated density, quantile and variance", () => {
  const t = studentT(1, 2, 3);
  expectClose(Math.exp(t.logDensity(3)), (6 * Math.sqrt(3)) / (Math.PI * 16) / 2);
  expectClose([t.residual(1 + 2 * 3.182446305), normalQuantile(0.975)], [1.959963985, 1.959963985], 1e-8);
  const [random, wide] = [new Random(1), studentT(0, 2, 10)];
  expectClose([variance(Array.from({ length: 40000 }, () => wide.draw(random))), wide.sd ** 2], [5, 5], 0.03);
});

test("a label's draw does not depend on what else is drawn", () => {
  const [short, long] = [3, 6].map((n) => simulate(stateSpace(series.slice(0, n), 0.5), { random: new Random(7) }));
  expect([...long.observations].slice(0, 3)).toEqual([...short.observations]);
  const kept = simulate(stateSpace(series, 0.5), { random: new Random(7), values: long.values, processes: false });
  expect(kept.values).toEqual(long.values);
});
