import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fit, processResiduals, Random, simulate } from "../src/index.js";
import { stateSpace } from "./models.js";

test("process residuals of simulated data are standard normal", () => {
  const { observations } = simulate(stateSpace(new Array(3000).fill(0), 0.8), { random: new Random(1) });
  const residuals = processResiduals(fit(stateSpace([...observations.values()], 0.8)), new Random(2)).map(
    ({ residual }) => residual,
  );
  expectClose([average(residuals), variance(residuals)], [0, 1], 0.06);
});
