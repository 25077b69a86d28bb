import { currentValue, meanRows, normalize, type Vector } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import type { CompositionKind } from "@wham-ts/model";
import { fishingByFleet } from "@wham-ts/reference-points";
import type { Population } from "../equations/assess.js";
import { keptIn } from "../equations/observations.js";
import { predictedCatch, predictedIndex, type Sample } from "../equations/samples.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { FleetResult, IndexResult, SourceResult } from "./types.js";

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
    ...sourceResult(population, fleets[f]),
  };
}

export function indexResult(population: Population, i: number): Draft<IndexResult> {
  const sample = population.indices[i];
  return {
    catchability: population.conditions.map((_, y) => sample.factor?.at(y) ?? 1),
    predictedIndex: population.conditions.map((_, y) => predictedIndex(sample, y)),
    ...sourceResult(population, sample),
  };
}
