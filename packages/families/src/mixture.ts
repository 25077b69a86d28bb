// Mixtures of lognormals, with a part for each model.
import type { LogEstimate } from "@wham-ts/assessment";
import { normalCdf } from "@wham-ts/autodiff";
import { total } from "@wham-ts/model/lists";
import type { Spread } from "./result.js";

/** One model's lognormal, by its median `value`. If it has no error, or lies at 0 or infinity, all its weight is at that value. */
export interface Part {
  readonly weight: number;
  readonly value: number;
  readonly logSe: number;
}

const NONE: Spread = { value: null, lower: null, upper: null };
/** Beyond this many standard errors from its median, a part's weight is negligible. */
const REACH = 9;

const isPoint = ({ value, logSe }: Part): boolean => !(logSe > 1e-7 && value > 0 && value < Infinity);

/** Nothing unless every model has the estimate. */
export function partsOf(
  weights: readonly number[],
  estimates: readonly (LogEstimate | undefined)[],
): Part[] | undefined {
  const parts = estimates.flatMap((estimate, k) =>
    typeof estimate?.value === "number" && (estimate.logSe !== null || estimate.value === 0)
      ? [{ weight: weights[k], value: estimate.value, logSe: estimate.logSe ?? 0 }]
      : [],
  );
  return parts.length === weights.length ? parts : undefined;
}

/** The chance of `x` or less. */
export const chanceUpTo = (parts: readonly Part[], x: number): number =>
  total(
    parts.map((part) => {
      if (isPoint(part)) return part.value <= x ? part.weight : 0;
      return part.weight * (normalCdf(Math.max(-40, Math.min(40, Math.log(x / part.value) / part.logSe))) as number);
    }),
  );

/** The least x whose `chanceUpTo` reaches p, by bisection of its log. */
function leastReaching(parts: readonly Part[], p: number): number {
  if (chanceUpTo(parts, 0) >= p) return 0;
  const logs = parts
    .filter(({ value }) => value > 0 && value < Infinity)
    .flatMap(({ value, logSe }) => [-1, 1].map((side) => Math.log(value) + side * (REACH * logSe + 1e-9)));
  let [low, high] = [Math.max(-700, Math.min(...logs)), Math.min(700, Math.max(...logs))];
  if (!(chanceUpTo(parts, Math.exp(high)) >= p)) return Infinity;
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (chanceUpTo(parts, Math.exp(middle)) >= p) high = middle;
    else low = middle;
  }
  return Math.exp(high);
}

/** Between parts that lie far apart the distribution is level. A quantile there is the middle of that stretch, in logs. */
export function quantile(parts: readonly Part[], p: number): number {
  if (parts.every((part) => isPoint(part) && part.value === parts[0].value)) return parts[0].value;
  const [from, to] = [-1e-9, 1e-9].map((shift) => leastReaching(parts, p + shift));
  return from === 0 || to === Infinity ? (from === 0 ? 0 : Infinity) : Math.sqrt(from * to);
}

export function spreadOf(parts: readonly Part[] | undefined): Spread {
  if (!parts) return NONE;
  const [value, lower, upper] = [0.5, 0.025, 0.975]
    .map((p) => quantile(parts, p))
    .map((x) => (x < Infinity ? x : null));
  return { value, lower, upper };
}
