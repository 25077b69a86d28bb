import { Prepared } from "@wham-ts/assessment";
import { predictedIndex } from "@wham-ts/assessment/population";
import { logEstimate } from "@wham-ts/laplace";
import { withObservations } from "@wham-ts/model";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { agesIn, beside, fit, merged, recruiting, simulated, YEARS } from "../../assessment/tests/small-stock.js";
import { mase, naiveScale } from "../src/hindcast.js";
import { hindcast, retrospective } from "../src/index.js";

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

test("a parameter that only the withheld year informs carries nothing into the forecast", async () => {
  const deviations = { year: "iid", treatment: "free", blocks: [{ years: [2024, 2024] }] };
  const forecast = async (factor) => {
    const file = merged(simulated(), { indices: { i: { catchability: { deviations } } } });
    file.indices.i.data.value[29] *= factor;
    return (await hindcast(fit(file), { peels: 1 })).origins[0].forecasts[0].predicted;
  };
  expectClose(await forecast(5), await forecast(1), 1e-4);
});

test("a forecast is that of a fit without the later surveys and ages, and its residual has both errors", async () => {
  const file = simulated({ biasCorrection: { observation: true }, indices: { i: { sdScale: 1.5 } } });
  const { origins } = await hindcast(fit(file), { peels: 2, horizon: 2 });
  expect(origins.map(({ origin, forecasts }) => [origin, forecasts[0].year])).toEqual([
    [2022, 2024],
    [2021, 2023],
  ]);
  const early = ({ ageComposition: { data } }) => ({ data: data.map((row, y) => (y < 28 ? row : row.map(() => 0))) });
  const seen = file.indices.i.data.value.slice(0, 28);
  const blind = fit(file, {
    fleets: { f: { ageComposition: early(file.fleets.f) } },
    indices: { i: { ageComposition: early(file.indices.i), data: { year: YEARS.slice(0, 28), value: seen } } },
  });
  const { value, logSe } = blind.derive(({ indices }) => logEstimate(predictedIndex(indices[0], 29)));
  const variance = 1.5 ** 2 * Math.log(1 + 0.15 ** 2);
  const error = Math.log(file.indices.i.data.value[29] / value) + variance / 2;
  const scale = average(seen.slice(1).map((each, k) => Math.abs(Math.log(each / seen[k]))));
  const [found] = origins[0].forecasts;
  expect(found).not.toHaveProperty("age");
  expectClose(
    [found.error, found.scale, found.quantileResidual],
    [error, scale, error / Math.sqrt(variance + logSe ** 2)],
    1e-5,
  );
});

const firstForecast = async (file, change, options) =>
  (await hindcast(fit(file, change), { peels: 1, ...options })).origins[0].forecasts[0];

test("a selectivity that begins after the origin is not known there, so the one before goes on", async () => {
  const file = simulated();
  const periods = [
    { years: [1995, 2023], use: "i" },
    { years: [2024, 2024], use: "late" },
  ];
  const changed = { selectivity: { late: [5, 0.3] }, indices: { i: { selectivity: periods } } };
  expectClose((await firstForecast(file, changed)).predicted, (await firstForecast(file)).predicted, 1e-5);
});

test("a year without a survey has no forecast, and each index is scored by its own", async () => {
  const year = YEARS.filter((each) => each % 2);
  const j = { data: { year, value: 1, cv: 0.2 }, selectivity: "i", ageComposition: agesIn(year) };
  const { origins, indices, terms } = await hindcast(fit(simulated({ indices: { j } })), { peels: 2 });
  expect(origins.map(({ forecasts }) => forecasts.map(({ index }) => index))).toEqual([["i"], ["i", "j"]]);
  const { error, scale } = origins[1].forecasts[1];
  expectClose([terms, indices.i.terms, indices.j.mase], [3, 2, Math.abs(error) / scale]);
});

test("annual recruitment is forecast at the geometric mean of the years before", async () => {
  const annual = recruiting({ model: "annual", mean: null, deviations: null });
  const file = simulated({
    selectivity: {
      i: { form: "age-specific", value: 1, estimate: false },
      f: { form: "age-specific", value: [0, 0.3, 0.6, 1, 1, 1], estimate: false },
    },
    indices: { i: { time: 0 } },
  });
  // The second survey counts just the recruits, which no fleet catches.
  const young = {
    data: { year: [2000, 2001, 2024], value: 1, cv: 100 },
    time: 0,
    ages: [1],
    selectivity: "i",
    catchability: 1,
  };
  const { origins } = await hindcast(fit(file, { ...annual, indices: { young } }), { peels: 1 });
  const { peels } = await retrospective(fit(file, { ...annual, indices: { young } }), { peels: 1 });
  expectClose(Math.log(origins[0].forecasts[1].predicted), average(peels[0].recruitment.map(Math.log)), 1e-5);
});

test("a selectivity that begins at the origin is known there", async () => {
  const file = simulated();
  const from = (first) => ({
    selectivity: { late: { value: [5, 0.3], estimate: false } },
    indices: {
      i: {
        selectivity: [
          { years: [1995, first - 1], use: "i" },
          { years: [first, 2024], use: "late" },
        ],
      },
    },
  });
  const { predicted } = await firstForecast(file, from(2023));
  expect(predicted / (await firstForecast(file)).predicted).toBeLessThan(0.5);
});

test("one observation gives no scale, and a horizon counts among the years that are dropped", async () => {
  expect([naiveScale([{ value: 3 }]), mase([{ error: 1, scale: null }])]).toEqual([null, { mase: null, terms: 0 }]);
  await expect(hindcast(fitOf("basic"), { peels: 36, horizon: 3 })).rejects.toThrow(/would drop 38 years/);
});

test("a stock with annual recruitment is forecast beside one with a mean", async () => {
  const annual = recruiting({ model: "annual", mean: null, deviations: null });
  const file = simulated();
  const tiny = { initialNumbers: { value: 1, estimate: false }, recruitment: { mean: 1, deviations: { sd: 0.1 } } };
  const both = merged(annual, beside(tiny));
  expectClose((await firstForecast(file, both)).predicted, (await firstForecast(file, annual)).predicted, 1e-3);
});

test("a survey that begins after the origin has no forecast", async () => {
  const j = { data: { year: [2024], value: 5000, cv: 0.2 }, selectivity: "i", catchability: 0.3 };
  const { origins } = await hindcast(fit(simulated(), { indices: { j } }), { peels: 1 });
  expect(origins[0].forecasts.map(({ index }) => index)).toEqual(["i"]);
});
