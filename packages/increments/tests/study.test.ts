import { expect, test } from "vitest";
import { DESIGNS, incrementStudy } from "../src/index.js";

test("a small study recovers the index", async () => {
  const {
    scenarios: [scenario],
  } = await incrementStudy({ moderate: DESIGNS.cases.moderate }, { replicates: 4 });
  expect(scenario.converged).toBeGreaterThan(2);
  expect(scenario.rSquared.median).toBeGreaterThan(0.7);
});
