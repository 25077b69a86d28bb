import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { cod, run, WEIGHT, YEARS } from "../two-regions.js";

const mortalityIn = (y, ...changes) => run(0, ...changes).population.conditions[y].stocks[0].mortality;
const growing = YEARS.map((_, y) => WEIGHT.map((w) => w * (1 + y / 10)));

test("M by weight is a power of the year's weights, or of those that are given for it", () => {
  const of = (more) =>
    mortalityIn(
      5,
      cod({ weight: growing, naturalMortality: { model: "weight", value: 0.3, exponent: 0.4, ...more } }),
    )[0];
  expectClose(
    [of({}), of({ weight: [1, 2, 3, 4] })],
    [growing[5], [1, 2, 3, 4]].map((row) => row.map((w) => 0.3 * w ** -0.4)),
  );
});

test("a region's own M and its extra mortality are added there alone", () => {
  const naturalMortality = { value: [0.4, 0.3, 0.2, 0.1], regions: { south: { value: 0.5 } } };
  expectClose(
    mortalityIn(2, cod({ naturalMortality }), { extraMortality: { north: 0.05 } }),
    [0.45, 0.35, 0.25, 0.15, 0.5, 0.5, 0.5, 0.5],
  );
});
