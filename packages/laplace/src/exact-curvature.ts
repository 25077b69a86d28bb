// Second derivatives in θ with û following it, from sweeps of the graph along many directions.
import { inner, rescale, unit } from "./arrays.js";
import type { Columns, Objective, Point } from "./objective.js";

export interface Curvature {
  /** Symmetric. A held parameter has the row of the identity. */
  readonly matrix: Float64Array[];
  /** dû/dθ for each fixed effect. */
  readonly modeSlopes: Float64Array[];
}

type Held = ReadonlySet<number>;

/** Goes to the point. Gives what is not held, and a curvature to fill in. */
function begin(objective: Objective, point: Point, held: Held): Curvature & { free: number[] } {
  const { fixed, random } = objective;
  const still: Float64Array = new Float64Array(random.length);
  objective.assume(point.theta, point.u);
  return {
    free: [...fixed.keys()].filter((j) => !held.has(j)),
    matrix: fixed.map((_, j) => unit(fixed.length, j)),
    modeSlopes: fixed.map(() => still),
  };
}

/** The columns of θ and u alike, and the rows that they fill: those of θ first. */
function wholeHessian({ fixed, random }: Objective, order: readonly number[]): Columns & { rows: Float64Array[] } {
  const p = fixed.length;
  const rows = [...fixed, ...random].map(() => new Float64Array(p + random.length));
  const onColumn: Columns["onColumn"] = (k, theta, u) => {
    const j = order[k];
    for (let l = k; l < order.length; l++) {
      const i = order[l];
      rows[j][i] = i < p ? theta[i] : u[i - p];
      rows[i][j] = rows[j][i];
    }
  };
  return { order, onColumn, rows };
}

const withRandom = (objective: Objective, free: readonly number[]): number[] =>
  objective.byReach([...free, ...objective.random.map((_, i) => objective.fixed.length + i)]);

/** Zᵀ A Z, where Z is a unit of each fixed effect with the slope of û. */
function reduce(rows: readonly Float64Array[], free: readonly number[], { matrix, modeSlopes }: Curvature): void {
  const p = matrix.length;
  const byU = rows.map((row) => row.subarray(p));
  free.forEach((j, k) => {
    const followed = byU[j].map((entry, i) => entry + inner(byU[p + i], modeSlopes[j]));
    for (const i of free.slice(k)) {
      matrix[j][i] = rows[j][i] + inner(byU[i], modeSlopes[j]) + inner(followed, modeSlopes[i]);
      matrix[i][j] = matrix[j][i];
    }
  });
}

/**
 * The Hessian of J(θ, û(θ)): the Schur complement of the joint Hessian. It lacks only the curvature of log det H.
 * The gradient of J in θ comes with it.
 */
export function profileCurvature(
  objective: Objective,
  point: Point,
  held: Held,
): Curvature & { jointGradient: Float64Array } {
  const { free, matrix, modeSlopes } = begin(objective, point, held);
  if (objective.hasFewRandom) {
    const whole = wholeHessian(objective, withRandom(objective, free));
    const jointGradient = objective.jointColumns(whole);
    for (const j of free) modeSlopes[j] = rescale(objective.factor.solve(whole.rows[j].subarray(matrix.length)), -1);
    reduce(whole.rows, free, { matrix, modeSlopes });
    return { matrix, modeSlopes, jointGradient };
  }
  const order = objective.byReach(free);
  const onColumn: Columns["onColumn"] = (k, column, mixed) => {
    const j = order[k];
    const row = matrix[j];
    // Most effects meet only a few years' random effects.
    let from = 0;
    let to = mixed.length;
    while (to > 0 && mixed[to - 1] === 0) to--;
    while (from < to && mixed[from] === 0) from++;
    if (to > 0) modeSlopes[j] = rescale(objective.factor.solve(mixed), -1);
    for (let l = k; l < order.length; l++) row[order[l]] = column[order[l]];
    for (let l = 0; l <= k; l++) {
      const i = order[l];
      if (to > 0) matrix[i][j] += inner(mixed, modeSlopes[i], from, to);
      row[i] = matrix[i][j];
    }
  };
  return { matrix, modeSlopes, jointGradient: objective.jointColumns({ order, onColumn }) };
}

/** The Hessian of nll, as that of the Lagrangian along the directions in which û stays the mode. */
export function lagrangianCurvature(
  objective: Objective,
  point: Point,
  held: Held,
  onProgress?: (done: number, total: number) => void,
): Curvature {
  const { free, matrix, modeSlopes } = begin(objective, point, held);
  const sweep = ({ onColumn, ...columns }: Columns): void =>
    objective.lagrangianColumns({
      ...columns,
      onColumn(k, theta, u) {
        onColumn(k, theta, u);
        onProgress?.(k + 1, columns.order.length);
      },
    });
  if (objective.hasFewRandom) {
    const whole = wholeHessian(objective, withRandom(objective, free));
    const mixed: Float64Array[] = [];
    sweep({
      ...whole,
      onMixed(k, change) {
        mixed[whole.order[k]] = change.slice();
      },
    });
    for (const j of free) modeSlopes[j] = rescale(objective.factor.solve(mixed[j]), -1);
    reduce(whole.rows, free, { matrix, modeSlopes });
    return { matrix, modeSlopes };
  }
  const order = objective.byReach(free);
  const units = order.map((j) => unit(matrix.length, j));
  const slopes = objective.modeSlopes(units, order);
  sweep({
    order,
    modeSlopes: slopes,
    onColumn(k, byTheta, byU) {
      const j = order[k];
      modeSlopes[j] = slopes[k];
      for (let l = k; l < order.length; l++) {
        matrix[j][order[l]] = byTheta[order[l]] + inner(byU, slopes[l]);
        matrix[order[l]][j] = matrix[j][order[l]];
      }
    },
  });
  return { matrix, modeSlopes };
}
