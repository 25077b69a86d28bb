// Line-search BFGS. Every few iterations its matrix is replaced by curvature that is cheap and nearly exact.
import { Cholesky, densePattern } from "@wham-ts/sparse";
import { along, inner, largest, lowerTriangle } from "./arrays.js";
import { measureColumns, profileCurvature } from "./curvature.js";
import { mirrored } from "./eigen.js";
import { EXACT_MODE, type Objective, type Point, roundingOf } from "./objective.js";

/** A point with its gradient, which is 0 at the parameters that are held. */
export interface Iterate extends Point {
  readonly gradient: Float64Array;
}

export interface Search {
  readonly objective: Objective;
  readonly held: ReadonlySet<number>;
  readonly iterations: number;
  onIteration?(iterate: Iterate): void;
}

/** The search aims for this greatest gradient, well below what counts as converged. */
const TARGET_GRADIENT = 1e-6;
const REFRESH_EVERY = 10;
/** A cycle that gains less than this is crawling. */
const CRAWL = 0.02;
/** Below this curvature, that of log det H is no longer negligible beside it. */
const FLAT = 10;

/** The point, just visited, with its gradient. Nothing if that is not finite. */
export function withGradient({ objective, held }: Search, point: Point | undefined): Iterate | undefined {
  if (!point) return undefined;
  const gradient = objective.gradient();
  for (const j of held) gradient[j] = 0;
  return Number.isFinite(largest(gradient)) ? { ...point, gradient } : undefined;
}

/** A factorized matrix and the BFGS updates to it since, applied by the two-loop recursion. */
class QuasiNewton {
  private readonly factor: Cholesky;
  private updates: { step: Float64Array; change: Float64Array; weight: number }[] = [];

  constructor(size: number) {
    this.factor = new Cholesky(densePattern(size));
  }

  /**
   * A ridge in proportion to the gradient keeps flat and concave directions from taking over the step. In a long flat
   * valley, a ridge that covers the most concave one would stall all the others, so there those are mirrored instead.
   */
  reset(matrix: readonly Float64Array[], gradient: Float64Array, isCrawling: boolean): void {
    const values = lowerTriangle(matrix);
    if (!Number.isFinite(largest(values))) values.fill(0);
    const least = largest(gradient) / 10;
    let ridge = least;
    if (isCrawling && !this.factor.update(values, ridge)) values.set(lowerTriangle(mirrored(matrix)));
    while (!this.factor.update(values, ridge)) ridge *= 4;
    // Where the entries dwarf the ridge, rounding can make a larger one fail.
    if (ridge > least && !this.factor.update(values, 2 * ridge)) this.factor.update(values, ridge);
    this.updates = [];
  }

  learn(from: Iterate, to: Iterate): void {
    const step = along(to.theta, -1, from.theta);
    const change = along(to.gradient, -1, from.gradient);
    const curvature = inner(step, change);
    if (curvature > 0) this.updates.push({ step, change, weight: 1 / curvature });
  }

  solve(gradient: Float64Array): Float64Array {
    const { updates } = this;
    const d = gradient.slice();
    const shares: number[] = [];
    for (let k = updates.length - 1; k >= 0; k--) {
      shares[k] = updates[k].weight * inner(updates[k].step, d);
      along(d, -shares[k], updates[k].change, d);
    }
    this.factor.solve(d, d);
    updates.forEach(({ step, change, weight }, k) => void along(d, shares[k] - weight * inner(change, d), step, d));
    return d;
  }
}

