import { add, div, mul, sub } from "./functions.js";
import type { Matrix, Real, Vector } from "./real.js";
import { dot, scale, sum } from "./vectors.js";

// Small dense matrices of Reals, as lists of rows. Plain zeros cost nothing, so sparse ones stay sparse.

/** A vector of zeros, with a 1 at the position `at`. */
export function unitVector(size: number, at: number): Real[] {
  const x: Real[] = [];
  for (let i = 0; i < size; i++) x.push(i === at ? 1 : 0);
  return x;
}
/** The identity matrix of that many rows. */
export const identity = (size: number): Real[][] => Array.from({ length: size }, (_, i) => unitVector(size, i));
/** Column `j` of a matrix, counting from 0. */
export const column = (a: Matrix, j: number): Real[] => a.map((row) => row[j]);
/** The matrix with its rows as columns. It must have at least one row. */
export const transpose = (a: Matrix): Real[][] => a[0].map((_, j) => column(a, j));
/** The sum of several vectors, element by element. */
export const sumRows = (rows: Matrix): Real[] => (rows.length === 1 ? [...rows[0]] : transpose(rows).map(sum));
/** The mean of several vectors, element by element. */
export const meanRows = (rows: Matrix): Real[] => scale(sumRows(rows), 1 / rows.length);
/** The row vector x times A. */
export const rowTimes = (x: Vector, a: Matrix): Real[] =>
  x.length === 1 ? scale(a[0], x[0]) : a[0].map((_, j) => dot(x, column(a, j)));

/** A B, where A has as many columns as B has rows. */
export function matrixProduct(a: Matrix, b: Matrix): Real[][] {
  const columns = transpose(b);
  return a.map((row) => columns.map((each) => dot(row, each)));
}

/** A + factor · B */
export const addScaled = (a: Matrix, factor: Real, b: Matrix): Real[][] =>
  a.map((row, i) => row.map((x, j) => add(x, mul(factor, b[i][j]))));

/** A⁻¹ B by elimination. Rows are never exchanged, so A should be diagonally dominant or positive definite. */
export function leftDivide(a: Matrix, b: Matrix): Real[][] {
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < a.length; k++) {
    const pivot = scale(rows[k], div(1, rows[k][k]));
    for (let i = 0; i < a.length; i++) {
      const factor = rows[i][k];
      rows[i] = i === k ? pivot : rows[i].map((x, j) => (j <= k ? 0 : sub(x, mul(factor, pivot[j]))));
    }
  }
  return rows.map((row) => row.slice(a.length));
}

const SQUARINGS = 8;

/**
 * exp(Q) and its integral ∫₀¹ exp(Q s) ds, by a (3, 3) Padé approximant and squaring. The number of squarings is fixed,
 * so one trace serves every Q whose eigenvalues have real parts between about −10,000 and 10. Q may be singular.
 */
export function matrixExponential(q: Matrix): { exponential: Matrix; integral: Matrix } {
  const one = identity(q.length);
  const x = q.map((row) => scale(row, 2 ** -SQUARINGS));
  const xx = matrixProduct(x, x);
  const odd = addScaled(one, 1 / 60, xx);
  const denominator = addScaled(addScaled(one, 1 / 10, xx), -1 / 2, matrixProduct(x, odd));
  let average: Matrix = leftDivide(denominator, odd);
  let exponential: Matrix = addScaled(one, 1, matrixProduct(x, average));
  for (let k = 0; k < SQUARINGS; k++) {
    average = matrixProduct(average, addScaled(one, 1, exponential));
    exponential = matrixProduct(exponential, exponential);
  }
  return { exponential, integral: average.map((row) => scale(row, 2 ** -SQUARINGS)) };
}
