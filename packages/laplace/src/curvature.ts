// The Hessian of the Laplace objective: exact columns, which differences of gradients check and where need be replace.
import { along, inner, rescale, unit } from "./arrays.js";
import { type Curvature, lagrangianCurvature, profileCurvature } from "./exact-curvature.js";
import type { Objective, Point } from "./objective.js";

/** In units of the parameters' conditional sds, a row of the Hessian may be this far from a difference of gradients. */
const AGREEMENT = 1e-4;
/** A difference is taken over this share of a parameter's conditional sd. */
const STEP = 1e-5;
/** A central difference is taken over so many of those steps, but no further than the second on the link scale. */
const [LONG_STEPS, LONGEST_STEP] = [300, 0.02];

const stepsOf = (matrix: readonly Float64Array[]): Float64Array =>
  Float64Array.from(matrix, (row, j) => Math.min(1e-3, STEP / Math.sqrt(Math.abs(row[j]))) || STEP);

/** The gradient at θ + t d. The mode is moved along its slope, which is exact enough to need no search. */
export function gradientAlong(
  objective: Objective,
  point: Point,
  t: number,
  d: Float64Array,
  modeSlope: Float64Array,
): Float64Array {
  const defined = objective.assume(along(point.theta, t, d), along(point.u, t, modeSlope));
  return defined ? objective.gradient() : new Float64Array(d.length).fill(Number.NaN);
}

/** Puts in the chosen rows and columns. Of two estimates of an entry, that of the longer step is kept. */
function replaceColumns(
  matrix: readonly Float64Array[],
  { chosen, held, steps }: { chosen: readonly number[]; held: ReadonlySet<number>; steps: Float64Array },
  columnOf: (j: number) => Float64Array,
): void {
  for (const j of chosen.toSorted((a, b) => steps[a] - steps[b])) {
    columnOf(j).forEach((entry, i) => {
      if (held.has(i)) return;
      matrix[i][j] = entry;
      matrix[j][i] = entry;
    });
  }
}

/** Replaces the chosen rows and columns by forward differences of exact gradients. Each costs one gradient. */
export function measureColumns(
  objective: Objective,
  point: Point & { readonly gradient: Float64Array },
  { matrix, modeSlopes }: Curvature,
  { chosen, held }: { chosen: readonly number[]; held: ReadonlySet<number> },
): void {
  const base = point.gradient;
  const steps = stepsOf(matrix);
  replaceColumns(matrix, { chosen, held, steps }, (j) => {
    const moved = gradientAlong(objective, point, steps[j], unit(base.length, j), modeSlopes[j]);
    return rescale(along(moved, -1, base), 1 / steps[j]);
  });
}

/** The same by central differences over a longer step, with a search for each mode. They bear a noisy gradient. */
function remeasureColumns(
  objective: Objective,
  point: Point,
  matrix: readonly Float64Array[],
  { chosen, held }: { chosen: readonly number[]; held: ReadonlySet<number> },
): void {
  const profile = profileCurvature(objective, point, held);
  const steps = stepsOf(profile.matrix).map((step) => Math.min(LONGEST_STEP, LONG_STEPS * step));
  replaceColumns(matrix, { chosen, held, steps }, (j) => {
    const direction = unit(matrix.length, j);
    const [up, down] = [steps[j], -steps[j]].map((t) =>
      objective.at(along(point.theta, t, direction), along(point.u, t, profile.modeSlopes[j]))
        ? objective.gradient()
        : gradientAlong(objective, point, t, direction, profile.modeSlopes[j]),
    );
    return rescale(along(up, -1, down), 0.5 / steps[j]);
  });
}

/**
 * The rows that disagree with one central difference of the gradient, along all the parameters at once. That happens where
 * the terms of a row all but cancel, as when an sd is nearly 0, and where a model detaches what a derivative needs.
 */
function doubtfulRows(objective: Objective, point: Point, curvature: Curvature, held: ReadonlySet<number>): number[] {
  const { matrix, modeSlopes } = curvature;
  const steps = stepsOf(matrix);
  // The sizes and signs follow no pattern, so that errors cannot cancel.
  const d = steps.map((step, j) => (held.has(j) ? 0 : step * (Math.sin(j * j) < 0 ? -1 : 1) * (1 + Math.sin(j) / 3)));
  const modeSlope = new Float64Array(point.u.length);
  modeSlopes.forEach((slope, j) => void along(modeSlope, d[j], slope, modeSlope));
  const [up, down] = [1, -1].map((t) => gradientAlong(objective, point, t, d, modeSlope));
  const errorOf = (j: number): number => (((up[j] - down[j]) / 2 - inner(matrix[j], d)) * steps[j]) / STEP ** 2;
  return [...matrix.keys()].filter((j) => !held.has(j) && !(Math.abs(errorOf(j)) < AGREEMENT));
}

/** The Hessian of nll. */
export function hessianAt(
  objective: Objective,
  point: Point,
  held: ReadonlySet<number>,
  onColumn?: (done: number, total: number) => void,
): Curvature {
  const curvature =
    objective.random.length > 0
      ? lagrangianCurvature(objective, point, held, onColumn)
      : profileCurvature(objective, point, held);
  const chosen = doubtfulRows(objective, point, curvature, held);
  if (chosen.length > 0) remeasureColumns(objective, point, curvature.matrix, { chosen, held });
  return curvature;
}
