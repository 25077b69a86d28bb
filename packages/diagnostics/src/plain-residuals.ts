import type { FleetResult, Result, SourceResult, Value } from "@wham-ts/assessment";
import { predictionOf } from "@wham-ts/assessment/population";
import {
  type CompositionObservation,
  compositionsOf,
  keptIn,
  type Model,
  type Observation,
  type Sampled,
  SEXES,
  type Sex,
  type Source,
  totalsTerm,
} from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";

/** One observation, or one category of a composition, beside the full fit's prediction of it. */
export interface PlainResidual {
  /** Its path in the likelihood. */
  readonly term: string;
  /** The year of the observation. */
  readonly year: number;
  /** The age, for data by age. */
  readonly age?: number;
  /** The lower edge of the bin, for lengths and for ages at length. */
  readonly length?: number;
  /** Of a composition that is by sex. The proportions and the n of a joint one are of both sexes together. */
  readonly sex?: Sex;
  /** Set if the row is part of a joint composition of both sexes. */
  readonly sexes?: "joint";
  /** The value in the data; for a composition, the proportion. */
  readonly observed: number;
  /** The fit's value on the same scale. */
  readonly predicted: Value;
  /** The difference of the logs for totals, numbers at age and weights, bias correction included; otherwise the plain difference. */
  readonly residual: Value;
  /** The residual over its sd. For a composition that is the multinomial's, whatever the likelihood. */
  readonly standardized: Value;
  /** Of a total's or a weight's log, or of a covariate. */
  readonly sd?: Value;
  /** The size of a composition's sample. */
  readonly n?: number;
}

const finite = (x: number): Value => (Number.isFinite(x) ? x : null);

function onLogScale({ biasCorrection }: Model, observed: number, predicted: Value, sd: number) {
  const residual = Math.log(observed / (predicted ?? Number.NaN)) + (biasCorrection.observation ? sd ** 2 / 2 : 0);
  return { observed, predicted, sd, residual: finite(residual), standardized: finite(residual / sd) };
}

function ofComposition(
  model: Model,
  result: Result,
  fitted: SourceResult,
  sampled: Sampled,
  observation: CompositionObservation,
): PlainResidual[] {
  const { years, ages, lengths = [] } = result;
  const { year, length, sex, n, amounts } = observation;
  const { term, kind } = sampled;
  const proportions = predictionOf(result, fitted, sampled, observation);
  const count = amounts.length / (sex === "joint" ? 2 : 1);
  // An age that the model can have none of takes no part.
  const kept = keptIn(model, sampled, year - years[0], sex, count).filter(
    (k) => kind !== "ageComposition" || proportions[k] !== 0,
  );
  const keptShare = total(kept.map((k) => amounts[k]));
  return kept.map((k) => {
    const [observed, p] = [amounts[k] / keptShare || 0, proportions[k] ?? Number.NaN];
    const category = {
      ...(kind === "lengthComposition" ? { length: lengths[k % count] } : { length, age: ages[0] + (k % count) }),
      ...(sex && (sex === "joint" ? { sex: SEXES[Math.floor(k / count)], sexes: sex } : { sex })),
    };
    return {
      term,
      year,
      ...category,
      n,
      observed,
      predicted: finite(p),
      residual: finite(observed - p),
      standardized: finite((observed - p) / Math.sqrt((p * (1 - p)) / n)),
    };
  });
}

function ofSource(
  model: Model,
  result: Result,
  source: Source,
  fitted: SourceResult & Pick<FleetResult, "discards">,
  predicted: readonly Value[],
): PlainResidual[] {
  const [firstYear, firstAge] = [model.years[0], model.ages[0]];
  const { numbersAtAge } = source;
  const ofTotals = (
    term: string,
    totals: readonly Observation[] = [],
    series: readonly Value[] = [],
    sdScale?: Value,
  ) =>
    totals.map(({ year, value, sd }) => ({
      term,
      year,
      ...onLogScale(model, value, series[year - firstYear], (sd ?? 1) * (sdScale ?? 1)),
    }));
  return [
    ...ofTotals(totalsTerm(source), source.totals, predicted, fitted.sdScale),
    ...ofTotals(
      `${source.path}.discards`,
      source.discards?.totals,
      fitted.discards?.predicted,
      fitted.discards?.sdScale,
    ),
    ...(numbersAtAge?.observations ?? []).map(({ year, age, value }) => {
      const cell = (table?: Value[][]): Value =>
        table?.[year - firstYear][age - firstAge - (numbersAtAge?.ages[0] ?? 0)] ?? null;
      return {
        term: `${source.path}.numbersAtAge`,
        year,
        age,
        ...onLogScale(model, value, cell(fitted.predictedNumbersAtAge), cell(fitted.numbersAtAgeSd) ?? 1),
      };
    }),
    ...compositionsOf(source).flatMap((sampled) =>
      sampled.data.observations.flatMap((each) => ofComposition(model, result, fitted, sampled, each)),
    ),
    ...source.observedWeight.map(({ year, age = 0, value, sd }) => ({
      term: `${source.path}.observedWeight`,
      year,
      age,
      ...onLogScale(model, value, fitted.weight?.[year - firstYear][age - firstAge] ?? null, sd ?? 1),
    })),
  ];
}

/** Observed against predicted. With random effects these are correlated and too small, so judge a model by `residuals`. */
export function plainResiduals({ model, result }: { readonly model: Model; readonly result: Result }): PlainResidual[] {
  const covariates = model.covariates.flatMap(({ name, process, observations }) => {
    const fitted = result.covariates?.[name];
    if (!fitted || process.kind === "known") return [];
    return observations.map(({ year, value, sd: given }) => {
      const j = year - fitted.years[0];
      const [predicted, sd] = [fitted.state.value[j], fitted.observationSd?.[j] ?? given];
      const residual = value - (predicted ?? Number.NaN);
      return {
        term: `covariates.${name}.observations`,
        year,
        observed: value,
        predicted,
        sd,
        residual: finite(residual),
        standardized: finite(residual / (sd ?? Number.NaN)),
      };
    });
  });
  return [
    ...model.fleets.flatMap((fleet) => {
      const fitted = result.fleets[fleet.name];
      return ofSource(model, result, fleet, fitted, fitted.predictedCatchInNumbers ?? fitted.predictedCatch);
    }),
    ...model.indices.flatMap((index) =>
      ofSource(model, result, index, result.indices[index.name], result.indices[index.name].predictedIndex),
    ),
    ...covariates,
  ];
}
