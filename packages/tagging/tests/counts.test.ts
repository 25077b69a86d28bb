import { lgamma } from "@wham-ts/autodiff";
import { Random } from "@wham-ts/laplace";
import { describe, expect, test } from "vitest";
import { observeRecaptures, recaptureResiduals } from "../src/index.js";

const total = (x) => x.reduce((a, b) => a + b, 0);
const MEANS = [12, 0.4, 5, 2.5];
const release = (likelihood, observed) => ({
  likelihood,
  released: 60.5,
  concentration: 3,
  counts: MEANS.map((expected, k) => ({ expected, observed: observed[k], spell: k >> 1 })),
});

function logDensity(recaptures) {
  let sum = 0;
  observeRecaptures(recaptures, (k, distribution) => {
    sum += distribution.logDensity(recaptures.counts[k].observed);
    return recaptures.counts[k].observed;
  });
  return sum;
}

function drawn(recaptures, random) {
  const counts = [];
  observeRecaptures(recaptures, (_, distribution) => counts[counts.push(distribution.draw(random, 0)) - 1]);
  return counts;
}

const x = [10.5, 0, 7, 1];
const over = (term, cells = [0, 1, 2, 3]) => total(cells.map((k) => term(x[k], MEANS[k])));
const multinomial = (cells, size, mean) =>
  lgamma(size + 1) + over((n, mu) => n * Math.log(mu / mean) - lgamma(n + 1), cells);

test.each(
  Object.entries({
    poisson: over((n, mu) => n * Math.log(mu) - mu - lgamma(n + 1)),
    "negative-binomial": over(
      (n, mu) => lgamma(n + 3) - lgamma(3) - lgamma(n + 1) + 3 * Math.log(3 / (3 + mu)) + n * Math.log(mu / (3 + mu)),
    ),
    multinomial: multinomial([0, 1, 2, 3], 60.5, 60.5) - lgamma(43) + 42 * Math.log(1 - 19.9 / 60.5),
    "conditional-multinomial": multinomial([0, 1], 10.5, 12.4) + multinomial([2, 3], 8, 7.5),
  }),
)("the %s has its closed form, for counts that need not be whole", (likelihood, expected) => {
  expect(logDensity(release(likelihood, x))).toBeCloseTo(expected, 10);
});

describe.each([
  ["poisson", 12, 12],
  ["negative-binomial", 12, 12 + 144 / 3],
  ["multinomial", 60 * (12 / 60.5), 60 * (12 / 60.5) * (1 - 12 / 60.5)],
  ["conditional-multinomial", 10 * (12 / 12.4), 10 * (12 / 12.4) * (0.4 / 12.4)],
])("draws of the %s", (likelihood, mean, variance) => {
  const random = new Random(likelihood);
  const draws = Array.from({ length: 3000 }, () => drawn(release(likelihood, [10, 0, 7, 1]), random));

  test("have its mean and its variance", () => {
    const first = draws.map(([count]) => count);
    expect(Math.abs(total(first) / 3000 - mean)).toBeLessThan(4 * Math.sqrt(variance / 3000));
    expect(total(first.map((count) => (count - mean) ** 2)) / 3000 / variance).toBeCloseTo(1, 0.6);
  });

  test("have standard normal residuals", () => {
    const residuals = draws.slice(0, 400).flatMap((counts) => recaptureResiduals(release(likelihood, counts), random));
    const found = residuals.filter((each) => each !== null);
    // The last count of a given total follows from the others.
    expect(found.length).toBe(likelihood === "conditional-multinomial" ? 800 : 1600);
    expect(Math.abs(total(found) / found.length)).toBeLessThan(0.11);
    expect(total(found.map((each) => each ** 2)) / found.length).toBeCloseTo(1, 0.5);
  });
});

test("the conditional multinomial keeps each total, even one that is not whole", () => {
  const [a, b, c, d] = drawn(release("conditional-multinomial", x), new Random(1));
  expect([a + b, c + d]).toEqual([10.5, 8]);
});

test("a count that is far in the upper tail has a large residual, and not an infinite one", () => {
  const [residual] = recaptureResiduals(release("poisson", [80, 0, 0, 0]), new Random(1));
  // Wilson and Hilferty's cube root puts it near 12.9.
  expect(residual).toBeGreaterThan(12);
  expect(residual).toBeLessThan(14);
});
