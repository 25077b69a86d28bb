import {
  column,
  currentValue,
  dot,
  type Matrix,
  normalize,
  type Real,
  sum,
  sumRows,
  times,
  type Vector,
} from "@wham-ts/autodiff";
import { estimate, logEstimate } from "@wham-ts/laplace";
import { byName, mapValues, membersOf, total } from "@wham-ts/model/lists";
import { fullF } from "@wham-ts/reference-points";
import { fbarIn, totalSsb } from "../advice/totals.js";
import type { Trajectory } from "../equations/assess.js";
import type { View } from "../equations/conditions.js";
import { fishIn } from "../equations/history.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { LifeResult, SexResult, StockResult, TrajectoryResult } from "./types.js";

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

/** The positions of a stock's females, and of any males. */
const unitsOf = ({ biology }: Trajectory, s: number): number[] =>
  [...biology.units.keys()].filter((u) => biology.units[u].s === s);

function biomassOf(trajectory: Trajectory, s: number, y: number): Real {
  const { biology, histories } = trajectory;
  return sum(
    unitsOf(trajectory, s).map((u, x) => {
      const [{ stock, weight }, { numbers, conditions }] = [biology.units[u], histories[s].states[y].sexes[x]];
      return dot(numbers.map(sum), stock.weight.model === "table" ? conditions.weight : weight(y, 0));
    }),
  );
}

function movementOf(trajectory: Trajectory, span: Span, u: number): Draft<LifeResult["movement"]> {
  const { stock, migration } = trajectory.biology.units[u];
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
  const { sexes } = histories[s].states[y];
  return seasons.map((length, t) =>
    normalize(
      regions.map((_, r) =>
        currentValue(
          sum(
            sexes.flatMap(({ year, numbers }) =>
              year.numbersAt(numbers, total(seasons.slice(0, t)) + length * (1 - 1e-6), r),
            ),
          ),
        ),
      ),
    ),
  );
}

/** A record by the names of some regions. */
const byRegion = <T>({ biology }: Trajectory, has: (r: number) => boolean, f: (r: number) => T): Record<string, T> =>
  Object.fromEntries(biology.scope.model.regions.flatMap((name, r) => (has(r) ? [[name, f(r)]] : [])));

function lifeResult(trajectory: Trajectory, span: Span, u: number): Draft<LifeResult> {
  const { biology, conditions } = trajectory;
  const { stock, naturalMortality, ageLength } = biology.units[u];
  const table = (f: (y: number) => Vector) => tableOver(trajectory, span, f);
  return {
    naturalMortality: byRegion(
      trajectory,
      (r) => stock.range.includes(r),
      (r) => table((y) => span.view(y)("naturalMortality", naturalMortality)[r]),
    ),
    movement: movementOf(trajectory, span, u),
    maturity: stock.maturity.model === "table" ? undefined : table((y) => conditions[y].stocks[u].maturity),
    weight: stock.weight.model === "table" ? undefined : table((y) => conditions[y].stocks[u].weight),
    lengthAtAge: ageLength && table(ageLength.lengths.onJanuary1),
    lengthSd: ageLength && table((y) => ageLength.sd(y, 0)),
  };
}

function sexResult(trajectory: Trajectory, span: Span, u: number): Draft<SexResult> {
  const { stock, sex } = trajectory.biology.units[u];
  const fish = (y: number) => fishIn(trajectory.histories, y)[u];
  return {
    numbersAtAge: byRegion(
      trajectory,
      (r) => stock.presence[r].length > 0,
      (r) => tableOver(trajectory, span, (y) => column(fish(y).numbers, r)),
    ),
    ...lifeResult(trajectory, span, u),
    matureBiomass:
      sex === "male"
        ? logEstimate(over(trajectory, span, (y) => fish(y).year.spawningBiomass(fish(y).numbers)))
        : undefined,
  };
}

function stockResult(trajectory: Trajectory, span: Span, s: number): Draft<StockResult> {
  const { conditions, histories } = trajectory;
  const history = histories[s];
  const { stock, states } = history;
  const { recruitShares = [], spawningRegions = [] } = stock;
  const series = (f: (y: number) => Real | null) => logEstimate(over(trajectory, span, f));
  const tables = (has: (r: number) => boolean, numbers: readonly Matrix[]) =>
    byRegion(trajectory, has, (r) => tableOver(trajectory, span, (y) => column(numbers[y], r)));
  const [females, males] = unitsOf(trajectory, s);
  return {
    ssb: series((y) => history.ssb(y)),
    totalBiomass: series((y) => biomassOf(trajectory, s, y)),
    recruitment: series((y) => history.recruitment(y)),
    expectedRecruitment:
      stock.recruitment.model === "random" ? series((y) => (y > 0 ? states[y].predictedRecruits : null)) : undefined,
    numbersAtAge: tables((r) => stock.presence[r].length > 0, history.numbers),
    predictedNumbersAtAge: unlessEmpty(
      tables((r) => history.groups.some(({ region }) => region === r), history.predicted),
    ),
    ssbAtAge: tableOver(trajectory, span, (y) =>
      sumRows(
        states[y].sexes
          .filter((fish) => fish.conditions.spawns !== false)
          .map(({ year, numbers, conditions: { maturity, weight } }) =>
            times(year.atSpawning(numbers), times(maturity, weight)),
          ),
      ),
    ),
    distribution: stock.movement && distributionOf(trajectory, s, conditions.length - 1),
    ...lifeResult(trajectory, span, s),
    recruitmentShares:
      recruitShares.filter(Boolean).length > 1
        ? byRegion(
            trajectory,
            (r) => recruitShares[r] !== null,
            (r) => series((y) => conditions[y].stocks[s].recruitShares?.[r] ?? null),
          )
        : undefined,
    ssbByRegion:
      spawningRegions.length > 1
        ? byRegion(
            trajectory,
            (r) => spawningRegions.includes(r),
            (r) => series((y) => history.ssb(y, r)),
          )
        : undefined,
    femaleShare: stock.femaleShare && over(trajectory, span, (y) => conditions[y].stocks[s].sexShare ?? null),
    sexes: stock.femaleShare && {
      female: sexResult(trajectory, span, females),
      male: sexResult(trajectory, span, males),
    },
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
