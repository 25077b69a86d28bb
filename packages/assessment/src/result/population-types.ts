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
  /** The estimate, on the natural scale. */
  value: T;
  /** The 95% interval is `value` × exp(±1.96 `logSe`). */
  logSe: T;
}

/** A value with its standard error, on the natural scale. */
export interface Estimate<T = Value> {
  /** The estimate. */
  value: T;
  /** The 95% interval is `value` ± 1.96 `se`. */
  se: T;
}

/** A stock's rates and sizes. With two sexes, the stock's own are those of its females. */
export interface LifeResult {
  /** By region. */
  naturalMortality: Record<string, AgeTable>;
  /** By move, or by parameter of a movement form. */
  movement?: Record<string, AgeTable>;
  /** The share that is mature, if that is modelled and not given as a table. */
  maturity?: AgeTable;
  /** The weight of a spawner, if that is modelled and not given as a table. */
  weight?: AgeTable;
  /** With growth: the mean length on 1 January. */
  lengthAtAge?: AgeTable;
  /** With growth: the sd of length on 1 January. */
  lengthSd?: AgeTable;
  /** With growth: the share of each age that is in each length bin at mid-year, by calendar year, age and bin. */
  transition?: Record<string, Value[][]>;
}

/** The part of a stock's result that belongs to one sex. */
export interface SexResult extends LifeResult {
  /** By region. */
  numbersAtAge: Record<string, AgeTable>;
  /** For the males: their mature biomass, computed as SSB is. */
  matureBiomass?: LogEstimate<Series>;
}

/** One value for the females, and one for the males. */
export interface BySex<T> {
  /** The females' value. */
  female: T;
  /** The males' value. */
  male: T;
}

/** One stock's estimates over the years. */
export interface StockResult extends LifeResult {
  /** By region, if the stock recruits in several. */
  recruitmentShares?: Record<string, LogEstimate<Series>>;
  /** The SSB in each region, if the stock spawns in several. */
  ssbByRegion?: Record<string, LogEstimate<Series>>;
  /** The share of the recruits that are female, if there are two sexes. */
  femaleShare?: Series;
  /** With two sexes: the numbers, rates and sizes of each. */
  sexes?: BySex<SexResult>;
  /** The spawning stock biomass, at the time of spawning. */
  ssb: LogEstimate<Series>;
  /** Numbers on 1 January times the stock's weights; modelled ones are those of that day. */
  totalBiomass: LogEstimate<Series>;
  /** The numbers that enter at the first age, over all regions and both sexes. */
  recruitment: LogEstimate<Series>;
  /** What the curve and the covariates predict, before the year's deviation. */
  expectedRecruitment?: LogEstimate<Series>;
  /** With `biasAdjustment`: the share of the lognormal correction that each year takes. */
  biasAdjustment?: Series;
  /** By region. */
  numbersAtAge: Record<string, AgeTable>;
  /** As predicted from the year before, where numbers have deviations. */
  predictedNumbersAtAge?: Record<string, AgeTable>;
  /** Each age's part of the SSB. */
  ssbAtAge: AgeTable;
  /** By season and region: the share of the stock's fish that is there at the season's end, in the last year. */
  distribution?: Value[][];
  /** The stock–recruit curve, if the stock has one that depends on SSB. */
  stockRecruit?: StockRecruitResult;
}

/** The curve without its covariate effects, in both its forms. */
export interface StockRecruitResult {
  /** By name, such as `alpha` and `beta`. */
  parameters: Record<string, LogEstimate>;
  /** The years whose mean M, maturity and weights give the unfished SSB per recruit. */
  biologyYears: Period;
  /** The SSB that one recruit gives over its life with no fishing, φ₀. */
  unfishedSsbPerRecruit: LogEstimate;
  /** Absent if the stock cannot replace itself. */
  steepness?: Estimate;
  /** The recruitment at which the stock would settle with no fishing, R₀. It is absent when `steepness` is. */
  unfishedRecruitment?: LogEstimate;
  /** R₀ × φ₀. It is absent when `steepness` is. */
  unfishedSsb?: LogEstimate;
  /** Points to draw the curve through, from near 0 to just beyond the greatest SSB. */
  curve: { ssb: number[]; recruitment: LogEstimate<Series> };
  /** With effects: recruitment at the same SSBs, with each covariate term at its mean over the model's years. */
  meanCurve?: LogEstimate<Series>;
}

/** Those of one sex are scaled so that both sexes together add up to 1. */
export interface PredictedCompositions {
  /** Proportions by year and age, if there are age compositions to fit. */
  predictedAgeComposition?: AgeTable;
  /** Proportions by calendar year and then by bin, if there are length compositions to fit. */
  predictedLengthComposition?: Record<string, Value[]>;
  /** Proportions by calendar year, bin and age, if there are ages at length to fit. */
  predictedAgeAtLength?: Record<string, Value[][]>;
}

/** By block, or under `walk`: the mean of its years, with errors. With two sexes each has its own. Release 0.1.0 gave none. */
export type BlockEstimates = Partial<
  Record<`block${"Selectivity" | "Retention"}${"" | "AtLength"}`, Record<string, Estimate<Value[]>>>
