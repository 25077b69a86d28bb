import { along, inner, largest } from "./arrays.js";

/**
 * The symmetric matrix with its downward curvature turned upwards: L |D| Lᵀ, where it is L D Lᵀ with the largest pivots
 * first. That does for a search what mirroring the eigenvalues does, in a thirtieth of the operations.
 */
export function madeConvex(matrix: readonly Float64Array[]): Float64Array[] {
  const size = matrix.length;
  const convex = matrix.map((row) => row.slice());
  const factor = matrix.map(() => new Float64Array(size));
  const [pivots, scaled, column] = [0, 0, 0].map(() => new Float64Array(size));
  const diagonal = Float64Array.from(matrix, (row, j) => row[j]);
  const left = [...matrix.keys()];
  for (let k = 0; k < size; k++) {
    let at = 0;
    for (let r = 1; r < left.length; r++) if (Math.abs(diagonal[left[r]]) > Math.abs(diagonal[left[at]])) at = r;
    const [j] = left.splice(at, 1);
    for (let l = 0; l < k; l++) scaled[l] = pivots[l] * factor[j][l];
    column.fill(0);
    for (const i of left) column[i] = matrix[j][i] - inner(factor[i], scaled, 0, k);
    // A pivot that is small beside its column is raised, or L would grow without bound.
    const pivot = (diagonal[j] < 0 ? -1 : 1) * Math.max(Math.abs(diagonal[j]), largest(column));
    if (pivot === 0) continue;
    pivots[k] = pivot;
    convex[j][j] += pivot - diagonal[j];
    for (const i of left) {
      factor[i][k] = column[i] / pivot;
      diagonal[i] -= column[i] * factor[i][k];
    }
    column[j] = pivot;
    if (pivot < 0) for (const i of [j, ...left]) along(convex[i], (-2 * column[i]) / pivot, column, convex[i]);
  }
  return convex;
}
