import { Random } from "@wham-ts/laplace";
import { expect, test } from "vitest";
import { negativeBinomial } from "../src/index.js";

const sum = (list) => list.reduce((a, b) => a + b, 0);

test.each([
  [0.3, 2],
  [4, 0.2],
  [12, 1.5],
])("counts with the mean %d and the dispersion %d have those, in density and in draws", (mean, dispersion) => {
  const counts = negativeBinomial(mean, dispersion);
  const moment = (power) => sum(Array.from({ length: 400 }, (_, x) => x ** power * Math.exp(counts.logDensity(x))));
  expect(moment(0)).toBeCloseTo(1, 9);
  expect(moment(1)).toBeCloseTo(mean, 8);
  expect(moment(2) - mean ** 2).toBeCloseTo(mean * (1 + dispersion), 7);
  const random = new Random(1);
  const draws = Array.from({ length: 40_000 }, () => counts.draw(random));
  expect(sum(draws) / draws.length / mean).toBeCloseTo(1, 1);
  expect(draws.filter((x) => x === 0).length / draws.length).toBeCloseTo(Math.exp(counts.logDensity(0)), 2);
});

test.each([1e-9, 1e-12, 1e-15])("with a dispersion of %d, it is the Poisson", (dispersion) => {
  expect(negativeBinomial(3, dispersion).logDensity(2)).toBeCloseTo(Math.log(4.5) - 3, 8);
});
