import { expect, test } from "vitest";
import { north, run } from "../two-regions.js";

test("a fleet without a catch multiplier has 1, if another has one", () => {
  const multipliers = (...changes) => run(0, ...changes).population.conditions[3].catchMultipliers;
  expect([multipliers(), multipliers(north({ catchMultiplier: 1.5 }))]).toEqual([undefined, [1.5, 1]]);
});

test("sizes that are worked out only when they are read are copied like any other property", () => {
  const [stock] = run(0).population.conditions[3].stocks;
  expect({ ...stock }).toMatchObject({ maturity: [0, 0.4, 0.9, 1], weight: [0.2, 0.6, 1.1, 1.7] });
});
