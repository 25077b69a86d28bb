// The result file. A key that would be empty is left out, and a number that does not exist is `null`.
import type { Fault } from "@wham-ts/formats";
import type { Likelihood, Remedy } from "@wham-ts/laplace";
import type { Period, Range } from "@wham-ts/model/lists";
import type { GivenName, GivenPoints, Kobe } from "@wham-ts/reference-points";

/** A number in a result. It is `null` where there is none, since JSON has no NaN. */
export type Value = number | null;
/** By year. */
export type Series = Value[];
/** By year and age. */
export type AgeTable = Value[][];
type Named<T> = Record<string, T>;

/** A positive quantity, with the standard error of its log. */
export interface LogEstimate<T = Value> {
  value: T;
  logSe: T;
}

/** A value with its standard error, on the natural scale. */
export interface Estimate<T = Value> {
  value: T;
  se: T;
}

/** A stock's rates and sizes. With two sexes, the stock's own are those of its females. */
export interface LifeResult {
  naturalMortality: Named<AgeTable>;
  /** By move, or by parameter of a movement form. */
  movement?: Named<AgeTable>;
  maturity?: AgeTable;
  weight?: AgeTable;
  lengthAtAge?: AgeTable;
  lengthSd?: AgeTable;
  /** By year, age and bin, at mid-year. */
  transition?: Named<Value[][]>;
}

/** The part of a stock's result that belongs to one sex. */
export interface SexResult extends LifeResult {
  /** By region. */
  numbersAtAge: Named<AgeTable>;
  /** Of the males, computed as SSB is. */
  matureBiomass?: LogEstimate<Series>;
}

/** One value for the females, and one for the males. */
export interface BySex<T> {
  female: T;
  male: T;
}

/** One stock's estimates over the years. */
export interface StockResult extends LifeResult {
  /** By region, if the stock recruits in several. */
  recruitmentShares?: Named<LogEstimate<Series>>;
  /** If it spawns in several. */
  ssbByRegion?: Named<LogEstimate<Series>>;
  /** Of the recruits, if there are two sexes. */
  femaleShare?: Series;
  sexes?: BySex<SexResult>;
  ssb: LogEstimate<Series>;
  /** Numbers on 1 January times the stock's weights; modelled ones are those of that day. */
  totalBiomass: LogEstimate<Series>;
  recruitment: LogEstimate<Series>;
  /** What the curve and the covariates predict, before the year's deviation. */
  expectedRecruitment?: LogEstimate<Series>;
  /** With `biasAdjustment`: the share of the lognormal correction that each year takes. */
  biasAdjustment?: Series;
  /** By region. */
  numbersAtAge: Named<AgeTable>;
  /** As predicted from the year before, where numbers have deviations. */
  predictedNumbersAtAge?: Named<AgeTable>;
  ssbAtAge: AgeTable;
  /** By season and region: the share of the stock's fish that is there at the season's end, in the last year. */
  distribution?: Value[][];
  stockRecruit?: StockRecruitResult;
}

/** The curve without its covariate effects, in both its forms. */
export interface StockRecruitResult {
  parameters: Named<LogEstimate>;
  biologyYears: Period;
  unfishedSsbPerRecruit: LogEstimate;
  /** Absent if the stock cannot replace itself. */
  steepness?: Estimate;
  unfishedRecruitment?: LogEstimate;
  unfishedSsb?: LogEstimate;
  curve: { ssb: number[]; recruitment: LogEstimate<Series> };
  /** With effects: recruitment at the same SSBs, with each covariate term at its mean over the model's years. */
  meanCurve?: LogEstimate<Series>;
}

/** Those of one sex are scaled so that both sexes together add up to 1. */
export interface PredictedCompositions {
  predictedAgeComposition?: AgeTable;
  predictedLengthComposition?: Named<Value[]>;
  predictedAgeAtLength?: Named<Value[][]>;
}

/** By block, or under `walk`: the mean of its years, with errors. With two sexes each has its own. Release 0.1.0 gave none. */
export type BlockEstimates = Partial<
  Record<`block${"Selectivity" | "Retention"}${"" | "AtLength"}`, Named<Estimate<Value[]>>>
>;

/** How a source takes one sex, as means over the stocks. */
export interface SexSelection extends BlockEstimates {
  selectivity: AgeTable;
  selectivityAtLength?: Named<Value[]>;
  /** A fleet's. */
  fishingMortalityAtAge?: AgeTable;
  retention?: AgeTable;
  retentionAtLength?: Named<Value[]>;
}

