import type { Calendar } from "@wham-ts/dynamics";
import type { Fault } from "@wham-ts/formats";
import type { ModelFile } from "../file/schema.js";
import type { Range } from "../lists.js";
import type { Advice } from "./advice.js";
import type { Varying } from "./idioms.js";
import type { Covariate, Fleet, Index, SelectivityBlock } from "./sources.js";
import type { Stock } from "./stock.js";

/**
 * An assessment as plain data: every default filled in, every table inlined and every name resolved. Lists by year
 * start at the first year. They may go on beyond the last, as they do in a peel, and the surplus is never read.
 */
export interface Model {
  readonly format: 1;
  readonly name: string;
  /** They only label figures and tables. Nothing is ever converted. */
  readonly units: {
    readonly biomass?: string;
    readonly numbers?: string;
    readonly weight?: string;
    readonly length?: string;
  };
  readonly years: Range;
  readonly ages: Range;
  readonly seasons: readonly number[];
  readonly regions: readonly string[];
  readonly lengths?: { readonly from: number; readonly to: number; readonly by: number };
  readonly fbarAges: readonly number[];
  readonly biasCorrection: {
    readonly process: boolean;
    readonly observation: boolean;
    readonly referencePoints: boolean;
  };
  readonly stocks: readonly Stock[];
  readonly selectivity: readonly SelectivityBlock[];
  readonly fleets: readonly Fleet[];
  readonly indices: readonly Index[];
  readonly covariates: readonly Covariate[];
  /** How many years before the first the covariates' states must reach. */
  readonly covariateLead: number;
  /** How many years a polynomial effect's basis is made from, where the model has been extended beyond them. */
  readonly basisYears?: number;
  /** By region. */
  readonly extraMortality: readonly (Varying | null)[];
  /** The position of the age at which an equilibrium start's F is given. It is chosen at the starting values. */
  readonly initialPeakAge?: number;
  readonly advice: Advice;
  /** What was doubtful in the input, and what an import left out. */
  readonly warnings: readonly Fault[];
  /** What the model was made from: the file as it was written, and its settings with all tables but the observations inlined. */
  readonly origin: { readonly text?: string; readonly settings: ModelFile };
}

export const calendarOf = ({ regions, seasons, fleets }: Model): Calendar => ({
  regions: regions.length,
  seasons,
  fleets,
});

/** The years in which the covariates that are not known have a state. They all share one run. */
export function covariateYears({ years, covariates, covariateLead }: Model): Range {
  const latent = covariates.filter(({ process }) => process.kind !== "known");
  return [
    Math.min(years[0] - covariateLead, ...latent.map((each) => each.years[0])),
    Math.max(years[1], ...latent.map((each) => each.years[1])),
  ];
}
