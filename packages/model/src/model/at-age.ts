// F at age as a random walk, numbers at age as data, and scanned tags.
import type { Observations } from "./along.js";
import type { Effect, Parameter } from "./idioms.js";
import type { Observation } from "./sources.js";

/** A fleet's log F at age as a random walk over the years, as in SAM. */
export interface Walk {
  /** Of its states, and the term of their steps. */
  readonly path: string;
  /** For each state, the positions of its ages, from the youngest. */
  readonly states: readonly (readonly number[])[];
  /** F, by state. */
  readonly starts: readonly number[];
  readonly correlation: "iid" | "ar1" | "exchangeable";
  /** Of a step, given those of the states before it. */
  readonly sd: Parameter;
  readonly rho?: Parameter;
  readonly effects: readonly Effect[];
  /** In an operating model, the walk ends `after` a year, and F by state is then known. */
  readonly held?: { readonly after: number; readonly values: readonly number[] };
}

/** One observed number at age. Its `sd` is `null` unless it is known. */
export interface Cell extends Observation {
  readonly age: number;
  /** Multiplies the parameter `sd`. */
  readonly factor?: number;
  /** The position of the `extraSd` that does so. */
  readonly extra?: number;
}

/** A catch or an index that is observed as a number for each age, as in SAM. */
export interface NumbersAtAge {
  /** Their positions among the model's. Its parameters by age go by the positions in this list. */
  readonly ages: readonly number[];
  readonly plusGroup: boolean;
  /** By year, and then by age. */
  readonly observations: Observations<Cell>;
  /** Absent if no cell uses it. */
  readonly sd?: Parameter;
  /** Makes the correlation `ar1`. */
  readonly rho?: Parameter;
  /** Makes it `unstructured`. */
  readonly cholesky?: Parameter;
  readonly extraSd: readonly Parameter[];
  readonly variance?: {
    /** Their positions among the model's. */
    readonly ages: readonly number[];
    readonly dispersion: Parameter;
    readonly power: Parameter;
    /** The unobserved cells of the years that have a row. Each has a random effect for its error. */
    readonly gaps: readonly { readonly year: number; readonly age: number }[];
  };
}

/** One year class that was released in `year`, and looked for in one later year. `value` counts those that were found. */
export interface Recapture extends Observation {
  readonly age: number;
  readonly released: number;
  readonly recaptureYear: number;
  readonly scanned: number;
  /** From 2, where earlier rows have the same years and age. */
  readonly batch?: number;
}

export interface ScannedTags {
  readonly name: string;
  readonly stock: number;
  readonly survival: Parameter;
  readonly dispersion: Parameter;
  readonly observations: Observations<Recapture>;
}

/** The positions of the ages that a walk fishes. */
export const fishedBy = ({ states }: Walk): number[] => states.flat().sort((a, b) => a - b);
