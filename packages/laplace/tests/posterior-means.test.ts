import { exp } from "@wham-ts/autodiff";
import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fit, posteriorMeans } from "../src/index.js";
import { kalman, series } from "./known-answers.js";
import { stateSpace } from "./models.js";

test("the epsilon method gives a lognormal's mean, to its order", () => {
  const { mean, spread } = kalman(series, 0.8);
  const corrected = posteriorMeans(fit(stateSpace(series, 0.8)), (context) => [exp(stateSpace(series, 0.8)(context))]);
  expectClose(corrected, [Math.exp(mean) * (1 + spread / 2)], 1e-8);
});