/** A point along −d that meets the weak Wolfe conditions. No trial moves a parameter by much more than 1. */
function lineSearch(search: Search, from: Iterate, d: Float64Array): Iterate | undefined {
  const descent = inner(from.gradient, d);
  const longest = 1 / largest(d);
  // Far from the optimum the mode need not be exact.
  const tolerance = Math.max(EXACT_MODE, Math.min(1e-4, 1e-5 * descent * Math.min(1, longest)));
  let best: Iterate | undefined;
  let [t, tooShort, tooLong] = [Math.min(1, longest), 0, Infinity];
  for (let trial = 0; trial < 12; trial++) {
    const point = search.objective.at(along(from.theta, -t, d), from.u, tolerance);
    const rise = point ? point.nll - from.nll : Infinity;
    const next = rise <= roundingOf(from.nll) - 1e-4 * t * descent ? withGradient(search, point) : undefined;
    if (next) {
      best = next;
      if (inner(next.gradient, d) <= 0.9 * descent || t >= 0.999 * longest) break;
      tooShort = t;
      t = tooLong < Infinity ? (t + tooLong) / 2 : Math.min(3 * t, longest);
    } else {
      tooLong = t;
      const parabola = (descent * t) / (2 * (rise + descent * t));
      t = tooShort > 0 ? (tooShort + t) / 2 : t * Math.max(0.1, Math.min(0.5, parabola));
    }
  }
  return best;
}

/** The same point with its mode made exact, so that differences can be taken from it. */
function sharpened(search: Search, iterate: Iterate): Iterate {
  return withGradient(search, search.objective.at(iterate.theta, iterate.u)) ?? iterate;
}

/** Stops at the target gradient, or when a whole cycle brings no progress. */
export function minimize(search: Search, start: Iterate): Iterate {
  const { objective, held } = search;
  const metric = new QuasiNewton(start.theta.length);
  const exact = (j: number, curvature: number): boolean =>
    objective.random.length > 0 && (objective.fixed[j].variance || !(curvature >= FLAT));
  let current = start;
  let atRefresh: Iterate | undefined;
  for (let iteration = 0, age = REFRESH_EVERY; iteration < search.iterations; iteration++, age++) {
    if (largest(current.gradient) <= TARGET_GRADIENT) break;
    if (age >= REFRESH_EVERY) {
      current = sharpened(search, current);
      if (
        atRefresh &&
        atRefresh.nll - current.nll < 1e-7 &&
        largest(current.gradient) > largest(atRefresh.gradient) / 4
      )
        break;
      if (largest(current.gradient) <= TARGET_GRADIENT) break;
      const isCrawling = atRefresh !== undefined && atRefresh.nll - current.nll < CRAWL;
      const curvature = profileCurvature(objective, current, held);
      const chosen = [...curvature.matrix.keys()].filter((j) => !held.has(j) && exact(j, curvature.matrix[j][j]));
      measureColumns(objective, current, curvature, { chosen, held });
      metric.reset(curvature.matrix, current.gradient, isCrawling);
      [atRefresh, age] = [current, 0];
    }
    const next = lineSearch(search, current, metric.solve(current.gradient));
    if (next) {
      metric.learn(current, next);
      current = next;
      search.onIteration?.(current);
    } else age = REFRESH_EVERY;
  }
  return sharpened(search, current);
}

/**
 * Near the optimum, changes in the objective fall below rounding before the gradient is small. These Newton steps are
 * judged by the gradient instead. They are damped, so as to clear the stiff directions and leave flat ones alone.
 */
export function polish(search: Search, start: Iterate, hessian: readonly Float64Array[]): Iterate {
  if (!(largest(start.gradient) > TARGET_GRADIENT && largest(start.gradient) < 0.1)) return start;
  const factor = new Cholesky(densePattern(hessian.length));
  if (!factor.update(lowerTriangle(hessian), 0.1)) return start;
  let current = start;
  for (let k = 0; k < 5 && largest(current.gradient) > TARGET_GRADIENT; k++) {
    const next = withGradient(
      search,
      search.objective.at(along(current.theta, -1, factor.solve(current.gradient)), current.u),
    );
    if (!next || next.nll > current.nll + 1e-6 || largest(next.gradient) >= largest(current.gradient)) break;
    current = next;
  }
  return current;
}
