// What a result says of reference points, status, projections and catch options.
import type { Period, Range } from "@wham-ts/model/lists";
import type { GivenName, GivenPoints, Kobe } from "@wham-ts/reference-points";
import type { AgeTable, Discarded, LogEstimate, Series, TrajectoryResult, Value } from "./population-types.js";

/** The equilibrium at one reference point. `T` is one value for the prevailing conditions, or a series for each year's. */
export interface PointResult<T> extends Discarded<T> {
  /** Full F. */
  f: LogEstimate<T>;
  fbar: LogEstimate<T>;
  ssb: LogEstimate<T>;
  /** The true catch. With a catch multiplier, `reportedYield` is what would be reported of it. */
  yield: LogEstimate<T>;
  reportedYield?: LogEstimate<T>;
  stocks: Record<
    string,
    {
      ssb: LogEstimate<T>;
      recruitment: LogEstimate<T>;
      ssbPerRecruit: LogEstimate<T>;
      unfishedSsbPerRecruit: LogEstimate<T>;
    }
  >;
  fleets: Record<
    string,
    { yield: LogEstimate<T>; reportedYield?: LogEstimate<T>; fbar: LogEstimate<T> } & Discarded<T>
  >;
  /** Where a stock spawns away from its home, each has the SSB that spawns there. */
  regions: Record<string, { fbar: LogEstimate<T>; ssb?: LogEstimate<T> }>;
}

/** One kind of reference point, such as that of SPR or of MSY. */
export interface ReferencePointResult {
  /** Under the prevailing conditions. */
  static?: PointResult<Value>;
  /** Under each year's own. */
  annual?: PointResult<Series>;
  /** Why something is absent or `null`. */
  reasons?: string[];
}

/** All of a fit's reference points, with the settings that they were worked out under. */
export interface ReferencePoints {
  percentSpr: number;
  given?: GivenPoints;
  /** The share of an SSB target below which a stock is overfished, where that is not ½. */
  overfishedBelow?: number;
  /** The yield that MSY, Fmax and F0.1 are about, where that is not the landings. */
  basis?: "dead" | "total";
  /** The years that were averaged, by input; and those of the recruitment. */
  averageYears: Record<string, Period>;
  recruitment: { use: string; years: Period | "annual" };
  /** With the per-recruit bias correction: by stock, age and region, what multiplies the fish that arrive there. */
  arrival?: Record<string, Value[][]>;
  /** At the F that leaves `percentSpr` of the unfished SSB per recruit. */
  spr: ReferencePointResult;
  /** At the F that gives the greatest yield. It needs a stock–recruit curve. */
  msy?: ReferencePointResult;
  /** Where the slope of yield per recruit has fallen to a tenth of that at no fishing. */
  f01: ReferencePointResult;
  /** At the F that gives the greatest yield per recruit. */
  fMax: ReferencePointResult;
  /** Under the prevailing conditions, over the stocks by their weights. The yield is that of the `basis`. */
  perRecruit?: { f: number[]; spr: Value[]; yield: Value[] };
}

/** SSB and F of one year against the prevailing reference points. */
export interface Standing {
  /** SSB over its reference point. */
  ssbRatio?: LogEstimate;
  /** F over its reference point. */
  fRatio?: LogEstimate;
  /** Of the two log ratios. */
  correlation?: Value;
  /** The chances of being overfished, of overfishing, of both and of neither. */
  kobe?: Kobe;
}

/** Its own F ratio is of full F, summed over all fleets and regions. Those of stocks and regions are of Fbar. */
export interface Status extends Standing {
  year: number;
  /** A stock's F is the Fbar of its home region, and a region's SSB that of the fish that spawn there. */
  stocks: Record<string, Standing>;
  regions: Record<string, Standing>;
  /** Every year against the prevailing reference points, and against its own. */
  series: { ssbRatio: LogEstimate<Series>; fRatio: LogEstimate<Series> };
  annual?: { ssbRatio: LogEstimate<Series>; fRatio: LogEstimate<Series> };
}

/** The stock's status against each kind of reference point that it has. */
export type Statuses = { spr?: Status; msy?: Status };

