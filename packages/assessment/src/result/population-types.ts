// What a result says of the population, the fleets and the indices.
import type { Period, Range } from "@wham-ts/model/lists";

/** A number in a result. It is `null` where there is none, since JSON has no NaN. */
export type Value = number | null;
/** By year. */
export type Series = Value[];
/** By year and age. */
export type AgeTable = Value[][];

/** A positive quantity, with the standard error of its log. */
export interface LogEstimate<T = Value> {
  value: T;
  /** The 95% interval is `value` × exp(±1.96 `logSe`). */
  logSe: T;
}

/** A value with its standard error, on the natural scale. */
export interface Estimate<T = Value> {
  value: T;
  se: T;
}

/** A stock's rates and sizes. With two sexes, the stock's own are those of its females. */
export interface LifeResult {
  /** By region. */
  naturalMortality: Record<string, AgeTable>;
  /** By move, or by parameter of a movement form. */
  movement?: Record<string, AgeTable>;
  maturity?: AgeTable;
  weight?: AgeTable;
  lengthAtAge?: AgeTable;
  lengthSd?: AgeTable;
  /** By year, age and bin, at mid-year. */
  transition?: Record<string, Value[][]>;
}

/** The part of a stock's result that belongs to one sex. */
export interface SexResult extends LifeResult {
  /** By region. */
  numbersAtAge: Record<string, AgeTable>;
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
  recruitmentShares?: Record<string, LogEstimate<Series>>;
  /** If it spawns in several. */
  ssbByRegion?: Record<string, LogEstimate<Series>>;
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
  numbersAtAge: Record<string, AgeTable>;
  /** As predicted from the year before, where numbers have deviations. */
  predictedNumbersAtAge?: Record<string, AgeTable>;
  ssbAtAge: AgeTable;
  /** By season and region: the share of the stock's fish that is there at the season's end, in the last year. */
  distribution?: Value[][];
  stockRecruit?: StockRecruitResult;
}

/** The curve without its covariate effects, in both its forms. */
export interface StockRecruitResult {
  parameters: Record<string, LogEstimate>;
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
  predictedLengthComposition?: Record<string, Value[]>;
  predictedAgeAtLength?: Record<string, Value[][]>;
}

/** By block, or under `walk`: the mean of its years, with errors. With two sexes each has its own. Release 0.1.0 gave none. */
export type BlockEstimates = Partial<
  Record<`block${"Selectivity" | "Retention"}${"" | "AtLength"}`, Record<string, Estimate<Value[]>>>
>;

/** How a source takes one sex, as means over the stocks. */
export interface SexSelection extends BlockEstimates {
  selectivity: AgeTable;
  selectivityAtLength?: Record<string, Value[]>;
  /** A fleet's. */
  fishingMortalityAtAge?: AgeTable;
  retention?: AgeTable;
  retentionAtLength?: Record<string, Value[]>;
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
  releases?: Record<string, { observed: number; predicted: Value }>;
  /** By fleet. */
  reporting?: Record<string, Series>;
  /** For each fitted cell, in the order of the model's. */
  predictedRecaptures: Value[];
  /** Randomized quantile residuals, at the fitted random effects. */
  residuals: Value[];
}

/** With `retention`, a fleet's compositions are of its landings. Its selectivity is that of all that it catches. */
export interface SourceResult extends PredictedCompositions, BlockEstimates {
  selectivity: AgeTable;
  selectivityAtLength?: Record<string, Value[]>;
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
  retentionAtLength?: Record<string, Value[]>;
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
  /** The first and the last. Every series has one value for each year between. */
  years: Range;
  /** Of all the stocks together. */
  ssb: LogEstimate<Series>;
  totalBiomass: LogEstimate<Series>;
  /** The mean F over `fbarAges`, summed over the fleets. */
  fbar: LogEstimate<Series>;
  /** The F of all fleets together, at the age where it is greatest. */
  fullF: LogEstimate<Series>;
  stocks: Record<string, StockResult>;
  regions: Record<string, { fbar: LogEstimate<Series>; extraMortality?: Series }>;
  /** A centred covariate's states are less its `centre`. */
  covariates?: Record<string, { years: Range; state: Estimate<Series>; centre?: Value; observationSd?: Series }>;
}
