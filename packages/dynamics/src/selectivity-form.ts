import type { Real, Vector } from "@wham-ts/autodiff";
import type { ParameterDeclaration } from "@wham-ts/laplace";

/** Where a selectivity is evaluated: at the ages, or at the midpoints of the length bins. */
export interface Grid {
  readonly points: readonly number[];
  readonly spacing: number;
  /** The default bounds of a position: the age before the first and the last age, or the first and last lower edges. */
  readonly lower: number;
  readonly upper: number;
}

/** A curve of selectivity over age or length. A plugin adds one under `selectivity`. */
export interface SelectivityForm<Name extends string = string> {
  readonly over: "age" | "length";
  /** Its parameters are the selectivities themselves, named by age, so an age that is never seen can be fixed at 0. */
  readonly pointwise?: boolean;
  /** It is divided by its value at one end, which is then exactly 1. So it cannot serve as a retention. */
  readonly rescaled?: boolean;
  /** In the order in which a model file lists their values. */
  parameters(grid: Grid): Readonly<Record<Name, ParameterDeclaration>>;
  /** The selectivity at each age or length of the grid. */
  curve(grid: Grid, parameters: Readonly<Record<Name, Real>>): Vector;
}
