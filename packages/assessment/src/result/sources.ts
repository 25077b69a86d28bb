import { currentValue, div, meanRows, type Real, type Vector } from "@wham-ts/autodiff";
import type { CatchPart } from "@wham-ts/dynamics";
import { logEstimate } from "@wham-ts/laplace";
import { compositionsOf, type Fleet, gearOf, type Index, type Sex } from "@wham-ts/model";
import { fishingByFleet, peakAge } from "@wham-ts/reference-points";
import { catchesIn, landingsIn } from "../advice/totals.js";
import type { Population } from "../equations/assess.js";
import { cellSd, correlationsOf } from "../equations/numbers-at-age.js";
import { naturalValue } from "../equations/parameters.js";
import {
  predictedCatch,
  predictedCatchData,
  predictedDiscards,
  predictedIndex,
  predictedNumbers,
  type Sample,
} from "../equations/samples.js";
import { blockEstimates, meanOverYears } from "./block-means.js";
import { byCalendarYear, predictedCompositions } from "./compositions.js";
import type { Draft } from "./draft.js";
import type { BySex, FleetResult, IndexResult, PartResult, SexSelection, SourceResult } from "./types.js";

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
    stepSd: logEstimate(walk.states.map((_, k) => walking.steps.marginalSd(k))),
    stepCorrelation:
      rho === undefined ? undefined : matrixOf(walk.states, (k, l) => currentValue(rho) ** distance(k, l)),
  };
}

/** A walk's selectivity is each year's F at age over its greatest. */
function walkSelectivity(population: Population, f: number, sex?: Sex): Draft<Partial<SexSelection>> {
  const { fleets, fishing } = population;
  const walking = fishing.walks[f];
  if (!walking) return {};
  return {
    selectivity: meanOver(population, fleets[f], sex, (u, y) => {
      const rates = walking.atAge(y).map(currentValue);
      return fishing.selectivities
        .atAge(fleets[f].source, u, y)
        .map((share, a) => (currentValue(share) * rates[a]) / Math.max(...rates));
    }),
  };
}

/** Over the stocks and sexes that a source meets, or over those of one sex. */
function meanOver(
  { biology }: Population,
  sample: Sample,
  sex: Sex | undefined,
  row: (u: number, y: number) => Vector,
): Real[][] {
  const units = sample.units.filter((u) => !sex || biology.units[u].sex === sex);
  return biology.scope.years.map((_, y) => meanRows(units.map((u) => row(u, y).map(currentValue))));
}

/** Of one sex; or by age of both, and by length of the females. */
function selectionResult(population: Population, sample: Sample, sex?: Sex): Draft<SexSelection> {
  const { selectivities } = population.fishing;
  const { source } = sample;
  const atAge = (part: CatchPart) =>
    meanOver(population, sample, sex, (u, y) => selectivities.atAge(source, u, y, part));
  const atLength = (role: "selectivity" | "retention") =>
    byCalendarYear(population, (y) => {
      const curve = selectivities[role === "selectivity" ? "curve" : role](source, y, sex);
      return curve?.isByLength ? curve.values : undefined;
    });
  const selectivity = atAge("unsorted");
  return {
    selectivity,
    selectivityAtLength: atLength("selectivity"),
    ...blockEstimates(population, sample, sex),
    retention:
      source.retention &&
      atAge("landings").map((row, y) =>
        row.map((landed, a) => (selectivity[y][a] === 0 ? null : div(landed, selectivity[y][a]))),
      ),
    retentionAtLength: source.retention && atLength("retention"),
  };
}

const bySex = <T>({ biology }: Population, f: (sex: Sex) => T): BySex<T> | undefined =>
  biology.scope.model.sexes && { female: f("female"), male: f("male") };

function sourceResult(
  population: Population,
  sample: Sample,
  ofSex: (sex: Sex) => Draft<Partial<SexSelection>> = () => ({}),
): Draft<SourceResult> {
  const { units, scope } = population.biology;
  const isModelled = sample.units.some(
    (u) => !gearOf(sample.source, units[u].sex).weight && units[u].stock.weight.model !== "table",
  );
  return {
    ...selectionResult(population, sample),
    weight: isModelled ? scope.years.map((_, y) => sample.meanWeight(y)) : undefined,
    sdScale: sample.sdScale(),
    ...predictedCompositions(population, sample, "landings"),
    sexes: bySex(population, (sex) => ({
      ...selectionResult(population, sample, sex),
      ...ofSex(sex),
      ...predictedCompositions(population, sample, "landings", sex),
    })),
  };
}

function partResult(
  population: Population,
  sample: Sample,
  part: "discards" | "unsorted",
): Draft<PartResult> | undefined {
  const hasTotals = part === "discards" && (sample.source.discards?.totals.length ?? 0) > 0;
  const isSampled = compositionsOf(sample.source).some(
    (each) => each.part === part && each.data.observations.length > 0,
  );
  if (!hasTotals && !isSampled) return undefined;
  return {
    ...(hasTotals && {
      predicted: population.conditions.map((_, y) => predictedDiscards(sample, y)),
      sdScale: sample.part(part).sdScale(),
    }),
    ...predictedCompositions(population, sample, part),
    sexes: isSampled ? bySex(population, (sex) => predictedCompositions(population, sample, part, sex)) : undefined,
  };
}

export function fleetResult(population: Population, f: number): Draft<FleetResult> {
  const { conditions, fishing, fleets } = population;
  const sample = fleets[f];
  const { factor, source } = sample;
  const ofSex = (sex?: Sex) => ({
    ...walkSelectivity(population, f, sex),
    fishingMortalityAtAge: meanOver(population, sample, sex, (u, y) => conditions[y].stocks[u].fishing[f]),
  });
  return {
    fishingMortality: logEstimate(fishing.levels[f]),
    fishingMortalityAtAge: conditions.map((year) => fishingByFleet(year)[f]),
    predictedCatch: conditions.map((_, y) => predictedCatch(sample, y)),
    predictedCatchInNumbers: source.inNumbers && conditions.map((_, y) => predictedCatchData(sample, y)),
    catchMultiplier: factor && logEstimate(conditions.map((_, y) => factor.at(y))),
    catch: logEstimate(conditions.map((_, y) => sample.total(y, true))),
    landings: source.landings && logEstimate(conditions.map((_, y) => landingsIn(population, f, y))),
    ...(source.retention && {
      predictedDiscards: conditions.map((_, y) => sample.part("discards").total(y, true)),
      deadCatch: conditions.map((_, y) => catchesIn(population, y, "dead")[f]),
      discards: partResult(population, sample, "discards"),
      unsorted: partResult(population, sample, "unsorted"),
    }),
    ...sourceResult(population, sample, ofSex),
    ...numbersResult(population, sample),
    ...walkResult(population, f),
    ...walkSelectivity(population, f),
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
    catchabilityEstimate: logEstimate(ages ? meanOverYears(yearly((y) => ages.map((_, k) => q(y, k)))) : yearly(q)),
    ...sourceResult(population, sample),
    ...numbersResult(population, sample),
  };
}