/** The discards or the unsorted catch. */
export interface PartResult extends PredictedCompositions {
  /** The discards, in the units of their data, and what multiplies the sd of those. */
  predicted?: Series;
  sdScale?: Value;
  sexes?: BySex<PredictedCompositions>;
}

/** With discards. The dead catch is the true landings and the discards that die. */
export type Discarded<T> = Partial<Record<"discards" | "deadCatch", LogEstimate<T>>>;

/** How well one tagging program is fitted. */
export interface TagsResult {
  /** The sums over each release's fitted cells. */
  releases?: Named<{ observed: number; predicted: Value }>;
  /** By fleet. */
  reporting?: Named<Series>;
  /** For each fitted cell, in the order of the model's. */
  predictedRecaptures: Value[];
  /** Randomized quantile residuals, at the fitted random effects. */
  residuals: Value[];
}

/** With `retention`, a fleet's compositions are of its landings. Its selectivity is that of all that it catches. */
export interface SourceResult extends PredictedCompositions, BlockEstimates {
  selectivity: AgeTable;
  selectivityAtLength?: Named<Value[]>;
  weight?: AgeTable;
  /** What each observation's sd is multiplied by. */
  sdScale: Value;
  /** By year and by the source's own ages, as are the next two. */
  predictedNumbersAtAge?: AgeTable;
  /** The sd of the log of each cell that was observed. */
  numbersAtAgeSd?: AgeTable;
  /** Between the errors of those ages, unless they are independent. */
  ageCorrelation?: Value[][];
  sexes?: BySex<SexSelection & PredictedCompositions>;
}

/** One fleet's F and catch, and the predictions of its data. */
export interface FleetResult extends SourceResult {
  /** For a walk, each year's greatest F at age. */
  fishingMortality: LogEstimate<Series>;
  fishingMortalityAtAge: AgeTable;
  /** For a walk, by state: the marginal sd of its steps, and their correlations unless they are independent. */
  stepSd?: LogEstimate<Value[]>;
  stepCorrelation?: Value[][];
  /** The true catch in weight. Release 0.1.0 did not give it. */
  catch?: LogEstimate<Series>;
  landings?: LogEstimate<Series>;
  /** As reported: the true catch over the multiplier. */
  predictedCatch: Series;
  /** The same in numbers, if its data are. */
  predictedCatchInNumbers?: Series;
  catchMultiplier?: LogEstimate<Series>;
  /** The share of the catch that is landed; `null` where none is caught. */
  retention?: AgeTable;
  retentionAtLength?: Named<Value[]>;
  /** In weight, whatever the units of the data. */
  predictedDiscards?: Series;
  deadCatch?: Series;
  discards?: PartResult;
  unsorted?: PartResult;
}

/** One index's catchability, and the predictions of its data. */
export interface IndexResult extends SourceResult {
  /** With numbers at age, `catchabilityAtAge` is there in its place. The type stays that of release 0.1.0, which had no such index. */
  catchability: Series;
  catchabilityAtAge?: AgeTable;
  /** With errors: by year; or with numbers at age, by those ages and averaged over the years. Release 0.1.0 did not give it. */
  catchabilityEstimate?: LogEstimate<Value[]>;
  predictedIndex: Series;
}

/** What the model's years and projected ones both report. */
export interface TrajectoryResult {
  years: Range;
  ssb: LogEstimate<Series>;
  totalBiomass: LogEstimate<Series>;
  fbar: LogEstimate<Series>;
  /** The F of all fleets together, at the age where it is greatest. */
  fullF: LogEstimate<Series>;
  stocks: Named<StockResult>;
  regions: Named<{ fbar: LogEstimate<Series>; extraMortality?: Series }>;
  /** A centred covariate's states are less its `centre`. */
  covariates?: Named<{ years: Range; state: Estimate<Series>; centre?: Value; observationSd?: Series }>;
}

