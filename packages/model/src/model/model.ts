import type { Calendar, Grid, SelectivityForm } from "@wham-ts/dynamics";
import { lengthBins } from "@wham-ts/growth";
import { membersOf, type Range } from "../lists.js";
import type { Advice } from "./advice.js";
import type { ScannedTags } from "./at-age.js";
import type { Varying } from "./idioms.js";
import type { Covariate, Fleet, Index, SelectivityBlock } from "./sources.js";
import type { Stock } from "./stock.js";
import type { TagProgram } from "./tags.js";

/**
 * An assessment as plain data: every default filled in, every table inlined and every name resolved. Lists by year
 * start at the first year. They may go on beyond the last, as they do in a peel, and the surplus is never read.
 */
export interface Specification {
  /** The version of the model file's format. */
  readonly format: 1;
  /** The title of the report. */
  readonly name: string;
  /** Labels for figures and tables. Nothing is ever converted. */
  readonly units: {
    readonly biomass?: string;
    readonly numbers?: string;
    readonly weight?: string;
    readonly length?: string;
  };
  /** The first and the last calendar year. */
  readonly years: Range;
  /** The first and the last age. The last is a plus group. */
  readonly ages: Range;
  /** Absent if there is one sex. */
  readonly sexes?: 2;
  /** The length of each season, as a fraction of the year. */
  readonly seasons: readonly number[];
  /** Their names. Everything else refers to a region by its position here. */
  readonly regions: readonly string[];
  /**
   * The lower edges of the first and the last length bin, and their width. With `edges`, the bins differ in width, and
   * `by` is that of the middle one.
   */
  readonly lengths?: {
    readonly from: number;
    readonly to: number;
    readonly by: number;
    readonly edges?: readonly number[];
  };
  /** The ages themselves, and not their positions. */
  readonly fbarAges: readonly number[];
  /** Which predictions are the means of their lognormals, and not the medians. */
  readonly biasCorrection: {
    readonly process: boolean;
    readonly observation: boolean;
    readonly referencePoints: boolean;
  };
  readonly stocks: readonly Stock[];
  /** Only the blocks that a fleet or an index uses. */
  readonly selectivity: readonly SelectivityBlock[];
  readonly fleets: readonly Fleet[];
  readonly indices: readonly Index[];
  readonly tags?: readonly TagProgram[];
  readonly scannedTags?: readonly ScannedTags[];
  /** By default a peel drops the model's last years. */
  readonly peels?: "by-source";
  readonly covariates: readonly Covariate[];
  /** How many years before the first the covariates' states must reach. */
  readonly covariateLead: number;
  /** How many years the model had before it was extended. Those keep their polynomials' bases, and their growth. */
  readonly basisYears?: number;
  /** By region, a further mortality of all stocks and ages; `null` where there is none. */
  readonly extraMortality: readonly (Varying | null)[];
  /** The position of the age at which an equilibrium start's F is given. If absent, it is chosen at the starting values. */
  readonly initialPeakAge?: number;
  /** Makes its fits REML ones. Each fit works out afresh which fixed effects are `integrated`, by their keys. */
  readonly reml?: { readonly integrated: readonly string[] };
  /** The reference points, projections and catch options that are asked for. */
  readonly advice: Advice;
}

/** A model without its advice, which is resolved last, against this. */
export type Population = Omit<Specification, "advice">;

/** A model's regions, seasons and fleets, in the form that `@wham-ts/dynamics` takes. */
export const calendarOf = ({ regions, seasons, fleets }: Specification): Calendar => ({
  regions: regions.length,
  seasons,
  fleets,
});

/** The years in which the covariates that are not known have a state. They all share one run. */
export function covariateYears({ years, covariates, covariateLead }: Specification): Range {
  const latent = covariates.filter(({ process }) => process.kind !== "known");
  return [
    Math.min(years[0] - covariateLead, ...latent.map((each) => each.years[0])),
    Math.max(years[1], ...latent.map((each) => each.years[1])),
  ];
}

/** Where a selectivity is evaluated. */
export function gridOf(form: SelectivityForm, ages: Range, lengths: Specification["lengths"]): Grid {
  if (form.over === "age" || !lengths)
    return { points: membersOf(ages), spacing: 1, lower: ages[0] - 1, upper: ages[1] };
  return { points: lengthBins(lengths).midpoints, spacing: lengths.by, lower: lengths.from, upper: lengths.to };
}

/** Whether any true catch differs from that which is reported. */
export const hasMultiplier = ({ fleets }: Specification): boolean =>
  fleets.some(({ catchMultiplier }) => catchMultiplier);

/** Whether any fleet discards. */
export const hasRetention = ({ fleets }: Pick<Specification, "fleets">): boolean =>
  fleets.some(({ retention }) => retention);
