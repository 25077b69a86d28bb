import { currentValue } from "@wham-ts/autodiff";
import { largest, replaced } from "./arrays.js";
import { CONVERGED_GRADIENT } from "./estimation.js";
import type { Fit } from "./fit.js";
import { toNatural } from "./links.js";
import { type Iterate, minimize, type Search, withGradient } from "./minimize.js";
import { normalQuantile } from "./normal.js";
import type { Point } from "./objective.js";

/** A refit with the profiled parameter held at one value. */
export interface ProfilePoint {
  /** The value that the parameter was held at, on the natural scale. */
  readonly value: number;
  /** The Laplace objective of the refit. */
  readonly nll: number;
  /** Whether the refit's greatest gradient is below 1e-4. At the estimate itself, this is the fit's own verdict. */
  readonly converged: boolean;
  /** The terms of the joint objective. What is left of `nll` is the Laplace correction. */
  readonly likelihood: Readonly<Record<string, number>>;
}

/** The likelihood along one parameter, with the others estimated anew at each point, and the interval that it gives. */
export interface Profile {
  /** The key of the fixed effect that was profiled. */
  readonly key: string;
  /** Its estimate in the fit, on the natural scale. */
  readonly estimate: number;
  /** In ascending order of the parameter's value. One of them is the estimate. */
  readonly points: readonly ProfilePoint[];
  /** The confidence level of `interval`, such as 0.95. */
  readonly level: number;
  /**
   * The lower and the upper end, on the natural scale. An end is `null` if the profile does not rise that far, or if a
   * refit fails before it does.
   */
  readonly interval: readonly [number | null, number | null];
}

/** The level of a profile's interval, and whom to tell of each point. */
export interface ProfileOptions {
  /** Of the interval. By default 0.95. */
  readonly level?: number;
  /** Told of each point as its refit ends. */
  onPoint?(point: ProfilePoint): void;
}

const MOST_STEPS = 25;

/** The fixed effects that the fit held at their starts. They alone are part of no direction of its uncertainty. */
function heldIn({ fixed, optimum: { uncertainty } }: Fit): number[] {
  if (!uncertainty) return [];
  const all = [...uncertainty.directions, ...uncertainty.undetermined];
  return [...fixed.keys()].filter((j) => all.every((direction) => direction[j] === 0));
}

/**
 * Holds one fixed effect at a run of values to either side of its estimate, and estimates the others anew at each.
 * Those that a converged fit held stay held.
 */
export function profile(fit: Fit, key: string, { level = 0.95, onPoint }: ProfileOptions = {}): Profile {
  const { objective, optimum } = fit;
  const j = fit.fixed.findIndex((variable) => variable.key === key);
  if (j < 0) throw new RangeError(`"${key}" cannot be profiled, since it is not the key of a fixed effect of this fit`);
  objective.forget();
  const search: Search = { objective, held: new Set([j, ...heldIn(fit)]), iterations: 200 };
  const { link, scale = 1 } = fit.fixed[j];
  const natural = (x: number): number => currentValue(toNatural(link, x * scale));
  const sd = Math.hypot(...(optimum.uncertainty?.directions ?? []).map((direction) => direction[j]));
  const target = normalQuantile(0.5 + level / 2);
  /** The root of the deviance, which is nearly linear in the parameter on each side of its estimate. */
  const distance = ({ nll }: Point): number => Math.sqrt(2 * Math.max(0, nll - fit.nll));
  const describe = ({ theta, u, nll }: Point, converged: boolean): ProfilePoint => ({
    value: natural(theta[j]),
    nll,
    converged,
    likelihood: objective.termsAt(theta, u),
  });
  const points = [describe(optimum.point, fit.converged)];

  function visit(from: Point, value: number): Iterate | undefined {
    const first = withGradient(search, objective.at(replaced(from.theta, j, value), from.u));
    if (!first) return undefined;
    const end = minimize(search, first);
    const converged = largest(end.gradient) < CONVERGED_GRADIENT;
    points.push(describe(end, converged));
    onPoint?.(points[points.length - 1]);
    return converged ? end : undefined;
  }

  function endOfInterval(sign: number): number | null {
    let end: number | null = null;
    let last = optimum.point;
    for (let k = 0, step = Math.min(1, sd / 2 || 0.5); k < MOST_STEPS && distance(last) < 1.25 * target; k++) {
      const next = visit(last, last.theta[j] + sign * step);
      if (!next) break;
      const gain = distance(next) - distance(last);
      if (end === null && distance(next) >= target)
        end = natural(last.theta[j] + (sign * step * (target - distance(last))) / gain);
      step = Math.min(2, step * Math.max(0.5, Math.min(2, 0.45 / Math.max(gain, 1e-9))));
      last = next;
    }
    return end;
  }

  const interval = [endOfInterval(-1), endOfInterval(1)] as const;
  return {
    key,
    estimate: natural(optimum.point.theta[j]),
    points: points.sort((a, b) => a.value - b.value),
    level,
    interval,
  };
}
