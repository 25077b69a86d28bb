import type { Assessment, Value } from "@wham-ts/assessment";
import { recruitmentForecast } from "@wham-ts/assessment/advice";
import { cellSd, type Population, predictedIndex, predictedNumbers } from "@wham-ts/assessment/population";
import { log, mul } from "@wham-ts/autodiff";
import { estimate } from "@wham-ts/laplace";
import type { Model, PluginOptions } from "@wham-ts/model";
import {
  amountsOf,
  blocksOf,
  type Cell,
  endingIn,
  type Observation,
  recentred,
  type Source,
  withBlocks,
  withCarriedF,
  withObservations,
  withRowsTo,
  yearSeen,
} from "@wham-ts/model";
import { byName, membersOf, total } from "@wham-ts/model/lists";
import { type RunOptions, runAll } from "@wham-ts/runner";
import { blindFit } from "./blind-fit.js";
import { checkPeels, type RefitTask, refits, type Start } from "./refit.js";
import { type Failure, succeeded, valueOrFailure } from "./summary.js";

/** An index value predicted by a fit that did not see it. */
export interface Forecast {
  /** The name of the index. */
  index: string;
  /** The year that was forecast. */
  year: number;
  /** Of an index with numbers at age, each of which is forecast. */
  age?: number;
  /** The value that was withheld. */
  observed: number;
  /** The median of its likelihood. */
  predicted: number;
  /** The difference of their logs. */
  error: number;
  /** The mean absolute change of the log index, at that age, within the training years. `null` with fewer than two observations. */
  scale: Value;
  /** The error over the sd of the observation and of the forecast together: standard normal if the model is right. */
  quantileResidual: Value;
}

export interface Score {
  /** Below 1, the model predicts better than a random walk did in the training years. */
  mase: Value;
  terms: number;
}

/** How well a model forecasts index values that were withheld from it: overall, by index and by origin. */
export interface Hindcast extends Score {
  /** How many years each forecast lies beyond its training data. */
  horizon: number;
  /** By the last training year, from the latest. */
  origins: (({ converged: boolean; forecasts: Forecast[] } | Failure) & { origin: number })[];
  /** The score of each index alone, by its name. */
  indices: Record<string, Score>;
}

/** How many forecasts `hindcast` makes, and how far ahead. */
export interface HindcastOptions extends RunOptions {
  /** How many origins. By default 7. */
  readonly peels?: number;
  /** How many years ahead. By default 1. */
  readonly horizon?: number;
}

export function naiveScale(training: readonly Pick<Observation, "value">[]): Value {
  const changes = training.slice(1).map(({ value }, k) => Math.abs(Math.log(value / training[k].value)));
  return changes.length > 0 ? total(changes) / changes.length : null;
}

export function mase(forecasts: readonly Pick<Forecast, "error" | "scale">[]): Score {
  const scaled = forecasts.flatMap(({ error, scale }) => (scale ? [Math.abs(error) / scale] : []));
  return { mase: scaled.length > 0 ? total(scaled) / scaled.length : null, terms: scaled.length };
}

/** The model to the forecast year, with no data after the origin but the catches and discards, without which F is unknown. */
function blinded(start: Start, origin: number, horizon: number, options: PluginOptions): Model {
  const cut = endingIn(start.model, origin + horizon);
  const model = recentred(
    withObservations(cut, (observations, term) =>
      observations.filter(
        (each) => yearSeen(each) <= origin || /^fleets\..*\.(catch|discards|numbersAtAge)$/s.test(term),
      ),
    ),
  );
  const trained = origin - model.years[0] + 1;
  const known = new Set(
    [...model.fleets, ...model.indices].flatMap(blocksOf).flatMap((blocks) => blocks.slice(0, trained)),
  );
  const withKnownBlocks = <S extends Source>(source: S): S =>
    withBlocks(source, (blocks) => blocks.map((block) => (known.has(block) ? block : blocks[trained - 1])));
  const isAnnual = model.stocks.some(({ recruitment }) => recruitment.model === "annual");
  const recruitments = isAnnual
    ? blindFit(endingIn(model, origin), start, options).derive(({ histories }) =>
        histories.map((history) => history.numbers.map((_, y) => history.recruitment(y))),
      )
    : [];
  return {
    ...model,
    fleets: model.fleets.map(withKnownBlocks).map((fleet) => withCarriedF(fleet, model.years[0], origin)),
    indices: model.indices.map((index) => withRowsTo(withKnownBlocks(index), origin)),
    stocks: model.stocks.map((stock, s) =>
      stock.recruitment.model === "annual"
        ? { ...stock, recruitment: { ...stock.recruitment, forecast: recruitmentForecast(recruitments[s], origin) } }
        : stock,
    ),
  };
}

