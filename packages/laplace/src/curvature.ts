// Second derivatives of the Laplace objective, from differences of exact gradients.
import { along, inner, replaced, rescale } from "./arrays.js";
import type { Objective, Point } from "./objective.js";

export interface Curvature {
  /** Symmetric. A held parameter has the row of the identity. */
  readonly matrix: Float64Array[];
  /** dû/dθ for each fixed effect. */
  readonly modeSlopes: readonly Float64Array[];
}

/**
 * The Hessian of J(θ, û(θ)): the Schur complement of the joint Hessian. It is cheap, and lacks only the curvature of
 * log det H. The objective's factor must be that of the point.
 */
function profileCurvature(objective: Objective, { theta, u }: Point, held: ReadonlySet<number>): Curvature {
  const h = 1e-7;
  objective.jointAt(theta, u);
  const base = objective.jointGradient();
  const [baseTheta, baseU] = [base.theta.slice(), base.u.slice()];
  const matrix: Float64Array[] = [];
  const modeSlopes: Float64Array[] = [];
  const mixed = new Float64Array(u.length);
  for (let j = 0; j < theta.length; j++) {
    if (held.has(j)) {
      matrix.push(replaced(new Float64Array(theta.length), j, 1));
      modeSlopes.push(new Float64Array(u.length));
      continue;
    }
    objective.jointAt(replaced(theta, j, theta[j] + h), u);
    const moved = objective.jointGradient();
    const row = rescale(along(moved.theta, -1, baseTheta), 1 / h);
    rescale(along(moved.u, -1, baseU, mixed), 1 / h);
    matrix.push(row);
    modeSlopes.push(rescale(objective.factor.solve(mixed), -1));
    for (let i = 0; i <= j; i++) {
      row[i] = held.has(i) ? 0 : (row[i] + matrix[i][j]) / 2 + inner(mixed, modeSlopes[i]);
      matrix[i][j] = row[i];
    }
  }
  return { matrix, modeSlopes };
}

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

export interface CurvatureOptions {
  readonly held: ReadonlySet<number>;
  /** Whether a parameter, given its profile curvature, needs that of log det H too. */
  exact(index: number, curvature: number): boolean;
  onColumn?(done: number, total: number): void;
}

/** The Hessian of nll, exact in the chosen rows and columns. Each of those costs one Laplace gradient. */
export function curvatureAt(
  objective: Objective,
  point: Point,
  { held, exact, onColumn }: CurvatureOptions,
): Curvature {
  objective.assume(point.theta, point.u);
  const base = objective.gradient();
  const { matrix, modeSlopes } = profileCurvature(objective, point, held);
  // Without random effects there is no log det H, but a flat parameter is still measured better by a longer step.
  const chosen = [...matrix.keys()].filter((j) => !held.has(j) && exact(j, matrix[j][j]));
  // A step is a fixed share of the parameter's conditional sd. Of two estimates of an entry, the longer step's is kept.
  const steps = matrix.map((row, j) => Math.min(1e-3, 1e-5 / Math.sqrt(Math.abs(row[j]))) || 1e-5);
  chosen.sort((i, j) => steps[i] - steps[j]);
  chosen.forEach((j, done) => {
    const direction = replaced(new Float64Array(base.length), j, 1);
    const moved = gradientAlong(objective, point, steps[j], direction, modeSlopes[j]);
    for (let i = 0; i < base.length; i++) {
      if (held.has(i)) continue;
      matrix[i][j] = (moved[i] - base[i]) / steps[j];
      matrix[j][i] = matrix[i][j];
    }
    onColumn?.(done + 1, chosen.length);
  });
  return { matrix, modeSlopes };
}
