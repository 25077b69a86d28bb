// F at age as a random walk, numbers at age as data, and scanned tags.
import type { Observations } from "./along.js";
import type { Effect, Parameter } from "./idioms.js";
import type { Observation } from "./sources.js";

/** A fleet's log F at age as a random walk over the years, as in SAM. */
export interface Walk {
  /** Such as `fleets.trawl.fishingMortality`. It names the random effects, and their term of the likelihood. */
  readonly path: string;
  /** Each state is a group of ages that share one F. This has the positions of each one's ages, from the youngest. */
  readonly states: readonly (readonly number[])[];
  /** By state, the F that the search starts from. */
  readonly starts: readonly number[];
  /** How one year's steps are correlated among the states. */
  readonly correlation: "iid" | "ar1" | "exchangeable";
  /** The sd of a step in log F, given those of the states before it. It has one element, or one for each state. */
  readonly sd: Parameter;
  /** The correlation of the steps. Absent if they are `iid`. */
  readonly rho?: Parameter;
  /** The effects of covariates on log F. Their `members` are positions of ages, and not of states. */
  readonly effects: readonly Effect[];
  /** In an operating model, the walk ends `after` a year, and F by state is then known. */
  readonly held?: { readonly after: number; readonly values: readonly number[] };
}

/** One observed number at age. Its `sd` is `null` unless it is known. */
export interface Cell extends Observation {
  /** The age itself, and not its position. */
  readonly age: number;
  /** Multiplies the parameter `sd`. */
  readonly factor?: number;
  /** The position of the entry of `extraSd` that multiplies the parameter `sd`, if one does. */
  readonly extra?: number;
}

/** A catch or an index that is observed as a number for each age, as in SAM. */
export interface NumbersAtAge {
  /** The positions of its ages among the model's. Its parameters by age go by the positions in this list. */
  readonly ages: readonly number[];
  /** Whether an index's oldest age also counts all older fish. */
  readonly plusGroup: boolean;
  /** By year, and then by age. */
  readonly observations: Observations<Cell>;
  /** The sd of the log, for all its ages or for each. Absent if no cell uses it. */
  readonly sd?: Parameter;
  /** The correlation of each age's error with the next age's. Present only if the correlation is `ar1`. */
  readonly rho?: Parameter;
  /** The triangular factor of the correlations, row by row. Present only if they are `unstructured`. */
  readonly cholesky?: Parameter;
  /** Factors of `sd` for blocks of cells. A cell names its own by `extra`. */
  readonly extraSd: readonly Parameter[];
  /** Makes the variance at some ages dispersion · prediction^power, in place of `sd`. */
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
