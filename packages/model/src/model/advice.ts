import type { PastYears, RecentYears } from "./along.js";

/** By projected year and age. */
type GivenTable = readonly (readonly number[])[];

/** The inputs that reference points and projections take as averages over recent years. */
export const AVERAGED = [
  "selectivity",
  "catchWeight",
  "stockWeight",
  "maturity",
  "naturalMortality",
  "extraMortality",
  "movement",
] as const;
/** The inputs of an equilibrium, each of which may be averaged over years of its own. */
export type Averaged = (typeof AVERAGED)[number];
/** An input that advice averages over recent years: those of `Averaged`, and the shares of recruitment. */
export type Input = Averaged | "recruitmentShares";

/** Only a model that shares its recruits among regions or sexes has years for this. */
type SharesYears = Readonly<Partial<Record<"recruitmentShares", RecentYears>>>;

/** What a catch means, where that is not the landings: those and the discards that die, or those and all discards. */
export type OtherBasis = "dead" | "total";

interface GivenBiology {
  readonly maturity?: GivenTable;
  readonly weight?: GivenTable;
}

export interface ReferencePointSettings {
  /** Agreed reference points, in the model's units. */
  readonly given?: Readonly<
    Partial<Record<"ssbLimit" | "ssbTrigger" | "ssbTarget" | "fbarTarget" | "fbarLimit", number>>
  >;
  /** The share of an SSB target below which a stock is overfished. By default ½. */
  readonly overfishedBelow?: number;
  /** The yield that MSY, Fmax and F0.1 are about. Absent for the landings. */
  readonly basis?: OtherBasis;
  /** The SPR target, as a percentage: 40 for F40%. */
  readonly percentSpr: number;
  /** By input, the calendar years of the prevailing conditions. */
  readonly averageYears: Readonly<Record<Averaged | "stockRecruit", RecentYears>> & SharesYears;
  /** The recruitment that turns quantities per recruit into SSB and yield. */
  readonly recruitment: { readonly use: "estimated" | "predicted" | "expected"; readonly years: PastYears | "annual" };
  /**
   * By stock, its weight in the sum that defines the target F. They add up to 1. By default they follow recruitment.
   */
  readonly stockWeights?: readonly number[];
  /** Values that effects use in place of these covariates' states, in the units of their data. */
  readonly covariates: Readonly<Record<string, number | "expected">>;
}

/** How the F of one projected year is set. */
export type FishingRule =
  /** `previous` repeats the year before, projected or not. `continue` is `last`, with further steps of each walk. */
  | { readonly kind: "last" | "average" | "previous" | "continue" }
  | { readonly kind: "fbar"; readonly value: number }
  | { readonly kind: "spr" | "msy"; readonly share: number }
  /** In total, or by fleet. A catch is as it would be reported. */
  | { readonly kind: "f" | "catch"; readonly value: number | readonly number[] }
  | { readonly kind: "ices" }
  | RiskRule;

/** A rule that needs the fit's uncertainty. An assessment decides on its catch or its F before it projects. */
export type RiskRule = {
  readonly chance: number;
  readonly of: "spr" | "msy" | "given";
  /** Why no catch or F could be decided on. */
  readonly reason?: string;
} & ({ readonly kind: "pStar"; readonly cv?: number } | { readonly kind: "rebuild"; readonly by: number });

/** A projection or a catch option, with every default filled in. */
export interface Scenario {
  /** Its name under `projections`. A catch option is named by its rule, as in `spr 0.75`. */
  readonly name: string;
  /** The rule of each projected year, from the year after the model's last. */
  readonly fishing: readonly FishingRule[];
  /** By input, the calendar years whose mean the projected years take, where that input is averaged. */
  readonly averageYears: Readonly<
    Record<Averaged | "recruitment" | "survival" | "covariates" | "growth", RecentYears>
  > &
    SharesYears;
  /** What a given catch means. Absent for the landings. */
  readonly basis?: OtherBasis;
  /** The years whose estimates annual recruitment is projected from. */
  readonly annualRecruitmentYears: PastYears;
  /** By stock. The last year's numbers are divided by 1 + ρ. */
  readonly mohnsRho?: readonly number[];
  /**
   * Whether its deviations go on, stay at their average, or are 0. `reference` centres them on the recruitment of the
   * reference points.
   */
  readonly recruitment: "continue" | "average" | "none" | "reference";
  /** Whether its deviations go on, stay at their average, or are 0. Coupled recruits follow this too. */
  readonly survival: "continue" | "average" | "none";
  /** The inputs whose processes go on. The others are averaged. */
  readonly continued: readonly ("naturalMortality" | "movement" | "extraMortality" | "growth" | "recruitmentShares")[];
  /**
   * By covariate, what its effects use. A list is by projected year, in the units of the data. A covariate that is not
   * named continues.
   */
  readonly covariates: Readonly<Record<string, "continue" | "last" | "average" | readonly number[]>>;
  /** For each stock, in the model's order, any tables that are given by projected year and age. */
  readonly stocks: readonly (GivenBiology & { readonly male?: GivenBiology })[];
  /** For each fleet, in the model's order, any weights that are given by projected year and age. */
  readonly fleets: readonly { readonly weight?: GivenTable; readonly male?: Pick<GivenBiology, "weight"> }[];
}

/** The advice that a model asks for: reference points, projections and catch options. */
export interface Advice {
  /** How the reference points are defined. It is always filled in, since projections use them too. */
  readonly settings: ReferencePointSettings;
  /** Whether reference points and status are to be reported. */
  readonly referencePoints: boolean;
  /** In the order in which they were written. Empty if none is asked for. */
  readonly projections: readonly Scenario[];
  /** One for each row of the table. Each has any interim years, then the option's year, then a year at the same F. */
  readonly catchOptions: readonly Scenario[];
}
