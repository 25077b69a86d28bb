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
  readonly given?: Readonly<
    Partial<Record<"ssbLimit" | "ssbTrigger" | "ssbTarget" | "fbarTarget" | "fbarLimit", number>>
  >;
  /** The share of an SSB target below which a stock is overfished. By default ½. */
  readonly overfishedBelow?: number;
  readonly basis?: OtherBasis;
  readonly percentSpr: number;
  readonly averageYears: Readonly<Record<Averaged | "stockRecruit", RecentYears>> & SharesYears;
  readonly recruitment: { readonly use: "estimated" | "predicted" | "expected"; readonly years: PastYears | "annual" };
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
  readonly name: string;
  /** One for each projected year. */
  readonly fishing: readonly FishingRule[];
  readonly averageYears: Readonly<
    Record<Averaged | "recruitment" | "survival" | "covariates" | "growth", RecentYears>
  > &
    SharesYears;
  readonly basis?: OtherBasis;
  /** Those whose estimates annual recruitment is projected from. */
  readonly annualRecruitmentYears: PastYears;
  /** By stock. The last year's numbers are divided by 1 + ρ. */
  readonly mohnsRho?: readonly number[];
  readonly recruitment: "continue" | "average" | "none" | "reference";
  readonly survival: "continue" | "average" | "none";
  /** The inputs whose processes go on. The others are averaged. */
  readonly continued: readonly ("naturalMortality" | "movement" | "extraMortality" | "growth" | "recruitmentShares")[];
  readonly covariates: Readonly<Record<string, "continue" | "last" | "average" | readonly number[]>>;
  /** By stock and by fleet, over the projected years. */
  readonly stocks: readonly (GivenBiology & { readonly male?: GivenBiology })[];
  readonly fleets: readonly { readonly weight?: GivenTable; readonly male?: Pick<GivenBiology, "weight"> }[];
}

/** The advice that a model asks for: reference points, projections and catch options. */
export interface Advice {
  /** Always filled in, since projections use them too. */
  readonly settings: ReferencePointSettings;
  /** Whether reference points and status are to be reported. */
  readonly referencePoints: boolean;
  readonly projections: readonly Scenario[];
  /** Each has any interim years, the option's year, and then its F again. */
  readonly catchOptions: readonly Scenario[];
}
