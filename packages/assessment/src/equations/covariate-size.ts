import type { Covariate } from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";

export interface CovariateSize {
  readonly mean: number;
  /** The sd of its data; or their size, if they do not vary. */
  readonly spread: number;
  /** A slope on it of this size changes its term by about 1. */
  readonly slope: number;
}

/** The sizes that its units give to a covariate, and to what is estimated of it. */
export function sizeOf({ observations }: Covariate): CovariateSize {
  const mean = total(observations.map(({ value }) => value)) / observations.length || 0;
  const sd = Math.sqrt(total(observations.map(({ value }) => (value - mean) ** 2)) / observations.length);
  const spread = sd > 1e-9 * Math.abs(mean) ? sd : Math.abs(mean) || 1;
  // A slope moves the level of its term by the mean, and the term's changes by the spread.
  return { mean, spread, slope: 1 / Math.sqrt(spread * Math.hypot(mean, spread)) };
}
