/** Where the caller's entries and rows lie in the factor. */
export interface Places {
  /** Of each entry of the pattern, among the panels. */
  readonly entries: Int32Array;
  /** Of each row, in the elimination order. */
  readonly rows: Int32Array;
}

/** The numerical half of a Cholesky factor. It works in place. */
export interface Arithmetic {
  /** The panels: A after `assemble`, and L after `factorize`. */
  readonly factor: Float64Array;
  /** In the order of the pattern: A before `assemble`, and A⁻¹ after `invert`. */
  readonly entries: Float64Array;
  /** In the order of the rows. */
  readonly vector: Float64Array;
  assemble(): void;
  /** Returns the first column without a positive pivot, or −1. */
  factorize(): number;
  /** vector ← L⁻¹ vector if `lower`, and then vector ← L⁻ᵀ vector if `upper` */
  solve(lower: boolean, upper: boolean): void;
  invert(): void;
}
