import { expectClose } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { residualStatistics, runsTest, seriesFits } from "../src/statistics.js";

const dated = (values, at = {}) => values.map((residual, k) => ({ year: 2000 + k, residual, ...at }));

test("two runs of five are 2 of the 252 orders", () => {
  const { runs, expected, p } = runsTest([1, 2, 1, 3, 1, 0, -1, -2, -1, -1, -4]);
  expect([runs, expected]).toEqual([2, 6]);
  expect(p).toBeCloseTo(2 / 252, 12);
});

test("the runs test is the share of all orders that have so few runs", () => {
  const runsIn = (signs) => signs.filter((sign, k) => sign !== signs[k - 1]).length;
  const ups = (signs) => signs.filter((sign) => sign > 0).length;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(-1, 1), { minLength: 2, maxLength: 9 }), (signs) => {
      const orders = Array.from({ length: 2 ** signs.length }, (_, bits) =>
        signs.map((_sign, k) => ((bits >> k) & 1 ? 1 : -1)),
      ).filter((order) => ups(order) === ups(signs));
      const share = orders.filter((order) => runsIn(order) <= runsIn(signs)).length / orders.length;
      if (orders.length === 1) expect(runsTest(signs).p).toBeNull();
      else expect(runsTest(signs).p).toBeCloseTo(share, 10);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("the statistics of three residuals, by hand", () => {
  // The mean is 1 and the squares about it sum to 8. On two degrees of freedom the upper tail is exp(−8/2).
  const found = residualStatistics(dated([-1, 3, 1]));
  expect(found).toMatchObject({ count: 3, mean: 1, sd: 2, outside: 1 / 3, autocorrelation: -0.5 });
  expect(found.sdP).toBeCloseTo(2 * Math.exp(-4), 12);
  expect(found.meanP).toBeCloseTo(0.0832645, 6); // 2 Φ(−√3)
});

test("the test of the sd agrees with the table of chi-squared, and never overflows", () => {
  const withSquares = (count, squares) =>
    residualStatistics(
      dated(Array.from({ length: count }, (_, k) => (k < 2 ? (k - 0.5) * Math.sqrt(2 * squares) : 0))),
    );
  expect(withSquares(101, 129.561).sdP).toBeCloseTo(0.05, 5);
  expect(withSquares(101, 74.222).sdP).toBeCloseTo(0.05, 5);
  expect(withSquares(5000, 1e9).sdP).toBe(0);
  expect(withSquares(5000, 4999).sdP).toBeGreaterThan(0.98);
  expect(residualStatistics(dated([0]))).toMatchObject({ sd: null, sdP: null, meanP: 1, autocorrelation: null });
});

test("autocorrelation pairs only successive years of one series", () => {
  const rows = [...dated([1, 1], { series: "1" }), ...dated([-1, -1], { series: "2" })];
  expect(residualStatistics([...rows, { year: 2005, series: "1", residual: 0 }]).autocorrelation).toBe(0.5);
});

test("RMSE is of the residuals, and of each over its sd; a year of ages counts once in the runs", () => {
  const row = (term, year, residual, sd) => ({ term, year, residual, sd, standardized: residual / sd });
  const [index, ages, ...others] = seriesFits([
    row("a", 2000, 0.1, 0.1),
    row("a", 2001, -0.7, 0.1),
    { term: "a", year: 2002, residual: null, standardized: null, sd: 0.1 },
    row("b", 2001, 1, 1),
    row("b", 2000, -1, 1),
    row("b", 2000, 3, 1),
    { term: "c", year: 2000, residual: 0.1, standardized: 1, n: 10 },
  ]);
  expect([index.count, ages.runs.runs, others]).toEqual([2, 1, []]);
  expect(index.rmse).toBeCloseTo(0.5, 12);
  expect(index.standardizedRmse).toBeCloseTo(5, 12);
});

test("the same off the centre: a mean of 0.8 and an sd of 0.5 among five", () => {
  // The distances from the mean are −0.5, −0.5, 0, 0.5 and 0.5. On four degrees of freedom the upper tail is exp(−x/2)(1 + x/2).
  const found = residualStatistics(dated([0.3, 0.3, 0.8, 1.3, 1.3]));
  expectClose(
    [found.mean, found.sd, found.autocorrelation, found.sdP],
    [0.8, 0.5, 0.5, 2 * (1 - 1.5 * Math.exp(-0.5))],
  );
  expectClose(found.meanP, 0.073638, 1e-5); // 2 Φ(−0.8 √5)
  expect(residualStatistics(dated([-2, 1.9, 0, 2.1])).outside).toBe(0.5);
});

test("two residuals have an sd but no autocorrelation, and nor have any that are all alike", () => {
  expect(residualStatistics(dated([1, 4]))).toMatchObject({ sd: Math.sqrt(4.5), autocorrelation: null });
  expectClose(residualStatistics(dated([1, 4])).sdP, 2 * 0.0338949, 1e-6); // 4 Φ(−√4.5)
  expect(residualStatistics(dated([2, 2, 2])).autocorrelation).toBeNull();
});

test("far tails of chi-squared are still told from 0", () => {
  // Three residuals with squares of 50 have an upper tail of exp(−25).
  expectClose(residualStatistics(dated([-5, 0, 5])).sdP, 2 * Math.exp(-25), 1e-3, 0);
  const many = dated(Array.from({ length: 1001 }, (_, k) => (k < 2 ? (k - 0.5) * Math.sqrt(2 * 1143.917) : 0)));
  expectClose(residualStatistics(many).sdP, 0.002, 1e-3, 0);
});

test("runs go by the years' order and their means, and signs all alike have no test", () => {
  const rows = [2002, 2000, 2003, 2001].map((year) => ({ year, residual: year < 2002 ? 1 : -1 }));
  expect(residualStatistics(rows).runs.runs).toBe(2);
  expectClose(runsTest([1, 1, 1, -1, 1]).expected, 1 + 8 / 5);
  for (const sign of [1, -1]) expect(runsTest([sign, sign])).toEqual({ runs: 1, expected: null, p: null });
  expect(seriesFits([{ term: "a", year: 2000, residual: 0.1, standardized: null, sd: null }])).toMatchObject([
    { count: 1, standardizedRmse: null },
  ]);
});
