/** A run of slots. */
export interface Span {
  readonly slot: number;
  readonly size: number;
}

/** What is carried along a direction. */
export type Carried = "tangents" | "adjointTangents";

/** How a list of directions narrows, so that the later ones need less of the graph. See `Directions.order`. */
export interface Narrowing {
  readonly order: readonly number[];
  readonly higherTiers?: "moved" | "wanted";
}

/** Room for several directions, which are swept together. */
export interface Lanes {
  readonly width: number;
  /** Copies from the machine's own array into a lane, and back. */
  load(carried: Carried, span: Span, lane: number): void;
  unload(carried: Carried, span: Span, lane: number): void;
  /** The lanes hold so many directions, the first of which has this number. */
  tangent(direction: number, count: number): void;
  reverse(direction: number, count: number): void;
}

/** Runs the batches of a schedule. Each sweep takes its first stage and its last. */
export interface Machine {
  readonly values: Float64Array;
  readonly adjoints: Float64Array;
  readonly tangents: Float64Array;
  readonly adjointTangents: Float64Array;
  forward(first: number, last: number): void;
  /** Hands each result's adjoint to its operands, last batch first, and leaves 0 in its place unless it `keeps` it. */
  reverse(first: number, last: number, keeps: boolean): void;
  /** Carries a direction forwards from the inputs' tangents. */
  tangent(first: number, last: number): void;
  /** For the stages up to `last`. */
  lanes(last: number, isSecondOrder: boolean, narrowing?: Narrowing): Lanes;
  /** For each input, how much of the graph follows it. Empty if narrowing would gain nothing. */
  reach(): ArrayLike<number>;
}
