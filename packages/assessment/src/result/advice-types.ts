// What a result says of reference points, status, projections and catch options.
import type { Period, Range } from "@wham-ts/model/lists";
import type { GivenName, GivenPoints, Kobe } from "@wham-ts/reference-points";
import type { AgeTable, Discarded, LogEstimate, Series, TrajectoryResult, Value } from "./population-types.js";

/** The equilibrium at one reference point. `T` is one value for the prevailing conditions, or a series for each year's. */
export interface PointResult<T> extends Discarded<T> {
  /** Full F. */
  f: LogEstimate<T>;
  /** The mean F over `fbarAges` at that full F. */
  fbar: LogEstimate<T>;
  /** The SSB at which all the stocks together would settle. */
  ssb: LogEstimate<T>;
  /** The true catch in a year at this equilibrium. */
  yield: LogEstimate<T>;
  /** With a catch multiplier: the part of `yield` that would be reported. */
  reportedYield?: LogEstimate<T>;
  /** By stock: its SSB and recruitment at this point, and its SSB per recruit with and without this fishing. */
  stocks: Record<
    string,
    {
      ssb: LogEstimate<T>;
      recruitment: LogEstimate<T>;
      ssbPerRecruit: LogEstimate<T>;
      unfishedSsbPerRecruit: LogEstimate<T>;
    }
  >;
  /** By fleet: its part of the yield and of Fbar. */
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
  /** Under each year's own conditions. */
  annual?: PointResult<Series>;
  /** Why something is absent or `null`. */
  reasons?: string[];
}

/** All of a fit's reference points, with the settings that they were worked out under. */
export interface ReferencePoints {
  /** The percentage of the unfished SSB per recruit that the `spr` point leaves, such as 40. */
  percentSpr: number;
  /** The points that the model file gives, in `referencePoints.given`. */
  given?: GivenPoints;
  /** The share of an SSB target below which a stock is overfished, where that is not ½. */
  overfishedBelow?: number;
  /** The yield that MSY, Fmax and F0.1 are about, where that is not the landings. */
  basis?: "dead" | "total";
  /** By input, such as weight or selectivity: the years whose mean gives the prevailing conditions. */
  averageYears: Record<string, Period>;
  /** The kind of recruitment that turns quantities per recruit into SSB and yield, and the years that it is taken from. */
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
  /** The correlation between the errors of the two log ratios. */
  correlation?: Value;
  /** The chances of being overfished, of overfishing, of both and of neither. */
  kobe?: Kobe;
}

/** Its own F ratio is of full F, summed over all fleets and regions. Those of stocks and regions are of Fbar. */
export interface Status extends Standing {
  /** The year that is judged: the last of the model, or the last that a projection reached. */
  year: number;
  /** By stock: its SSB, and the Fbar of its home region, each against its own value at the reference point. */
  stocks: Record<string, Standing>;
  /** By region: its Fbar, and the SSB that spawns there, each against its own value at the reference point. */
  regions: Record<string, Standing>;
  /** Every year against the prevailing reference points. */
  series: { ssbRatio: LogEstimate<Series>; fRatio: LogEstimate<Series> };
  /** Each year against the reference points of that year's own conditions. */
  annual?: { ssbRatio: LogEstimate<Series>; fRatio: LogEstimate<Series> };
}

/** The stock's status against each kind of reference point that it has. */
export type Statuses = { spr?: Status; msy?: Status };

/** SSB and Fbar against the given points. Each ratio is to the target, or else to the nearest point that is given. */
export interface GivenStanding<T = Value> extends Standing {
  /** For each point, the chance that SSB is below it or that Fbar is above it. */
  chances?: Partial<Record<GivenName, T>>;
  /** The chance that SSB is below `ssbLimit`; or, if no limit is given, below the share `overfishedBelow` of `ssbTarget`. */
  overfished?: Value;
  /** The chance that Fbar is above `fbarLimit`, or above `fbarTarget` if no limit is given. */
  overfishing?: Value;
}

