import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fitted } from "../../assessment/tests/examples.js";
import { residuals } from "../src/index.js";

test("one-step predictions of a covariate are the Kalman filter's, and those of totals without random effects the fitted values", () => {
  const values = [0.3, -0.5, 0.1, 0.9, 0.4, -0.2];
  const [rho, step, sd] = [0.6, 0.5, 0.3];
  const fit = fitted("basic", {
    "stocks.groundfish.survival": undefined,
    "stocks.groundfish.recruitment": { model: "annual" },
    "covariates.warmth": { data: { year: values.map((_, k) => 1985 + k), value: values, sd }, mean: 0, rho, sd: step },
  });
  let [mean, variance] = [0, step ** 2 / (1 - rho ** 2)];
  const filtered = values.map((value) => {
    const [predicted, gain] = [mean, variance / (variance + sd ** 2)];
    [mean, variance] = [rho * (mean + gain * (value - mean)), rho ** 2 * (1 - gain) * variance + step ** 2];
    return predicted;
  });
  const { predictions } = residuals(fit);
  expectClose(
    predictions.covariates.warmth.filter((each) => each !== null),
    filtered,
    1e-6,
  );
  expectClose(predictions.fleets.trawl.catch, fit.result.fleets.trawl.predictedCatch, 1e-6);
});
