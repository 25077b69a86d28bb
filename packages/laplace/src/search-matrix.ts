import { measureColumns } from "./curvature.js";
import { profileCurvature } from "./exact-curvature.js";
import type { Objective, Point } from "./objective.js";

/** Below this curvature, that of log det H may no longer be negligible beside it. */
const FLAT = 10;

/**
 * The profile's Hessian, with that of log det H added in the rows where it matters: those of the variances, and those of
 * flat parameters on which log det H depends. Its slope is the guide, being about as large as its curvature on a link scale.
 */
export function searchMatrix(
  objective: Objective,
  point: Point & { readonly gradient: Float64Array },
  held: ReadonlySet<number>,
): Float64Array[] {
  const curvature = profileCurvature(objective, point, held);
  const { matrix, jointGradient } = curvature;
  const isLacking = (j: number): boolean =>
    objective.fixed[j].variance ||
    !(matrix[j][j] >= FLAT || Math.abs(point.gradient[j] - jointGradient[j]) < Math.abs(matrix[j][j]) / 5);
  const chosen = objective.random.length > 0 ? [...matrix.keys()].filter((j) => !held.has(j) && isLacking(j)) : [];
  measureColumns(objective, point, curvature, { chosen, held });
  return matrix;
}
