import { Prepared } from "@wham-ts/assessment";
import { simulate as draw, keyOf, Random } from "@wham-ts/laplace";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { labelOf, modelFunction, withObservations } from "../../assessment/src/toolkit.js";
import { fitOf, fitted, model, range } from "../../assessment/tests/examples.js";
import { mase, naiveScale } from "../src/hindcast.js";
import {
  biasCorrection,
  compare,
  hindcast,
  jitter,
  leaveOut,
  profile,
  residuals,
  retrospective,
  sample,
} from "../src/index.js";
import { mohnsRho } from "../src/retrospective.js";

test("Mohn's ρ is the mean relative difference, leaving out gaps", () => {
  expectClose(
    mohnsRho([
      [110, 100],
      [45, 50],
      [26, 20],
      [null, 5],
    ]),
    (0.1 - 0.1 + 0.3) / 3,
  );
});

test("MASE is the mean error over that of a random walk", () => {
  const scale = naiveScale([1, 2, 8, 4].map((value) => ({ value })));
  expectClose(scale, (4 * Math.LN2) / 3);
  expectClose(
    mase([
      { error: Math.LN2, scale },
      { error: -3 * Math.LN2, scale },
    ]).mase,
    1.5,
  );
});

test.each(["basic", "regions", "growth"])("a peel of %s is the fit of the model cut short", async (name) => {
  const { result } = fitOf(name);
  const {
    peels: [peel],
    mohnsRho: rho,
  } = await retrospective(fitOf(name), { peels: 1 });
  const short = fitted(name, { years: [result.years[0], result.years[1] - 1] }).result;
  expectClose(peel.nll, short.nll, 1e-8);
  expectClose(rho.ssb, short.ssb.value.at(-1) / result.ssb.value.at(-2) - 1, 1e-4);
});

test("a peel that fails is named, and the others stand", async () => {
  const runner = {
    run: async ({ task, shared, items }, { onOutcome }) =>
      items.forEach(
        (item, k) => void onOutcome(k, k === 0 ? { error: "lost" } : { value: task.prepare(shared, {})(item) }),
      ),
  };
  const found = await retrospective(fitOf("basic"), { peels: 2, runner });
  expect(found.peels).toMatchObject([
    { lastYear: 2023, failure: "lost" },
    { lastYear: 2022, converged: true },
  ]);
  expect(found.unconverged).toEqual([2023]);
});

test("with a CV of 0.8 and bias correction, residuals of simulated data are standard normal", () => {
  const noisy = model("basic", {
    biasCorrection: { process: true, observation: true },
    ...Object.fromEntries(["spring", "autumn"].map((name) => [`indices.${name}.data`, { value: 1, cv: 0.8 }])),
  });
  const found = range(1, 6).flatMap((seed) => {
    const { values, observations } = draw(modelFunction(noisy), {
      random: new Random(seed),
      values: fitOf("basic").values,
    });
    const drawn = withObservations(noisy, (list, term) =>
      list.map((each) => {
        const value = observations.get(keyOf(labelOf(term, each)));
        return { ...each, ...(typeof value === "number" ? { value } : value) };
      }),
    );
    const { fleets, indices } = residuals(new Prepared(drawn).fit({ start: values, iterations: 0, retry: false }));
    return [fleets.trawl.catch, indices.spring.index, indices.autumn.index].flat();
  });
  expect(Math.abs(average(found))).toBeLessThan(3 / Math.sqrt(found.length));
  expect(Math.abs(variance(found) - 1)).toBeLessThan(3 * Math.sqrt(2 / found.length));
});

test("lengths and ages at length get residuals of about the right size", () => {
  const { lengthComposition, ageAtLength } = residuals(fitOf("growth")).indices.spring;
  for (const table of [lengthComposition, Object.values(ageAtLength).flatMap(Object.values)]) {
    const values = table.flat().filter((x) => x !== null);
    expect(values.length).toBeGreaterThan(200);
    expect(Math.abs(variance(values) - 1)).toBeLessThan(0.6);
  }
});

test("jitter finds the optimum again", async () => {
  expect(await jitter(fitOf("regions"), { replicates: 3 })).toMatchObject({ converged: 3, same: 3, better: 0 });
});

test("a hindcast does not see what it predicts", async () => {
  const { model: own } = fitOf("basic");
  const spiked = withObservations(own, (list, term) =>
    list.map((each) =>
      term === "indices.spring.index" && each.year === 2024 ? { ...each, value: 3 * each.value } : each,
    ),
  );
  const [plain, other] = await Promise.all(
    [fitOf("basic"), new Prepared(spiked).fit()].map(
      async (each) => (await hindcast(each, { peels: 1 })).origins[0].forecasts[0],
    ),
  );
  expectClose(other.predicted, plain.predicted, 1e-5);
  expectClose(Math.abs(other.error - plain.error), Math.log(3), 1e-4);
});

test("leaving an index out is fitting without it", async () => {
  const { without } = await leaveOut(fitOf("basic"));
  expectClose(without.autumn.ssb, fitted("basic", { "indices.autumn": undefined }).result.ssb.value, 1e-5);
});

test("at the end of a profile's interval, the nll has risen by 1.92", async () => {
  const path = "stocks.groundfish.survival.deviations.sd";
  const {
    [path]: { interval },
  } = await profile(fitOf("basic"), { parameters: [path] });
  for (const end of interval)
    expectClose(fitted("basic", { [path]: end }).result.nll - fitOf("basic").result.nll, 1.92, 0.02);
});

test("bias correction raises a lognormal recruitment by about half its variance", () => {
  const { mode, mean } = biasCorrection(fitOf("basic")).recruitment;
  const logSe = fitOf("basic").result.stocks.groundfish.recruitment.logSe.at(-1);
  expect(Math.log(mean.at(-1) / mode.at(-1)) / (logSe ** 2 / 2)).toBeCloseTo(0.75, 0);
});

test("the posterior of SSB is near the Laplace estimate", async () => {
  const { ssb, divergences } = await sample(fitOf("regions"), { chains: 2, warmup: 100, draws: 150 });
  const { value, logSe } = fitOf("regions").result.ssb;
  expect(divergences).toBe(0);
  expect(Math.abs(Math.log(ssb.at(-1).median / value.at(-1)))).toBeLessThan(logSe.at(-1) / 2);
  expectClose(Math.log(ssb.at(-1).upper / ssb.at(-1).lower), 3.92 * logSe.at(-1), 0.25, 0);
});

test("AIC is compared only on the same observations", () => {
  const named = (name, { model: own, result }) => ({ name, model: own, result });
  const [base, fewer] = [
    named("base", fitOf("basic")),
    named("fewer", fitted("basic", { "indices.autumn": undefined })),
  ];
  const plain = named("plain", fitted("basic", { "stocks.groundfish.survival": undefined }));
  expectClose(
    compare([base, plain]).rows.find(({ name }) => name === "plain").deltaAic,
    plain.result.aic - base.result.aic,
  );
  expect(compare([base, fewer]).withheld).toMatch(/indices.autumn/);
});
