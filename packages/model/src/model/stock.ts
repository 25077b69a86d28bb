import type { ByYear, FixedYears, FromSecondYear, LaterParameter, Table } from "./along.js";
import type { Deviations, Effect, Parameter, Varying } from "./idioms.js";

/** How a stock's numbers at age in the first year are estimated. */
export type InitialNumbers =
  /** By region; `null` where the stock may not be. */
  | { readonly model: "by-age"; readonly numbers: readonly (Parameter | null)[] }
  | { readonly model: "equilibrium"; readonly recruitment: Parameter; readonly fishingMortality: Parameter }
  /** Random effects with no density. */
  | { readonly model: "diffuse"; readonly starts: readonly number[] }
  | {
      readonly model: "random";
      readonly mean: Parameter;
      readonly deviations: Deviations;
      readonly starts: readonly number[];
    };

export interface RandomRecruitment {
  readonly model: "random";
  /** Without one, each year's recruitment is expected to be the last year's. */
  readonly curve?: {
    readonly form: string;
    /** The curve's own, or `steepness` and `unfishedRecruitment`. */
    readonly parameters: Readonly<Record<string, Parameter>>;
    readonly effects: readonly Effect[];
    /** The last year of each period but the last. Each parameter then has an element for each period. */
    readonly breaks?: readonly number[];
    /** The years whose mean biology defines steepness and unfished recruitment. */
    readonly biologyYears: FixedYears;
    /** Leaves out the constant that R WHAM adds with some effects, so that the parameters are those of the curve itself. */
    readonly withoutOffsets?: boolean;
  };
  readonly deviations: Deviations;
  readonly starts: FromSecondYear<number>;
  /**
   * Methot and Taylor's correction: the share of the lognormal correction that each year takes, from the second. A year
   * beyond the list takes all of it. Unless the shares are `given`, each fit works them out afresh.
   */
  readonly biasAdjustment?: { readonly shares: readonly number[]; readonly given: boolean };
}

/** Recruitment as a separate parameter for each year, with no curve. */
export interface AnnualRecruitment {
  /** Tells it from recruitment with deviations, which is `random`. */
  readonly model: "annual";
  /** The recruits of each year from the second. Those of the first year are among the initial numbers. */
  readonly numbers: LaterParameter;
  /** Makes the log recruitments after a year independent normal random effects, as a hindcast needs. */
  readonly forecast?: { readonly after: number; readonly mean: number; readonly sd: number };
}

export type Recruitment = RandomRecruitment | AnnualRecruitment;

export interface Survival {
  /** Its `sd` has one element, or one for each age but the first. */
  readonly deviations: Deviations;
  readonly coupled: boolean;
  /** Numbers to start from. A cell of 0 has the default start. */
  readonly starts?: Table;
}

/** A stock's M, and how it varies with age, year or weight. */
export interface NaturalMortality extends Varying {
  /** Known factors by year and age. */
  readonly pattern?: Table;
  /** Makes M a power of weight: that of the table, or else the stock's. */
  readonly byWeight?: { readonly exponent: Parameter; readonly weight?: Table };
}

export interface Move extends Varying {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly seasons: readonly number[];
}

/** How a stock moves between regions, and in which seasons. */
export interface Movement {
  /** The name of its form: `sequential`, `simultaneous` or a plugin's. */
  readonly form: string;
  /** The form's own parameters, by name. The built-in forms have none. */
  readonly parameters: Readonly<Record<string, Varying>>;
  /** Each way between two regions, with its share or rate. Empty if the form takes no moves. */
  readonly moves: readonly Move[];
  /** For each season, the regions that must be left; `null` if nothing moves then. */
  readonly seasons: readonly (readonly number[] | null)[];
}

/** A stock's mean length at age, as a value for each age or as a curve, with the sd of length about it. */
export type Growth = { readonly sd: Parameter } & (
  | { readonly model: "by-age"; readonly lengths: Varying }
  | {
      readonly model: "curve";
      readonly form: string;
      readonly parameters: Readonly<Record<string, Varying>>;
      readonly referenceAge: number;
      readonly shrinking: boolean;
      readonly deviations?: Deviations;
    }
);

/** A stock's weight at age: known, estimated for each age, or worked out from length. */
export type Weight =
  | { readonly model: "table"; readonly table: Table }
  | { readonly model: "by-age"; readonly weights: Varying }
  | {
      readonly model: "length-weight";
      readonly coefficient: Varying;
      readonly exponent: Varying;
      readonly deviations?: Deviations;
    };

export type Maturity =
  | { readonly model: "table"; readonly table: Table }
  | { readonly model: "length-logistic"; readonly midpoint: Parameter; readonly width: Parameter };

/** What the sexes of a stock may differ in. */
export interface Life {
  /** The proportion mature. */
  readonly maturity: Maturity;
  /** The weight of a fish at spawning. */
  readonly weight: Weight;
  /** Absent if lengths are not modelled. */
  readonly growth?: Growth;
  /** M, by region; `null` in a region that the stock cannot reach. */
  readonly naturalMortality: readonly (NaturalMortality | null)[];
}

/** One stock of a `Model`. Regions, seasons and ages go by their positions, from 0. */
export interface Stock extends Life {
  /** Its name under `stocks`. */
  readonly name: string;
  /** The position of its home region, where by default it recruits and spawns. */
  readonly home: number;
  /** By region, the ages that may be there on 1 January. */
  readonly presence: readonly (readonly number[])[];
  /** The regions that it can be in at some time. */
  readonly range: readonly number[];
  /** By model year, when it spawns, as a fraction of the year. */
  readonly spawningTime: ByYear<number>;
  /** The shares of F and M that act before spawning, which then do not follow from its time. */
  readonly beforeSpawning?: { readonly fishing: Table; readonly naturalMortality: Table };
  /** The numbers at age on 1 January of the first year. */
  readonly initialNumbers: InitialNumbers;
  /** The numbers at the first age, from the second year on. */
  readonly recruitment: Recruitment;
  /** By region; `null` where numbers follow from the year before. */
  readonly survival: readonly (Survival | null)[];
  /** Absent if it does not move. */
  readonly movement?: Movement;
  /** By region, the relative shares of the recruits; `null` where none settle. By default all settle at home. */
  readonly recruitShares?: readonly (Varying | null)[];
  /** The regions whose fish count in SSB. Absent if that is the home alone. */
  readonly spawningRegions?: readonly number[];
  /** With two sexes, the females' share of the recruits. */
  readonly femaleShare?: Varying;
  /** What the males have of their own. It holds the females' parameters wherever they are not replaced. */
  readonly male?: Partial<Life>;
  /** By default SSB is that of the females. */
  readonly spawners?: "both";
}

/** The positions of the regions that a stock spawns in. By default that is its home alone. */
export const spawningRegionsOf = ({ spawningRegions, home }: Stock): readonly number[] => spawningRegions ?? [home];