/** SSB and Fbar against the given points. Each ratio is to the target, or else to the nearest point that is given. */
export interface GivenStanding<T = Value> extends Standing {
  /** For each point, the chance that SSB is below it or that Fbar is above it. */
  chances?: Partial<Record<GivenName, T>>;
  /** A limit decides these where one is given. Otherwise the target does, and for SSB its share `overfishedBelow`. */
  overfished?: Value;
  overfishing?: Value;
}

/** Of the last year that was reached. Its `chances` are by year, for all the years. */
export interface GivenStatus extends GivenStanding<Series> {
  year: number;
}

/** The medians of simulated futures, by projected year. */
export interface SimulatedMedians {
  futures: number;
  ssb: Series;
  catch: Series;
  fbar: Series;
  recruitment: Series;
}

/** The path on which every future deviation is 0. Its totals over ages are not medians, and can lie far below them. */
export interface ProjectionResult extends TrajectoryResult, Discarded<Series> {
  /** As it would be reported, and so as a quota. With a catch multiplier, `trueCatch` is what is taken. */
  catch: LogEstimate<Series>;
  trueCatch?: LogEstimate<Series>;
  fleets: Record<
    string,
    {
      catch: LogEstimate<Series>;
      trueCatch?: LogEstimate<Series>;
      landings?: LogEstimate<Series>;
      fishingMortalityAtAge: AgeTable;
    } & Discarded<Series>
  >;
  /** Given where the SSB or the catch of the path differs from its median by more than a fifth. */
  median?: SimulatedMedians;
  averageYears: Record<string, Period>;
  /** Under each projected year's conditions. */
  referencePoints?: { spr?: ReferencePointResult; msy?: ReferencePointResult };
  status?: Statuses;
  givenStatus?: GivenStatus;
  /** With ICES's rule: the mature biomass on 1 January, which it compares with the trigger. */
  ssbAtStart?: Series;
  /** By stock, if it started from numbers that were divided by 1 + ρ. */
  mohnsRho?: Record<string, number>;
  /** Why the series are `null` from some year on. */
  reason?: string;
}

/** All but the catch itself are what follows from taking just that catch, whichever rule it came from. */
export interface CatchOption extends Discarded<Value> {
  option: string;
  /** That of the catch and of F. The SSB is that of the year after. */
  year: number;
  /** As it would be reported. Its error is that of the catch which the option's F would take. */
  catch?: LogEstimate;
  trueCatch?: LogEstimate;
  /** Where any fleet has `landings`. The others land all their catch. */
  landings?: LogEstimate;
  fullF?: LogEstimate;
  fbar?: LogEstimate;
  /** Where there are several. */
  regions?: Record<string, { fbar: LogEstimate }>;
  ssb?: LogEstimate;
  /** Of simulated futures, where it differs from `ssb` by more than a fifth. */
  medianSsb?: Value;
  /** Against the prevailing SPR reference points, and those of MSY. */
  spr?: Standing & OptionRisks;
  msy?: Standing & OptionRisks;
  given?: GivenStanding & OptionRisks;
  /** How many simulated futures its risks were counted among, if its catch is so near all the stock can give that they had to be. */
  futures?: number;
  /** With ICES's rule: the mature biomass on 1 January of the option's year. */
  ssbAtStart?: Value;
  reason?: string;
}

interface OptionRisks {
  overfishing?: Value;
  overfished?: Value;
  /** The share of the futures behind a simulated P* in which this catch overfishes. It is the better figure of the two. */
  simulatedOverfishing?: Value;
}

/** What all the catch options assume of the years between the data and the advice. */
export interface Interim {
  years: Range;
  catch: LogEstimate<Series>;
  fbar: LogEstimate<Series>;
  ssb: LogEstimate<Series>;
  recruitment: LogEstimate<Series>;
}

/** The advice in a result. Each part is there only if the model file asks for it. */
export interface AdviceResult {
  givenStatus?: GivenStatus;
  interim?: Interim;
  referencePoints?: ReferencePoints;
  status?: Statuses;
  /** By the name of the scenario. */
  projections?: Record<string, ProjectionResult>;
  catchOptions?: CatchOption[];
}
