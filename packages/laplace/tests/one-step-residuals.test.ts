import { average, expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fit, normal, oneStepResiduals } from "../src/index.js";
import { kalman, series } from "./known-answers.js";
import { stateSpace } from "./models.js";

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
