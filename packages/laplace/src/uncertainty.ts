import { Cholesky, densePattern } from "@wham-ts/sparse";
import { along, inner, largest, lowerTriangle, rescale, unit } from "./arrays.js";
import { gradientAlong } from "./curvature.js";
import { eigenPairs } from "./eigen.js";
import type { Finding } from "./findings.js";
import type { Objective, Point } from "./objective.js";

/** The covariance of the fixed effects, on the link scale, as directions. */
export interface Uncertainty {
  /** V = Σ d dᵀ over these. */
  readonly directions: readonly Float64Array[];
  /** Unit directions that the data do not determine. A quantity that moves along one has no standard error. */
  readonly undetermined: readonly Float64Array[];
}

/** The Hessian, scaled to a unit diagonal, has been checked only to 1e-4. Eigenvalues below this are remeasured. */
const DOUBTFUL = 3e-4;
/** A remeasured direction is flat if its scaled curvature and its plain curvature are both below these. */
const FLAT_SCALED = 1e-6;
const FLAT = 1e-3;

/** The Hessian in the chosen parameters, each in units of its conditional sd. */
class ScaledHessian {
  readonly rows: Float64Array[];
  private readonly scales: Float64Array;

  constructor(
    private readonly hessian: readonly Float64Array[],
    private readonly chosen: readonly number[],
  ) {
    const scales = Float64Array.from(chosen, (j) => 1 / Math.sqrt(Math.abs(hessian[j][j]) || 1));
    this.scales = scales;
    this.rows = chosen.map((i, k) => scales.map((scale, l) => hessian[i][chosen[l]] * scale * scales[k]));
  }

  /** A direction in these units as one of all the fixed effects. */
  expand(direction: Float64Array): Float64Array {
    const full = new Float64Array(this.hessian.length);
    for (let k = 0; k < direction.length; k++) full[this.chosen[k]] = direction[k] * this.scales[k];
    return full;
  }

  /** Makes the product with the unit vector v agree with a central difference, by the least symmetric change. False if it did already. */
  remeasure(objective: Objective, point: Point, v: Float64Array): boolean {
    const direction = this.expand(v);
    objective.assume(point.theta, point.u);
    const [modeSlope] = objective.modeSlopes([direction]);
    const h = Math.min(1e-3, 1e-4 / largest(direction));
    const [up, down] = [h, -h].map((t) => gradientAlong(objective, point, t, direction, modeSlope));
    const error = this.scales.map(
      (scale, k) => (scale * (up[this.chosen[k]] - down[this.chosen[k]])) / (2 * h) - inner(this.rows[k], v),
    );
    if (!Number.isFinite(largest(error)) || Math.sqrt(inner(error, error)) < FLAT_SCALED / 10) return false;
    along(error, -inner(error, v) / 2, v, error);
    this.rows.forEach((row, k) => void along(along(row, v[k], error, row), error[k], v, row));
    return true;
  }
}

/** The columns of L⁻ᵀ, if the matrix is clearly positive definite. */
function choleskyDirections(rows: readonly Float64Array[]): Float64Array[] | undefined {
  const factor = new Cholesky(densePattern(rows.length));
  const values = lowerTriangle(rows);
  if (!factor.update(values, -DOUBTFUL)) return undefined;
  factor.update(values);
  return rows.map((_, k) => factor.correlate(unit(rows.length, k)));
}

export interface Examination {
  readonly uncertainty: Uncertainty;
  readonly findings: readonly Finding[];
  /** A unit direction in which the objective curves downwards. */
  readonly escape?: Float64Array;
}

/** Inverts the Hessian without the `held` and `flat` parameters, and names the directions in which that cannot be done. */
export function examine(
  objective: Objective,
  point: Point,
  hessian: readonly Float64Array[],
  { held, flat }: { held: ReadonlySet<number>; flat: ReadonlyMap<number, Float64Array> },
): Examination {
  const chosen = [...hessian.keys()].filter((j) => !held.has(j) && !flat.has(j));
  const scaled = new ScaledHessian(hessian, chosen);
  const undetermined = [...flat.values()];
  const plain = choleskyDirections(scaled.rows);
  if (plain) return { uncertainty: { directions: plain.map((d) => scaled.expand(d)), undetermined }, findings: [] };

  const pairs = eigenPairs(scaled.rows);
  const changed = pairs.filter(({ value, vector }) => value < DOUBTFUL && scaled.remeasure(objective, point, vector));
  const directions: Float64Array[] = [];
  const findings: Finding[] = [];
  let downhill: Float64Array | undefined;
  for (const { value, vector } of changed.length > 0 ? eigenPairs(scaled.rows) : pairs) {
    const direction = scaled.expand(vector);
    const squaredLength = inner(direction, direction);
    const isFlat = Math.abs(value) < FLAT_SCALED && Math.abs(value) / squaredLength < FLAT;
    if (value > 0 && !isFlat) {
      directions.push(rescale(direction, 1 / Math.sqrt(value)));
      continue;
    }
    undetermined.push(rescale(direction, 1 / Math.sqrt(squaredLength)));
    const isSaddle = value / squaredLength < -FLAT;
    if (isSaddle) downhill ??= direction;
    const involved = chosen.filter((j) => Math.abs(direction[j]) > 0.02 * largest(direction));
    involved.sort((i, j) => Math.abs(direction[j]) - Math.abs(direction[i]));
    const parameters = involved.map((j) => objective.fixed[j].label);
    findings.push({ kind: isSaddle ? "saddle" : "confounded", parameters });
  }
  return { uncertainty: { directions, undetermined }, findings, escape: downhill };
}
