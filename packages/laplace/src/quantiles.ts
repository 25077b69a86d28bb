/**
 * The quantile at p, from 0 to 1, of values in ascending order. It interpolates as R does by default. `null` if there
 * are none.
 */
export function quantile(ascending: ArrayLike<number>, p: number): number | null {
  if (ascending.length === 0) return null;
  const place = p * (ascending.length - 1);
  const [below, above] = [ascending[Math.floor(place)], ascending[Math.ceil(place)]];
  return below + (place % 1) * (above - below);
}

/** The median with the central 50% and 90% of some replicates. */
export interface Spread {
  /** The 5th percentile. Like the others, it is `null` if no value was finite. */
  p05: number | null;
  /** The 25th percentile. */
  p25: number | null;
  /** The 50th percentile. */
  median: number | null;
  /** The 75th percentile. */
  p75: number | null;
  /** The 95th percentile. */
  p95: number | null;
}

/** The median and the percentiles of values in any order. Those that are not finite are left out. */
export function spreadOf(values: readonly (number | null | undefined)[]): Spread {
  const ascending = Float64Array.from(values.filter((x): x is number => Number.isFinite(x))).sort();
  const [p05, p25, median, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((p) => quantile(ascending, p));
  return { p05, p25, median, p75, p95 };
}
