import { Random } from "@wham-ts/laplace";
import { expect, test } from "vitest";
import { DESIGNS, incrementStudy, simulateOtoliths } from "../src/index.js";

test("a small study recovers the index", async () => {
  const {
    scenarios: [scenario],
  } = await incrementStudy({ moderate: DESIGNS.cases.moderate }, { replicates: 4 });
  expect(scenario.converged).toBeGreaterThan(2);
  expect(scenario.rSquared.median).toBeGreaterThan(0.7);
});

test.each([3, 200])("a maximum age of %d, for which no series of increments would fit, is refused", (maximumAge) => {
  expect(() => simulateOtoliths({ ...DESIGNS.cases.poor, maximumAge }, new Random(1))).toThrow(/from 4 to 150/);
});
