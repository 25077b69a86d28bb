import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** The eigenvalues and unit eigenvectors of a symmetric matrix. */
export function eigenPairs(rows: readonly Float64Array[]): { value: number; vector: Float64Array }[] {
  const matrix = new Matrix(rows.map((row) => [...row]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues.map((value, k) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(k)) }));
}
