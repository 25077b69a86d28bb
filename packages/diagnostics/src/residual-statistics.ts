// Whether residuals are as small, and as free of pattern, as the model says.
import type { Value } from "@wham-ts/assessment";
import { currentValue, lgamma } from "@wham-ts/autodiff";
import { groupBy, total } from "@wham-ts/model/lists";
import type { PlainResidual } from "./plain-residuals.js";

/** A test of whether residuals keep to one sign for longer than chance would have them. */
export interface RunsTest {
  /** How many stretches of one sign there are. */
  readonly runs: number;
  /** How many runs a random order of these signs would have on average. `null` unless there are both signs. */
  readonly expected: Value;
  /** The chance of so few in a random order. `null` unless there are both signs. */
  readonly p: Value;
}

const logGamma = (x: number): number => currentValue(lgamma(x));
const logChoose = (n: number, k: number): number =>
  k < 0 || k > n ? -Infinity : logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
const meanOf = (x: readonly number[]): number => total(x) / x.length;
const rootMeanSquare = (x: readonly number[]): Value => (x.length > 0 ? Math.sqrt(meanOf(x.map((e) => e * e))) : null);

/** The exact one-sided test of Wald and Wolfowitz, on the signs of residuals in their order. Zeros are passed over. */
export function runsTest(residuals: readonly number[]): RunsTest {
  const signs = residuals.filter((x) => x > 0 || x < 0).map(Math.sign);
  const runs = signs.filter((sign, k) => sign !== signs[k - 1]).length;
  const above = signs.filter((sign) => sign > 0).length;
  const below = signs.length - above;
  if (above === 0 || below === 0) return { runs, expected: null, p: null };
  const chanceOf = (up: number, down: number): number =>
    Math.exp(logChoose(above - 1, up - 1) + logChoose(below - 1, down - 1) - logChoose(signs.length, above));
  let p = 0;
  for (let count = 2; count <= runs; count++) {
    const [fewer, more] = [Math.floor(count / 2), Math.ceil(count / 2)];
    p += chanceOf(fewer, more) + chanceOf(more, fewer);
  }
  return { runs, expected: 1 + (2 * above * below) / signs.length, p: Math.min(1, p) };
}

/** The chance that chi-squared is below x, by the series of the incomplete gamma function. */
function chiSquaredBelow(x: number, degrees: number): number {
  const [a, z] = [degrees / 2, x / 2];
  // So far up, the series would overflow, and the answer is 1 to rounding.
  if (z > a + 12 * Math.sqrt(a) + 40) return 1;
  let [term, sum] = [1, 1];
  for (let k = 1; term > 1e-16 * sum; k++) {
    term *= z / (a + k);
    sum += term;
  }
  return Math.min(1, sum * Math.exp(a * Math.log(z) - z - logGamma(a + 1)));
}

interface Dated {
  readonly year: number;
  readonly residual: number;
}

/** A year with several residuals, as of ages, counts by their mean. */
const yearlyMeans = (rows: readonly Dated[]): number[] =>
  [...groupBy(rows, ({ year }) => year)]
    .sort(([a], [b]) => a - b)
    .map(([, own]) => meanOf(own.map(({ residual }) => residual)));

/** Tests of whether some residuals are independent and standard normal, as those of a right model are. */
export interface ResidualStatistics {
  /** How many residuals there are. */
  readonly count: number;
  /** Their mean, which should be near 0. */
  readonly mean: number;
  /** Their sd, which should be near 1. */
  readonly sd: Value;
  /** The two-sided p-value of a mean of 0, by the normal. */
  readonly meanP: number;
  /** The two-sided p-value of an sd of 1, by chi-squared. */
  readonly sdP: Value;
  /** The share beyond ±1.96. */
  readonly outside: number;
  /** Between each residual and that of the same `series` in the next year. */
  readonly autocorrelation: Value;
  /** The runs test, on each year's mean residual. */
  readonly runs: RunsTest;
}

/** Of one or more residuals that should be independent and standard normal. `series` tells apart those of one year, such as ages. */
export function residualStatistics(rows: readonly (Dated & { readonly series?: string })[]): ResidualStatistics {
  const values = rows.map(({ residual }) => residual);
  const [count, mean] = [values.length, meanOf(values)];
  const squares = total(values.map((x) => (x - mean) ** 2));
  const below = count > 1 ? chiSquaredBelow(squares, count - 1) : undefined;
  const byPlace = new Map(rows.map(({ year, series, residual }) => [`${year} ${series}`, residual]));
  const products = rows.flatMap(({ year, series, residual }) => {
    const next = byPlace.get(`${year + 1} ${series}`);
    return next === undefined ? [] : [(residual - mean) * (next - mean)];
  });
  return {
    count,
    mean,
    sd: count > 1 ? Math.sqrt(squares / (count - 1)) : null,
    meanP: 1 - chiSquaredBelow(count * mean ** 2, 1),
    sdP: below === undefined ? null : 2 * Math.min(below, 1 - below),
    outside: values.filter((x) => Math.abs(x) > 1.959964).length / count,
    autocorrelation: products.length > 1 && squares > 0 ? total(products) / squares : null,
    runs: runsTest(yearlyMeans(rows)),
  };
}

/** How closely the model follows one yearly series: a catch, an index or a covariate. */
export interface SeriesFit {
  /** The series' path in the likelihood, as in `fleets.trawl.catch`. */
  readonly term: string;
  /** How many observations it has. */
  readonly count: number;
  /** The root mean square of the residuals, which are of logs except for a covariate. */
  readonly rmse: Value;
  /** The same of each over its sd. It is near 1 if the sds are right. */
  readonly standardizedRmse: Value;
  /** The runs test, on each year's mean standardised residual. */
  readonly runs: RunsTest;
}

/** For each term of totals, numbers at age, weights or a covariate. */
export function seriesFits(residuals: readonly PlainResidual[]): SeriesFit[] {
  const usable = residuals.filter(({ sd, residual }) => sd !== undefined && residual !== null);
  return [...groupBy(usable, ({ term }) => term)].map(([term, rows]) => {
    const scaled = rows.flatMap(({ year, standardized }) =>
      standardized === null ? [] : [{ year, residual: standardized }],
    );
    return {
      term,
      count: rows.length,
      rmse: rootMeanSquare(rows.map(({ residual }) => Number(residual))),
      standardizedRmse: rootMeanSquare(scaled.map(({ residual }) => residual)),
      runs: runsTest(yearlyMeans(scaled)),
    };
  });
}