/** Of the last year that was reached. Its `chances` are by year, for all the years. */
export interface GivenStatus extends GivenStanding<Series> {
  /** The year that the ratios and the chances of being overfished and of overfishing belong to. */
  year: number;
}

/** The medians of simulated futures, by projected year. */
export interface SimulatedMedians {
  /** How many futures were simulated. */
  futures: number;
  /** The median SSB of all the stocks together. */
  ssb: Series;
  /** The median catch, as it would be reported. */
  catch: Series;
  /** The median Fbar. */
  fbar: Series;
  /** The median recruitment of all the stocks together. */
  recruitment: Series;
}

/** The path with no new random deviations. Its totals over ages are not medians, and can lie far below them. */
export interface ProjectionResult extends TrajectoryResult, Discarded<Series> {
  /** The catch as it would be reported, which is what a quota is set in. */
  catch: LogEstimate<Series>;
  /** With a catch multiplier: the catch that is really taken. */
  trueCatch?: LogEstimate<Series>;
  /** By fleet: its part of the catch, and its F by projected year and age. */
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
  /** By input, such as weight or selectivity: the years whose mean the projection uses. */
  averageYears: Record<string, Period>;
  /** Under each projected year's conditions. */
  referencePoints?: { spr?: ReferencePointResult; msy?: ReferencePointResult };
  /** Against the prevailing reference points, if the model asks for those. */
  status?: Statuses;
  /** Against the reference points that the model file gives. */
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
  /** The option's name, which says its rule. */
  option: string;
  /** That of the catch and of F. The SSB is that of the year after. */
  year: number;
  /** As it would be reported. Its error is that of the catch which the option's F would take. */
  catch?: LogEstimate;
  /** With a catch multiplier: the catch that is really taken. */
  trueCatch?: LogEstimate;
  /** Where any fleet has `landings`. The others land all their catch. */
  landings?: LogEstimate;
  /** The full F that it takes to catch that much. */
  fullF?: LogEstimate;
  /** The Fbar that it takes to catch that much. */
  fbar?: LogEstimate;
  /** Each region's Fbar, if there are several regions. */
  regions?: Record<string, { fbar: LogEstimate }>;
  /** The SSB of the year after the catch. */
  ssb?: LogEstimate;
  /** The median SSB of simulated futures, where it differs from `ssb` by more than a fifth. */
  medianSsb?: Value;
  /** The SSB and F against the prevailing SPR reference points, with the risks that follow. */
  spr?: Standing & OptionRisks;
  /** The same against the reference points of MSY, if there are any. */
  msy?: Standing & OptionRisks;
  /** The same against the reference points that the model file gives. */
  given?: GivenStanding & OptionRisks;
  /** How many simulated futures its risks were counted among, if its catch is so near all the stock can give that they had to be. */
  futures?: number;
  /** With ICES's rule: the mature biomass on 1 January of the option's year. */
  ssbAtStart?: Value;
  /** Why the option has no numbers, as when the stock cannot give its catch. */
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
  /** The first and the last interim year. Each series has a value for each. */
  years: Range;
  /** The catch of all fleets, as it would be reported. */
  catch: LogEstimate<Series>;
  /** The mean F over `fbarAges`, summed over the fleets. */
  fbar: LogEstimate<Series>;
  /** The SSB of all the stocks together. */
  ssb: LogEstimate<Series>;
  /** The recruitment of all the stocks together. */
  recruitment: LogEstimate<Series>;
}

/** The advice in a result. Each part is there only if the model file asks for it. */
export interface AdviceResult {
  /** The stock against the reference points that the model file gives. */
  givenStatus?: GivenStatus;
  /** The years between the data and the catch options, if there are any. */
  interim?: Interim;
  /** The computed reference points. */
  referencePoints?: ReferencePoints;
  /** The stock against the computed reference points. */
  status?: Statuses;
  /** By the name of the scenario. */
  projections?: Record<string, ProjectionResult>;
  /** One for each option that was asked for. */
  catchOptions?: CatchOption[];
}
