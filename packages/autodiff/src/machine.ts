/** Runs the batches of a schedule. Each sweep takes its first batch and the one after its last. */
export interface Machine {
  readonly values: Float64Array;
  readonly adjoints: Float64Array;
  readonly tangents: Float64Array;
  forward(from: number, to: number): void;
  /** Hands each result's adjoint to its operands, last batch first, and leaves 0 in its place. */
  reverse(from: number, to: number): void;
  /** Carries a direction forwards from the inputs' tangents. */
  tangent(from: number, to: number): void;
}
