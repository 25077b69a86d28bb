// Line-search BFGS. Every few iterations its matrix is replaced by curvature that is cheap and nearly exact.
import { Cholesky, densePattern } from "@wham-ts/sparse";
import { along, inner, largest, lowerTriangle } from "./arrays.js";
import { EXACT_MODE, type Objective, type Point, roundingOf } from "./objective.js";
import { QuasiNewton } from "./quasi-newton.js";
import { searchMatrix } from "./search-matrix.js";

/** A point with its gradient, which is 0 at the parameters that are held. */
export interface Iterate extends Point {
  readonly gradient: Float64Array;
  /** Set where a search has left its last digits to `polish`. */
  readonly isUnfinished?: boolean;
}

export interface Search {
  readonly objective: Objective;
  readonly held: ReadonlySet<number>;
  readonly iterations: number;
  /** Whether `polish` will follow, so that the last digits can be left to it. */
  readonly isPolished?: boolean;
  onIteration?(iterate: Iterate): void;
}

/** The search aims for this greatest gradient, well below what counts as converged. */
const TARGET_GRADIENT = 1e-6;
/**
 * A cycle is the steps between two renewals of the matrix. It is longer where a new matrix costs as much as many steps.
 */
const [SHORT_CYCLE, LONG_CYCLE] = [10, 20];
/** A search is near its end if a cycle gains less than the first, or a step promises less than the second. */
const [CRAWL, NEAR] = [0.02, 0.3];
/** An inexact mode leaves nll uncertain by about this much. */
const BLUR = 100 * EXACT_MODE;
/** A step that promises less than this would move no parameter by more than 3e-5 of its sd. */
const SETTLED = 1e-9;
/** A gradient that `polish` leaves above this is too near to failing the test of convergence. */
const DOUBTFUL_GRADIENT = 1e-5;
const TRIALS = 12;
/** A search is given up once so many line searches in a row have ended at a wall. */
const MOST_WALLS = 3;

/** The point, just visited, with its gradient. Nothing if that is not finite. */
export function withGradient({ objective, held }: Search, point: Point | undefined): Iterate | undefined {
  if (!point) return undefined;
  const gradient = objective.gradient();
  for (const j of held) gradient[j] = 0;
  return Number.isFinite(largest(gradient)) ? { ...point, gradient } : undefined;
}

/**
 * A point along −d that meets the weak Wolfe conditions. No trial moves a parameter by much more than 1. Where the changes
 * in nll are lost in its blur, the slope alone decides (Hager and Zhang 2005).
 *
 * It is at a wall if it uses all its trials far from an optimum. That is where the random effects' mode gives way, and the
 * objective falls without limit; or where the mode meets a corner of the model, and cannot be found beyond it.
 */
function lineSearch(search: Search, from: Iterate, d: Float64Array): { next?: Iterate; isAtWall: boolean } {
  const descent = inner(from.gradient, d);
  const longest = 1 / largest(d);
  // Far from the optimum the mode need not be exact.
  const tolerance = Math.max(EXACT_MODE, Math.min(1e-4, 1e-5 * descent * Math.min(1, longest)));
  let best: Iterate | undefined;
  let hasLostMode = false;
  let [t, tooShort, tooLong] = [Math.min(1, longest), 0, Infinity];
  for (let trial = 0; trial < TRIALS; trial++) {
    const point = search.objective.at(along(from.theta, -t, d), from.u, tolerance);
    hasLostMode ||= !point;
    const rise = point ? point.nll - from.nll : Infinity;
    const isBlurred = t * descent < BLUR && rise < BLUR;
    const isLower = isBlurred || rise <= roundingOf(from.nll) - 1e-4 * t * descent;
    const next = isLower ? withGradient(search, point) : undefined;
    const slope = next ? inner(next.gradient, d) : Number.NaN;
    if (next && !(isBlurred && slope < -descent)) {
      best = next;
      if (slope <= 0.9 * descent || t >= 0.999 * longest) return { next, isAtWall: false };
      tooShort = t;
      t = tooLong < Infinity ? (t + tooLong) / 2 : Math.min(3 * t, longest);
    } else {
      tooLong = t;
      const parabola = next ? descent / (descent - slope) : (descent * t) / (2 * (rise + descent * t));
      t = tooShort > 0 ? (tooShort + t) / 2 : t * Math.max(0.1, Math.min(0.5, parabola));
    }
  }
  return { next: best, isAtWall: largest((best ?? from).gradient) > (hasLostMode ? 0.01 : 1) };
}

