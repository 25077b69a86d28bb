import type { Estimate, LogEstimate, Series, Value } from "@wham-ts/assessment";

export const Z95 = 1.959964;

/** For reading: so many significant digits, with thousands set off. */
export function formatted(x: Value | undefined, digits = 3): string {
  if (typeof x !== "number" || !Number.isFinite(x)) return "–";
  const size = Math.abs(x);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return x.toExponential(digits - 1);
  // Intl would do this too, but takes longer to load than a small model takes to fit.
  return size >= 10 ** digits - 0.5
    ? String(Number(x.toPrecision(digits))).replace(/\B(?=(\d{3})+$)/g, ",")
    : x === 0
      ? "0"
      : x.toPrecision(digits);
}

/** A share as a whole percentage. It shows 0% and 100% only where they are exact, and a dash for no value. */
export function percent(share: Value | undefined): string {
  if (typeof share !== "number") return "–";
  return share > 0 && share < 0.005 ? "<1%" : share < 1 && share >= 0.995 ? ">99%" : `${Math.round(100 * share)}%`;
}

/** With the ends of its 95% interval, where it has a standard error. */
export type Interval = { value: Value; lower: Value; upper: Value };

export function intervalOf(estimate: LogEstimate | Estimate | undefined): Interval {
  const { value = null } = estimate ?? {};
  const error = estimate && ("se" in estimate ? estimate.se : estimate.logSe);
  if (!estimate || value === null || typeof error !== "number") return { value, lower: null, upper: null };
  const end = (sign: number): Value => {
    const x = "se" in estimate ? value + sign * Z95 * error : value * Math.exp(sign * Z95 * error);
    return Number.isFinite(x) ? x : null;
  };
  return { value, lower: end(-1), upper: end(1) };
}

/** One year of a series of estimates. A negative position counts from the end. */
export const pick = (series: LogEstimate<Series>, y: number): LogEstimate => ({
  value: series.value.at(y) ?? null,
  logSe: series.logSe.at(y) ?? null,
});

export function intervalText(estimate: LogEstimate | Estimate | undefined): string {
  const { lower, upper } = intervalOf(estimate);
  return lower === null ? "no standard error" : `${formatted(lower)} to ${upper === null ? "∞" : formatted(upper)}`;
}

/** Such as "12,300 (9,800 to 15,400)". */
export function estimateText(estimate: LogEstimate | Estimate | undefined): string {
  const { value, lower, upper } = intervalOf(estimate);
  return formatted(lower) === formatted(upper) ? formatted(value) : `${formatted(value)} (${intervalText(estimate)})`;
}