>;

/** How a source takes one sex, as means over the stocks. */
export interface SexSelection extends BlockEstimates {
  /** The selectivity by year and age. */
  selectivity: AgeTable;
  /** By calendar year and then by bin, for the years whose curve is by length. */
  selectivityAtLength?: Record<string, Value[]>;
  /** For a fleet: its F on this sex, by year and age. */
  fishingMortalityAtAge?: AgeTable;
  /** The share of the catch that is landed, by year and age; `null` where none is caught. */
  retention?: AgeTable;
  /** The same by calendar year and then by bin, for the years whose curve is by length. */
  retentionAtLength?: Record<string, Value[]>;
}

/** The discards or the unsorted catch. */
export interface PartResult extends PredictedCompositions {
  /** The total discards by year, in the units of their data. */
  predicted?: Series;
  /** What the sd of each observation of the discards is multiplied by. */
  sdScale?: Value;
  /** With two sexes: the predicted compositions of each. */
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
  /** The selectivity by year and age, as a mean over the stocks and sexes that the source meets. */
  selectivity: AgeTable;
  /** By calendar year and then by bin, for the years whose curve is by length. With two sexes it is the females'. */
  selectivityAtLength?: Record<string, Value[]>;
  /** The mean weight of the fish that the source takes, by year and age, if weights are modelled. */
  weight?: AgeTable;
  /** What each observation's sd is multiplied by. */
  sdScale: Value;
  /** With numbers at age: their predictions, by year and by the source's own ages. */
  predictedNumbersAtAge?: AgeTable;
  /** The sd of the log of each cell that was observed. */
  numbersAtAgeSd?: AgeTable;
  /** The correlations between the errors of the source's ages, unless they are independent. */
  ageCorrelation?: Value[][];
  /** With two sexes: how the source takes each, and the predicted compositions of each. */
  sexes?: BySex<SexSelection & PredictedCompositions>;
}

/** One fleet's F and catch, and the predictions of its data. */
export interface FleetResult extends SourceResult {
  /** The fully selected F by year. For a walk, it is each year's greatest F at age. */
  fishingMortality: LogEstimate<Series>;
  /** The fleet's F by year and age. */
  fishingMortalityAtAge: AgeTable;
  /** For a walk, by state: the marginal sd of its steps. */
  stepSd?: LogEstimate<Value[]>;
  /** For a walk whose steps are not independent: the correlation between the steps of each two states. */
  stepCorrelation?: Value[][];
  /** The true catch in weight. Release 0.1.0 did not give it. */
  catch?: LogEstimate<Series>;
  /** The landed weight, if the fleet has `landings`. */
  landings?: LogEstimate<Series>;
  /** As reported: the true catch over the multiplier. */
  predictedCatch: Series;
  /** The same in numbers, if its data are. */
  predictedCatchInNumbers?: Series;
  /** The true catch over the reported one, if the fleet has a multiplier. */
  catchMultiplier?: LogEstimate<Series>;
  /** The share of the catch that is landed; `null` where none is caught. */
  retention?: AgeTable;
  /** The share that is landed, by calendar year and then by bin, for the years whose curve is by length. */
  retentionAtLength?: Record<string, Value[]>;
  /** With retention: the weight that is discarded, whatever the units of the data. */
  predictedDiscards?: Series;
  /** With retention: the weight of the true landings and of the discards that die. */
  deadCatch?: Series;
  /** The predictions of the data on discards, if there are any. */
  discards?: PartResult;
  /** The predictions of the samples that were taken before the catch was sorted, if there are any. */
  unsorted?: PartResult;
}

/** One index's catchability, and the predictions of its data. */
export interface IndexResult extends SourceResult {
  /** With numbers at age, `catchabilityAtAge` is there in its place. The type stays that of release 0.1.0, which had no such index. */
  catchability: Series;
  /** With numbers at age: the catchability by year and by the index's own ages. */
  catchabilityAtAge?: AgeTable;
  /** With errors: by year; or with numbers at age, by those ages and averaged over the years. Release 0.1.0 did not give it. */
  catchabilityEstimate?: LogEstimate<Value[]>;
  /** In the units of the index, for every year of the model. */
  predictedIndex: Series;
}

/** What the model's years and projected ones both report. */
export interface TrajectoryResult {
  /** The first and the last. Every series has one value for each year between. */
  years: Range;
  /** Of all the stocks together. */
  ssb: LogEstimate<Series>;
  /** The biomass of all ages and stocks on 1 January. */
  totalBiomass: LogEstimate<Series>;
  /** The mean F over `fbarAges`, summed over the fleets. */
  fbar: LogEstimate<Series>;
  /** The F of all fleets together, at the age where it is greatest. */
  fullF: LogEstimate<Series>;
  /** Each stock's estimates, by its name. */
  stocks: Record<string, StockResult>;
  /** By region: the Fbar of its fleets, and any extra mortality there. */
  regions: Record<string, { fbar: LogEstimate<Series>; extraMortality?: Series }>;
  /** A centred covariate's states are less its `centre`. */
  covariates?: Record<string, { years: Range; state: Estimate<Series>; centre?: Value; observationSd?: Series }>;
}