/** The same point with its mode made exact, so that differences can be taken from it. */
function sharpened(search: Search, iterate: Iterate): Iterate {
  return withGradient(search, search.objective.at(iterate.theta, iterate.u)) ?? iterate;
}

/** Whether all that is left lies in parameters that are well determined, and is a tiny share of their sds. */
const isSettled = ({ gradient }: Iterate, matrix: readonly Float64Array[]): boolean =>
  largest(gradient) < 1e-3 &&
  gradient.every((g, j) => Math.abs(g) <= TARGET_GRADIENT || (matrix[j][j] > 1 && g * g < SETTLED * matrix[j][j]));

/** Whether what the steps promise has fallen so fast of late that a new matrix would not pay. */
const isRacing = (descents: readonly number[]): boolean =>
  descents[descents.length - 1] < Math.min(1, descents[descents.length - 4] / 30);

/** Stops at the target gradient, when a whole cycle brings no progress, or against a wall. */
export function minimize(search: Search, start: Iterate): Iterate {
  const metric = new QuasiNewton(start.theta.length);
  const cycle = Math.max(SHORT_CYCLE, Math.min(LONG_CYCLE, search.objective.columnsCost / 4));
  const descents: number[] = [];
  let current = start;
  let atRenewal: Iterate | undefined;
  let matrix: Float64Array[] = [];
  for (let iteration = 0, age = Infinity, walls = 0; iteration < search.iterations; iteration++, age++) {
    if (largest(current.gradient) <= TARGET_GRADIENT) break;
    if (age >= (isRacing(descents) ? 3 * cycle : cycle)) {
      current = sharpened(search, current);
      const steepest = largest(current.gradient);
      const gain = atRenewal ? atRenewal.nll - current.nll : Infinity;
      if (steepest <= TARGET_GRADIENT || (atRenewal && gain < BLUR && steepest > largest(atRenewal.gradient) / 4))
        break;
      matrix = searchMatrix(search.objective, current, search.held);
      // In a curved valley the gradient stays large. A ridge that followed it alone would hold back what runs to a limit.
      const ridge = Math.max(1e-8, Math.min(steepest / 10, gain / 100));
      metric.reset(matrix, ridge, gain < CRAWL || descents[descents.length - 1] < NEAR);
      [atRenewal, age] = [current, 0];
    }
    const d = metric.solve(current.gradient);
    const descent = inner(d, current.gradient);
    descents.push(descent);
    if (search.isPolished && descent < SETTLED && isSettled(current, matrix))
      return { ...sharpened(search, current), isUnfinished: true };
    const { next, isAtWall } = lineSearch(search, current, d);
    if (next) {
      metric.learn(along(next.theta, -1, current.theta), along(next.gradient, -1, current.gradient));
      current = next;
      search.onIteration?.(current);
    }
    walls = isAtWall ? walls + 1 : 0;
    if (walls >= MOST_WALLS) break;
    if (!next || walls > 1) age = Infinity;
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
  const ifFlatter = (from: Iterate, theta: Float64Array): Iterate | undefined => {
    const next = withGradient(search, search.objective.at(theta, from.u));
    return next && next.nll <= from.nll + 1e-6 && largest(next.gradient) < largest(from.gradient) ? next : undefined;
  };
  let [before, current] = [start, start];
  for (let k = 0; k < 5 && largest(current.gradient) > TARGET_GRADIENT; k++) {
    const next = ifFlatter(current, along(current.theta, -1, factor.solve(current.gradient)));
    if (!next) break;
    [before, current] = [current, next];
  }
  if (current === start || largest(current.gradient) <= DOUBTFUL_GRADIENT) return current;
  // Beside a rounded corner the Hessian is off in one direction, along which the steps creep or swing. A secant ends that.
  const change = along(current.gradient, -1, before.gradient);
  const onward = Math.min(10, -inner(current.gradient, change) / inner(change, change));
  return ifFlatter(current, along(current.theta, onward, along(current.theta, -1, before.theta))) ?? current;
}
