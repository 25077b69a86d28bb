import { Prepared } from "@wham-ts/assessment";
import { predictedIndex } from "@wham-ts/assessment/population";
import { logEstimate } from "@wham-ts/laplace";
import { withObservations } from "@wham-ts/model";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { fit, merged, simulated, YEARS } from "../../assessment/tests/small-stock.js";
import { mase, naiveScale } from "../src/hindcast.js";
import { hindcast } from "../src/index.js";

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
  const file = simulated({ biasCorrection: { observation: true } });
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
  const variance = Math.log(1 + 0.15 ** 2);
  const error = Math.log(file.indices.i.data.value[29] / value) + variance / 2;
  const scale = average(seen.slice(1).map((each, k) => Math.abs(Math.log(each / seen[k]))));
  const [found] = origins[0].forecasts;
  expectClose(
    [found.error, found.scale, found.quantileResidual],
    [error, scale, error / Math.sqrt(variance + logSe ** 2)],
    1e-5,
  );
});
