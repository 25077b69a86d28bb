import type { Real, Vector } from "@wham-ts/autodiff";
import type { ParameterDeclaration } from "@wham-ts/laplace";

/** Where a selectivity is evaluated: at the ages, or at the midpoints of the length bins. */
export interface Grid {
  /** The ages, or the midpoints of the length bins, in ascending order. */
  readonly points: readonly number[];
  /** 1 for ages, and the width of a bin for lengths. */
  readonly spacing: number;
  /**
   * The default lower bound of a position such as a midpoint: the age before the first, or the first bin's lower edge.
   */
  readonly lower: number;
  /** The default upper bound of a position: the last age, or the last bin's lower edge. */
  readonly upper: number;
}

/** A curve of selectivity over age or length. A plugin adds one under `selectivity`. */
export interface SelectivityForm<Name extends string = string> {
  /** Whether the points of its grid are ages or lengths. */
  readonly over: "age" | "length";
  /** Its parameters are the selectivities themselves, named by age, so an age that is never seen can be fixed at 0. */
  readonly pointwise?: boolean;
  /** It is divided by its value at one end, which is then exactly 1. So it cannot serve as a retention. */
  readonly rescaled?: boolean;
  /**
   * Its parameters by name, in the order in which a model file lists their values. Their bounds may depend on the grid.
   */
  parameters(grid: Grid): Readonly<Record<Name, ParameterDeclaration>>;
  /** The selectivity at each age or length of the grid. */
  curve(grid: Grid, parameters: Readonly<Record<Name, Real>>): Vector;
}