/** The log of what an index predicts for one of its observations, and the sd of that observation. */
function predictionOf({ biology: { scope }, indices }: Population, i: number, target: Observation) {
  const [sample, y] = [indices[i], target.year - scope.years[0]];
  const { numbersAtAge } = sample.source;
  if (!numbersAtAge)
    return { log: estimate(log(predictedIndex(sample, y))), sd: mul(target.sd ?? 1, sample.sdScale()) };
  const cell = target as Cell;
  const predicted = predictedNumbers(sample, y)[cell.age - scope.model.ages[0] - numbersAtAge.ages[0]];
  return { log: estimate(log(predicted)), sd: cellSd(scope, sample, cell, predicted) };
}

export const hindcastTask: RefitTask<
  { origin: number; horizon: number },
  { converged: boolean; forecasts: Forecast[] }
> = {
  name: "hindcast",
  prepare:
    (start, options) =>
    ({ origin, horizon }) => {
      const { indices, biasCorrection } = start.model;
      const year = origin + horizon;
      const blind = blindFit(blinded(start, origin, horizon, options), start, options);
      const targets = indices.map((index) => amountsOf(index).filter((each) => each.year === year));
      const predictions = blind.derive((population) =>
        targets.map((own, i) => own.map((target) => predictionOf(population, i, target))),
      );
      const forecasts = indices.flatMap((index, i) =>
        targets[i].flatMap(({ age, value: observed }, k): Forecast[] => {
          const training = amountsOf(index).filter((each) => each.year <= origin && each.age === age);
          const { value, se } = predictions[i][k].log;
          const { sd } = predictions[i][k];
          if (value === null || training.length === 0) return [];
          const centre = value - (biasCorrection.observation ? sd ** 2 / 2 : 0);
          const error = Math.log(observed) - centre;
          return [
            {
              index: index.name,
              year,
              ...(age !== undefined && { age }),
              observed,
              predicted: Math.exp(centre),
              error,
              scale: naiveScale(training),
              quantileResidual: se === null ? null : error / Math.hypot(sd, se),
            },
          ];
        }),
      );
      return { converged: blind.fit.converged, forecasts };
    },
};

/** Cross-validation: how well the model predicts index values that it has not seen. */
export async function hindcast(
  assessment: Assessment,
  { peels = 7, horizon = 1, ...options }: HindcastOptions = {},
): Promise<Hindcast> {
  const { model } = assessment;
  checkPeels(model, peels + horizon - 1, "The hindcast");
  const items = membersOf([0, peels - 1]).map((j) => ({ origin: model.years[1] - horizon - j, horizon }));
  const origins = (await runAll(refits(hindcastTask, assessment, items), options)).map((outcome, k) => ({
    origin: items[k].origin,
    ...valueOrFailure(outcome),
  }));
  const forecasts = origins.filter(succeeded).flatMap((each) => each.forecasts);
  return {
    horizon,
    ...mase(forecasts),
    indices: byName(model.indices, ({ name }) => mase(forecasts.filter(({ index }) => index === name))),
    origins,
  };
}
