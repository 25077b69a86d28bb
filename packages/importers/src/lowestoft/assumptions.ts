// What the files do not say: the errors of their data, and where a search should start.
import type { WrittenBlock } from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";
import { rough } from "../conversion.js";

export const ASSUMED = { catchCv: 0.1, indexCv: 0.3, sampleSize: 100 };

/** Estimated under a weak prior. That keeps an sd from 0, where the random effects follow some data exactly and a search stalls. */
export const heldNear = (value: number) => ({ value, prior: { sd: 0.5, treatment: "penalized" as const } });

/** `sd` is divided by the root of the sample size, so the log-ratios start with an sd of 4 / √100 = 0.4. */
export const COMPOSITION = { likelihood: "logistic-normal-miss0", sampleSize: ASSUMED.sampleSize, sd: heldNear(4) };

/** The age whose selectivity is fixed at 1 only sets the scale, so the other ages may lie far above 1. */
const HIGHEST_SELECTIVITY = 20;
/** The F of the plus group, from which the cohort analysis works back. */
const OLDEST_F = 0.3;

/** The mean of the values above 0, or 0 if there are none. */
export function meanOf(values: readonly (number | null)[]): number {
  const positive = values.filter((value): value is number => Boolean(value));
  return total(positive) / positive.length || 0;
}

/** An average year of the stock, by age. */
export interface Outline {
  readonly numbers: readonly number[];
  readonly fishing: readonly number[];
  readonly biomass: number;
}

/** Pope's cohort analysis of the mean catch at age. The tables are the catch, M and weight, each by year and age. */
export function outlineOf(...tables: (readonly (readonly (number | null)[])[])[]): Outline {
  const [caught, mortality, weight] = tables.map((rows) => rows[0].map((_, a) => meanOf(rows.map((row) => row[a]))));
  const last = caught.length - 1;
  const dying = -Math.expm1(-OLDEST_F - mortality[last]);
  const oldest = Math.max(caught[last], 1e-6 * Math.max(...caught));
  const numbers = caught.map(() => (oldest * (OLDEST_F + mortality[last])) / (OLDEST_F * dying));
  for (let a = last - 1; a >= 0; a--) {
    const survivors = numbers[a + 1] * (a + 1 === last ? dying : 1);
    numbers[a] = survivors * Math.exp(mortality[a]) + caught[a] * Math.exp(mortality[a] / 2);
  }
  return {
    numbers,
    fishing: numbers.map((n, a) => -Math.log1p(-Math.min(0.9, (caught[a] * Math.exp(mortality[a] / 2)) / n))),
    biomass: total(numbers.map((n, a) => n * weight[a])),
  };
}

/** A selectivity by age whose `estimated` ages are free to exceed 1. The others stay at their `starts`. */
export function scaledBlock(
  ages: readonly number[],
  starts: readonly number[],
  estimated: readonly number[],
): WrittenBlock {
  const isFree = estimated.length > 0;
  return {
    form: "age-specific",
    value: starts.map((start, a) => rough(estimated.includes(ages[a]) ? Math.max(1e-4, Math.min(5, start)) : start)),
    estimate: isFree && [...estimated],
    upper: isFree ? HIGHEST_SELECTIVITY : undefined,
  };
}
