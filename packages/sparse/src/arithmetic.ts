/** The numerical half of a Cholesky factor. It works in place, in the elimination order. */
export interface Arithmetic {
  /** The panels: A before `factorize`, and L after it. */
  readonly factor: Float64Array;
  /** After `invert`, the entries of A⁻¹ in the same places. */
  readonly inverse: Float64Array;
  readonly vector: Float64Array;
  /** Returns the first column without a positive pivot, or −1. */
  factorize(): number;
  /** vector ← L⁻¹ vector */
  solveLower(): void;
  /** vector ← L⁻ᵀ vector */
  solveUpper(): void;
  invert(): void;
}
