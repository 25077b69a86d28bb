import { column, currentValue, dot, normalize, type Real, sum, times, type Vector } from "@wham-ts/autodiff";
import { estimate, logEstimate } from "@wham-ts/laplace";
import { byName, mapValues, membersOf, total } from "@wham-ts/model/lists";
import { fullF } from "@wham-ts/reference-points";
import { fbarIn, totalSsb } from "../advice/totals.js";
import type { Trajectory } from "../equations/assess.js";
import type { View } from "../equations/conditions.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { StockResult, TrajectoryResult } from "./types.js";

/** The years that are reported, and what each input was in them. Years that a projection did not reach are `null`. */
export interface Span {
  readonly years: readonly number[];
  view(y: number): View;
}

export function over<T>({ conditions }: Trajectory, { years }: Span, f: (y: number) => T): (T | null)[] {
  return years.map((y) => (y < conditions.length ? f(y) : null));
}

export function tableOver(trajectory: Trajectory, span: Span, f: (y: number) => Vector): (Real | null)[][] {
  return over(trajectory, span, f).map((row) => [
    ...(row ?? membersOf(trajectory.biology.scope.model.ages).map(() => null)),
  ]);
}

function biomassOf({ biology, conditions, histories }: Trajectory, s: number, y: number): Real {
  const { stock, weight } = biology.stocks[s];
  return dot(
    histories[s].numbers[y].map(sum),
    stock.weight.model === "table" ? conditions[y].stocks[s].weight : weight(y, 0),
  );
}

function movementOf(trajectory: Trajectory, span: Span, s: number): Draft<StockResult["movement"]> {
  const { stock, migration } = trajectory.biology.stocks[s];
  if (!stock.movement || !migration) return undefined;
  const ages = membersOf(trajectory.biology.scope.model.ages);
  return {
    ...byName(stock.movement.moves, ({ from, to, seasons: [first] }) =>
      tableOver(trajectory, span, (y) =>
        span
          .view(y)("movement", migration.matrices)
          .map((bySeason) => bySeason[first]?.[from][to] ?? 0),
      ),
    ),
    ...mapValues(migration.rates, (rate) =>
      tableOver(trajectory, span, (y) => span.view(y)("movement", (each) => ages.map((_, a) => rate.at(each, a)))),
    ),
  };
}

function distributionOf({ biology, histories }: Trajectory, s: number, y: number): Vector[] {
  const { seasons, regions } = biology.scope.model;
  const { years, numbers } = histories[s];
  return seasons.map((length, t) =>
    normalize(
      regions.map((_, r) =>
        currentValue(sum(years[y].numbersAt(numbers[y], total(seasons.slice(0, t)) + length * (1 - 1e-6), r))),
      ),
    ),
  );
}

function stockResult(trajectory: Trajectory, span: Span, s: number): Draft<StockResult> {
  const { biology, conditions, histories } = trajectory;
  const { model } = biology.scope;
  const [history, { stock, naturalMortality, ageLength }] = [histories[s], biology.stocks[s]];
  const table = (f: (y: number) => Vector) => tableOver(trajectory, span, f);
  const byRegion = (has: (r: number) => boolean, f: (y: number, r: number) => Vector) =>
    Object.fromEntries(model.regions.flatMap((name, r) => (has(r) ? [[name, table((y) => f(y, r))]] : [])));
  const isRandom = stock.recruitment.model === "random";
  return {
    ssb: logEstimate(over(trajectory, span, (y) => history.ssb(y))),
    totalBiomass: logEstimate(over(trajectory, span, (y) => biomassOf(trajectory, s, y))),
    recruitment: logEstimate(over(trajectory, span, (y) => history.recruitment(y))),
    expectedRecruitment: isRandom
      ? logEstimate(over(trajectory, span, (y) => (y > 0 ? history.predicted[y][0][stock.home] : null)))
      : undefined,
    numbersAtAge: byRegion(
      (r) => stock.presence[r].length > 0,
      (y, r) => column(history.numbers[y], r),
    ),
    predictedNumbersAtAge: unlessEmpty(
      byRegion(
        (r) => history.groups.some(({ region }) => region === r),
        (y, r) => column(history.predicted[y], r),
      ),
    ),
    naturalMortality: byRegion(
      (r) => stock.range.includes(r),
      (y, r) => span.view(y)("naturalMortality", naturalMortality)[r],
    ),
    ssbAtAge: table((y) => {
      const { maturity, weight } = conditions[y].stocks[s];
      return times(history.years[y].atSpawning(history.numbers[y]), times(maturity, weight));
    }),
    movement: movementOf(trajectory, span, s),
    distribution: stock.movement && distributionOf(trajectory, s, conditions.length - 1),
    maturity: stock.maturity.model === "table" ? undefined : table((y) => conditions[y].stocks[s].maturity),
    weight: stock.weight.model === "table" ? undefined : table((y) => conditions[y].stocks[s].weight),
    lengthAtAge: ageLength && table(ageLength.lengths.onJanuary1),
    lengthSd: ageLength && table((y) => ageLength.sd(y, 0)),
  };
}

export function trajectoryResult(trajectory: Trajectory, span: Span): Draft<TrajectoryResult> {
  const { biology, conditions, histories, covariates } = trajectory;
  const { model, years } = biology.scope;
  const series = (f: (y: number) => Real) => logEstimate(over(trajectory, span, f));
  const regions = model.regions.map((name, r) => {
    const extraMortality = model.extraMortality[r]
      ? over(trajectory, span, (y) => span.view(y)("extraMortality", biology.extraMortality)[r])
      : undefined;
    return [name, { fbar: series((y) => fbarIn(model, conditions[y], r)), extraMortality }];
  });
  return {
    years: [years[span.years[0]], years[span.years[span.years.length - 1]]],
    ssb: series((y) => totalSsb(trajectory, y)),
    totalBiomass: series((y) => sum(histories.map((_, s) => biomassOf(trajectory, s, y)))),
    fbar: series((y) => fbarIn(model, conditions[y])),
    fullF: series((y) => fullF(conditions[y])),
    stocks: byName(model.stocks, (_, s) => stockResult(trajectory, span, s)),
    regions: Object.fromEntries(regions),
    covariates: unlessEmpty(
      mapValues(covariates, ({ years: range, states }, name) => ({
        years: range,
        state: estimate(states),
        centre: model.covariates.find((each) => each.name === name)?.centre?.value,
      })),
    ),
  };
}
