import { currentValue, meanRows, normalize, type Real, type Vector } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import type { CompositionKind, Fleet, Index } from "@wham-ts/model";
import { fishingByFleet, peakAge } from "@wham-ts/reference-points";
import { landingsIn } from "../advice/totals.js";
import type { Population } from "../equations/assess.js";
import { cellSd, correlationsOf } from "../equations/numbers-at-age.js";
import { keptIn } from "../equations/observations.js";
import { naturalValue } from "../equations/parameters.js";
import { predictedCatch, predictedIndex, predictedNumbers, type Sample } from "../equations/samples.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { FleetResult, IndexResult, SourceResult } from "./types.js";

const matrixOf = (items: readonly unknown[], cell: (a: number, b: number) => Real): Real[][] =>
  items.map((_, a) => items.map((_other, b) => cell(a, b)));

function numbersResult(
  { biology: { scope } }: Population,
  sample: Sample<Fleet | Index>,
): Draft<Partial<SourceResult>> {
  const { model, years, context } = scope;
  const data = sample.source.numbersAtAge;
  if (!data) return {};
  const predicted = years.map((_, y) => predictedNumbers(sample, y).map(currentValue));
  const sds: (Real | null)[][] = years.map(() => data.ages.map(() => null));
  for (const cell of data.observations) {
    const [y, k] = [cell.year - years[0], cell.age - model.ages[0] - data.ages[0]];
    sds[y][k] = cellSd(scope, sample, cell, predicted[y][k]);
  }
  return {
    predictedNumbersAtAge: predicted,
    numbersAtAgeSd: sds,
    ageCorrelation: (data.rho ?? data.cholesky) && matrixOf(data.ages, correlationsOf(context, data).between),
  };
}

function walkResult({ biology, fishing, conditions }: Population, f: number): Draft<Partial<FleetResult>> {
  const [{ walk }, walking] = [biology.scope.model.fleets[f], fishing.walks[f]];
  if (!walk || !walking) return {};
  const peaks = conditions.map((_, y) => peakAge([walking.atAge(y)]));
  const rho = walk.rho && naturalValue(biology.scope.context, walk.rho);
  const distance = (k: number, l: number): number => (walk.correlation === "ar1" ? Math.abs(k - l) : Number(k !== l));
  return {
    fishingMortality: logEstimate(conditions.map((year, y) => fishingByFleet(year)[f][peaks[y]])),
    selectivity: peaks.map((peak, y) =>
      walking.atAge(y).map((each) => currentValue(each) / currentValue(walking.atAge(y)[peak])),
    ),
    stepSd: logEstimate(walk.states.map((_, k) => walking.steps.marginalSd(k))),
    stepCorrelation:
      rho === undefined ? undefined : matrixOf(walk.states, (k, l) => currentValue(rho) ** distance(k, l)),
  };
}

function sourceResult({ biology, fishing: { selectivities } }: Population, sample: Sample): Draft<SourceResult> {
  const { model, years } = biology.scope;
  const { source } = sample;
  const byCalendarYear = <T>(f: (y: number) => T, has: (y: number) => boolean = () => true) =>
    unlessEmpty(Object.fromEntries(years.flatMap((year, y) => (has(y) ? [[year, f(y)]] : []))));
  const inUse = (kind: CompositionKind): boolean => (source[kind]?.observations.length ?? 0) > 0;
  const proportions = (kind: CompositionKind, y: number, amounts: Vector): Vector => {
    const kept = keptIn(selectivities, source, kind, y);
    return normalize(
      amounts.map((amount, k) => (kept.length === amounts.length || kept.includes(k) ? currentValue(amount) : 0)),
    );
  };
  const isModelled = !source.weight && sample.stocks.some((s) => model.stocks[s].weight.model !== "table");
  const bins = biology.stocks.find(({ ageLength }) => ageLength)?.ageLength?.bins.lowerEdges ?? [];
  return {
    selectivity: years.map((_, y) =>
      meanRows(sample.stocks.map((s) => selectivities.atAge(source, s, y).map(currentValue))),
    ),
    selectivityAtLength: byCalendarYear(
      (y) => selectivities.curve(source, y).values,
      (y) => selectivities.curve(source, y).isByLength,
    ),
    weight: isModelled ? years.map((_, y) => sample.meanWeight(y)) : undefined,
    sdScale: sample.sdScale(),
    predictedAgeComposition: inUse("ageComposition")
      ? years.map((_, y) => proportions("ageComposition", y, sample.ages(y, source.ageComposition?.inBiomass ?? false)))
      : undefined,
    predictedLengthComposition: byCalendarYear(
      (y) => proportions("lengthComposition", y, sample.lengths(y)),
      () => inUse("lengthComposition"),
    ),
    predictedAgeAtLength: byCalendarYear(
      (y) => bins.map((_, l) => proportions("ageAtLength", y, sample.agesAtLength(y, l, currentValue))),
      () => inUse("ageAtLength"),
    ),
  };
}

export function fleetResult(population: Population, f: number): Draft<FleetResult> {
  const { conditions, fishing, fleets } = population;
  const { factor } = fleets[f];
  return {
    fishingMortality: logEstimate(fishing.levels[f]),
    fishingMortalityAtAge: conditions.map((year) => fishingByFleet(year)[f]),
    predictedCatch: conditions.map((_, y) => predictedCatch(fleets[f], y)),
    catchMultiplier: factor && logEstimate(conditions.map((_, y) => factor.at(y))),
    catch: logEstimate(conditions.map((_, y) => fleets[f].total(y, true))),
    landings: fleets[f].source.landings && logEstimate(conditions.map((_, y) => landingsIn(population, f, y))),
    ...sourceResult(population, fleets[f]),
    ...numbersResult(population, fleets[f]),
    ...walkResult(population, f),
  };
}

export function indexResult(population: Population, i: number): Draft<IndexResult> {
  const sample = population.indices[i];
  const ages = sample.source.numbersAtAge?.ages;
  const yearly = <T>(f: (y: number) => T): T[] => population.conditions.map((_, y) => f(y));
  const q = (y: number, k = 0): Real => sample.factor?.at(y, k) ?? 1;
  return {
    predictedIndex: population.conditions.map((_, y) => predictedIndex(sample, y)),
    ...((ages
      ? { catchabilityAtAge: yearly((y) => ages.map((_, k) => q(y, k))) }
      : { catchability: yearly(q) }) as Draft<Pick<IndexResult, "catchability">>),
    ...sourceResult(population, sample),
    ...numbersResult(population, sample),
  };
}