/** The equilibrium at one reference point. `T` is one value for the prevailing conditions, or a series for each year's. */
export interface PointResult<T> extends Discarded<T> {
  f: LogEstimate<T>;
  fbar: LogEstimate<T>;
  ssb: LogEstimate<T>;
  /** The true catch. With a catch multiplier, `reportedYield` is what would be reported of it. */
  yield: LogEstimate<T>;
  reportedYield?: LogEstimate<T>;
  stocks: Named<{
    ssb: LogEstimate<T>;
    recruitment: LogEstimate<T>;
    ssbPerRecruit: LogEstimate<T>;
    unfishedSsbPerRecruit: LogEstimate<T>;
  }>;
  fleets: Named<{ yield: LogEstimate<T>; reportedYield?: LogEstimate<T>; fbar: LogEstimate<T> } & Discarded<T>>;
  /** Where a stock spawns away from its home, each has the SSB that spawns there. */
  regions: Named<{ fbar: LogEstimate<T>; ssb?: LogEstimate<T> }>;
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
  averageYears: Named<Period>;
  recruitment: { use: string; years: Period | "annual" };
  /** With the per-recruit bias correction: by stock, age and region, what multiplies the fish that arrive there. */
  arrival?: Named<Value[][]>;
  spr: ReferencePointResult;
  msy?: ReferencePointResult;
  f01: ReferencePointResult;
  fMax: ReferencePointResult;
  /** Under the prevailing conditions, over the stocks by their weights. The yield is that of the `basis`. */
  perRecruit?: { f: number[]; spr: Value[]; yield: Value[] };
}

/** SSB and F of one year against the prevailing reference points. */
export interface Standing {
  ssbRatio?: LogEstimate;
  fRatio?: LogEstimate;
  /** Of the two log ratios. */
  correlation?: Value;
  kobe?: Kobe;
}

/** Its own F ratio is of full F, summed over all fleets and regions. Those of stocks and regions are of Fbar. */
export interface Status extends Standing {
  year: number;
  /** A stock's F is the Fbar of its home region, and a region's SSB that of the fish that spawn there. */
  stocks: Named<Standing>;
  regions: Named<Standing>;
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
  fleets: Named<
    {
      catch: LogEstimate<Series>;
      trueCatch?: LogEstimate<Series>;
      landings?: LogEstimate<Series>;
      fishingMortalityAtAge: AgeTable;
    } & Discarded<Series>
  >;
  /** Given where the SSB or the catch of the path differs from its median by more than a fifth. */
  median?: SimulatedMedians;
  averageYears: Named<Period>;
  /** Under each projected year's conditions. */
  referencePoints?: { spr?: ReferencePointResult; msy?: ReferencePointResult };
  status?: Statuses;
  givenStatus?: GivenStatus;
  /** With ICES's rule: the mature biomass on 1 January, which it compares with the trigger. */
  ssbAtStart?: Series;
  /** By stock, if it started from numbers that were divided by 1 + ρ. */
  mohnsRho?: Named<number>;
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
  regions?: Named<{ fbar: LogEstimate }>;
  ssb?: LogEstimate;
  /** Of simulated futures, where it differs from `ssb` by more than a fifth. */
  medianSsb?: Value;
  /** Against the prevailing SPR reference points, and those of MSY. */
  spr?: Standing & OptionRisks;
  msy?: Standing & OptionRisks;
  given?: GivenStanding & OptionRisks;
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
  projections?: Named<ProjectionResult>;
  catchOptions?: CatchOption[];
}

/** Something that a reader of the fit should know, in the model file's words. */
export interface Explanation {
  kind: "limit" | "uninformed" | "confounded" | "saddle" | "gradient" | "unfitted";
  /** Whether it is why the fit did not converge. */
  failure: boolean;
  /** By their paths, with the element in brackets. */
  parameters: string[];
  message: string;
  advice: string;
}

/** All that a fit reports, as plain JSON. This is what `result.json` holds. */
export interface Result extends TrajectoryResult, AdviceResult, Discarded<Series> {
  format: 1;
  /** How many rounds of corrections to the equations it has had. Release 0.1.0 wrote none. */
  revision?: number;
  name: string;
  ages: Range;
  lengths?: number[];
  converged: boolean;
  nll: number;
  aic: number;
  maxGradient: number;
  fixedEffects: number;
  randomEffects: number;
  /** In a REML fit: how many of the `randomEffects` are fixed effects that were integrated out. */
  reml?: { integrated: number };
  explanations?: Explanation[];
  /** What the fit did after its first search failed. */
  remedies?: Remedy[];
  warnings?: Fault[];
  jointNll: number;
  likelihood: Named<number>;
  start: Likelihood;
  parameters: Named<LogEstimate<Value | Value[]> | Estimate<Value | Value[]>>;
  /** The fitted catch of all fleets, as reported. Release 0.1.0 did not give it. */
  catch?: LogEstimate<Series>;
  fleets: Named<FleetResult>;
  indices: Named<IndexResult>;
  tags?: Named<TagsResult>;
  /** For each of their rows, in the order of the model's. */
  scannedTags?: Named<{ predictedRecaptures: Value[] }>;
}
