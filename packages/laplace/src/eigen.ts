import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { along } from "./arrays.js";

/** Of a symmetric matrix. */
export function eigenPairs(rows: readonly Float64Array[]): { value: number; vector: Float64Array }[] {
  const matrix = new Matrix(rows.map((row) => [...row]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues.map((value, k) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(k)) }));
}

/** The symmetric matrix with the same eigenvectors, and the sizes of its eigenvalues. */
export function mirrored(matrix: readonly Float64Array[]): Float64Array[] {
  const rows = matrix.map((row) => row.slice());
  for (const { value, vector } of eigenPairs(matrix)) {
    if (value < 0) for (const [i, row] of rows.entries()) along(row, -2 * value * vector[i], vector, row);
  }
  return rows;
}
