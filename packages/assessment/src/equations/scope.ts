import type { Matrix, Real, Vector } from "@wham-ts/autodiff";
import type { Context } from "@wham-ts/laplace";
import type { Forms, Input, Model, Sex, Table } from "@wham-ts/model";

/** What the equations are worked out in: the model's own years, or those and some projected ones. `y` counts from 0. */
export interface Scope {
  readonly model: Model;
  readonly forms: Forms;
  readonly context: Context;
  /** The calendar years. */
  readonly years: readonly number[];
  /** A covariate's state, so many years before. */
  state(name: string, lag: number, y: number): Real;
  /** The value that an effect with this lag uses in a year: that state, unless a scenario gives another. */
  covariate(name: string, lag: number, y: number): Real;
  /** A known table in a year. In a projected one it is averaged, over the years of this input. */
  row(table: Table, y: number, input: Input): Vector;
  /** Whose parameters are meant. By default the females'. */
  readonly sex?: Sex;
  /** The tables of deviations that have been declared. The sexes share them, and their density counts once. */
  readonly fields: Map<string, Matrix>;
  /** The model's last year, if the scope goes beyond it. */
  readonly projectsAfter?: number;
  /** The years over which growth is averaged for the projected ones, if its processes are not continued. */
  readonly growthAverage?: readonly number[];
}

/** A value for each year, worked out when it is first asked for. */
export type Yearly<T> = (y: number) => T;
