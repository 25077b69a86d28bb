import type { Period } from "../lists.js";
import type { Table } from "./stock.js";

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

export interface ReferencePointSettings {
  readonly percentSpr: number;
  readonly averageYears: Readonly<Record<Averaged | "stockRecruit", Period>>;
  readonly recruitment: { readonly use: "estimated" | "predicted" | "expected"; readonly years: Period | "annual" };
  readonly stockWeights?: readonly number[];
  /** Values that effects use in place of these covariates' states. */
  readonly covariates: Readonly<Record<string, number | "expected">>;
}

export type FishingRule =
  /** `previous` repeats the year before, projected or not. */
  | { readonly kind: "last" | "average" | "previous" }
  | { readonly kind: "spr" | "msy"; readonly share: number }
  /** In total, or by fleet. */
  | { readonly kind: "f" | "catch"; readonly value: number | readonly number[] };

export interface Scenario {
  readonly name: string;
  /** One for each projected year. */
  readonly fishing: readonly FishingRule[];
  readonly averageYears: Readonly<Record<Averaged | "recruitment" | "survival" | "covariates" | "growth", Period>>;
  /** Those whose estimates annual recruitment is projected from. */
  readonly annualRecruitmentYears: Period;
  readonly recruitment: "continue" | "average" | "none" | "reference";
  readonly survival: "continue" | "average" | "none";
  /** The inputs whose processes go on. The others are averaged. */
  readonly continued: readonly ("naturalMortality" | "movement" | "extraMortality" | "growth")[];
  readonly covariates: Readonly<Record<string, "continue" | "last" | "average" | readonly number[]>>;
  /** By stock and by fleet, over the projected years. */
  readonly stocks: readonly { readonly maturity?: Table; readonly weight?: Table }[];
  readonly fleets: readonly { readonly weight?: Table }[];
}

export interface Advice {
  /** Always filled in, since projections use them too. */
  readonly settings: ReferencePointSettings;
  /** Whether reference points and status are to be reported. */
  readonly referencePoints: boolean;
  readonly projections: readonly Scenario[];
  /** Each has two years: the option, and then its F again. */
  readonly catchOptions: readonly Scenario[];
}
