// The slips that only a fit can show: an observation that it could not come near, and an F that no fishery has.
import type { Fault, Place } from "@wham-ts/formats";
import { type Fit, spreadOf } from "@wham-ts/laplace";
import { compositionsOf, type Model, type Sampled, type Source } from "@wham-ts/model";
import { settleFitWarnings } from "@wham-ts/model/documents";
import { describeRuns, rounded, total } from "@wham-ts/model/lists";
import { predictionOf } from "../result/compositions.js";
import type { Result, Series, SourceResult } from "../result/types.js";

type Fitted = Pick<Result, "fleets" | "indices" | "fbar">;

/**
 * How far counts: in standard deviations, and as a factor. Surveys often miss by more than their sampling error allows,
 * while a fit can nearly always match a catch.
 */
const FAR = { catch: { sds: 5, factor: 1.25 }, data: { sds: 6, factor: 5 }, cell: { sds: 7, factor: 100 } };
/** The sd of a normal over the median of its size. */
const MEDIAN_TO_SD = 1.48;
/** The share of a sample that is at other ages than the fit has it, and the least sample in which that means anything. */
const [FAR_SHARE, LEAST_SAMPLE] = [0.65, 30];
const MOST_FBAR = 3;

/** Fits stored by 0.1.0 do not know where their observations were written. */
function placeOf({ origin }: Model, key: string, year: number): Place {
  const { file, line, lines } = origin.places?.[key] ?? {};
  return { file, line: lines?.[year] ?? line, key };
}

const alsoIn = (years: readonly number[], worst: number): string =>
  years.length > 1 ? ` It is also far off in ${describeRuns(years.filter((year) => year !== worst))}.` : "";

function farTotals(
  model: Model,
  source: Pick<Source, "path" | "totals">,
  kind: keyof typeof FAR,
  predicted: Series,
  { sdScale }: Partial<Pick<SourceResult, "sdScale">>,
): Fault[] {
  const far = source.totals.flatMap(({ year, value, sd }) => {
    const fitted = predicted[year - model.years[0]] ?? Number.NaN;
    const miss = Math.abs(Math.log(value / fitted));
    const sds = miss / ((sd ?? 1) * (sdScale ?? 1));
    return Number.isFinite(sds) && sds > FAR[kind].sds && miss > Math.log(FAR[kind].factor)
      ? [{ year, value, fitted, sds }]
      : [];
  });
  if (far.length === 0) return [];
  const { year, value, fitted, sds } = far.reduce((a, b) => (b.sds > a.sds ? b : a));
  const years = far.map((each) => each.year);
  const message = `is ${rounded(value, 7)} in ${year}, but the fit has ${rounded(fitted)}, which is ${Math.round(sds)} standard deviations away.${alsoIn(years, year)} Check the value, its units and its cv; if they are right, the model does not suit them.`;
  return [{ ...placeOf(model, `${source.path}.${kind}`, year), message, name: "far-from-fit", years }];
}

function farAges(model: Model, sampled: Sampled, fitted: SourceResult): Fault[] {
  const far = sampled.data.observations.flatMap((observation) => {
    const { year, n, amounts } = observation;
    const expected = predictionOf({ years: model.years }, fitted, sampled, observation);
    // An age that known values leave out is not compared.
    const kept = [...amounts.keys()].filter((a) => expected[a] > 0);
    const seen = total(kept.map((a) => amounts[a]));
    const share = total(kept.map((a) => Math.abs(amounts[a] / seen - expected[a]))) / 2;
    return n >= LEAST_SAMPLE && share > FAR_SHARE ? [{ year, share }] : [];
  });
  if (far.length === 0) return [];
  const { year, share } = far.reduce((a, b) => (b.share > a.share ? b : a));
  const years = [...new Set(far.map((each) => each.year))];
  const message = `has ${Math.round(100 * share)}% of its fish in ${year} at other ages than the fit has them.${alsoIn(years, year)} Is a value mistyped, or are the ages shifted or reversed?`;
  return [{ ...placeOf(model, `${sampled.term}.data`, year), message, name: "far-from-fit", years }];
}

/** One cell that is far off raises the sd of its whole age, so it is judged by the spread of the others. */
function farCells(
  model: Model,
  { path, numbersAtAge }: Source,
  { predictedNumbersAtAge, numbersAtAgeSd }: SourceResult,
): Fault[] {
  const cells = (numbersAtAge?.observations ?? []).map(({ year, age, value }) => {
    const [y, k] = [year - model.years[0], age - model.ages[0] - (numbersAtAge?.ages[0] ?? 0)];
    const fitted = predictedNumbersAtAge?.[y][k] ?? Number.NaN;
    return { year, age, value, fitted, sds: Math.abs(Math.log(value / fitted)) / (numbersAtAgeSd?.[y][k] ?? 1) };
  });
  const usual = MEDIAN_TO_SD * (spreadOf(cells.map(({ sds }) => sds)).median ?? 1);
  const far = cells.filter(
    ({ value, fitted, sds }) =>
      sds > FAR.cell.sds * usual && Math.abs(Math.log(value / fitted)) > Math.log(FAR.cell.factor),
  );
  if (far.length === 0) return [];
  const { year, age, value, fitted } = far.reduce((a, b) => (b.sds > a.sds ? b : a));
  const years = [...new Set(far.map((each) => each.year))];
  const message = `is ${rounded(value, 7)} at age ${age} in ${year}, but the fit has ${rounded(fitted)}, which is far more than its other cells miss by.${alsoIn(years, year)} Check the value and its units; if they are right, consider extraSd or variance.`;
  return [{ ...placeOf(model, `${path}.numbersAtAge.data`, year), message, name: "far-from-fit", years }];
}

/** It is placed at the catch of the fleet that has the most of that F. */
function extremeF(model: Model, { fbar, fleets }: Fitted): Fault[] {
  const years = fbar.value.flatMap((f, y) => ((f ?? 0) > MOST_FBAR ? [model.years[0] + y] : []));
  if (years.length === 0) return [];
  const fIn = (series: Series, year: number): number => series[year - model.years[0]] ?? 0;
  const year = years.reduce((a, b) => (fIn(fbar.value, b) > fIn(fbar.value, a) ? b : a));
  const own = ({ name }: Source): number => fIn(fleets[name].fishingMortality.value, year);
  const { path, numbersAtAge } = model.fleets.reduce((a, b) => (own(b) > own(a) ? b : a));
  const message = `takes an Fbar of ${rounded(fIn(fbar.value, year))} in ${year}, which leaves almost no fish${years.length > 1 ? `, and Fbar is above ${MOST_FBAR} in ${describeRuns(years)}` : ""}. Check the catch and its units, and the weights.`;
  return [
    {
      ...placeOf(model, `${path}.${numbersAtAge ? "numbersAtAge.data" : "catch"}`, year),
      message,
      name: "extreme-f",
      years,
    },
  ];
}

/** Those that the model file does not acknowledge. Starting values, which have no findings and have not converged, give none. */
export function warningsOfFit(
  model: Model,
  { converged, findings }: Pick<Fit, "converged" | "findings">,
  result: Fitted,
): Fault[] {
  if (!converged && findings.length === 0) return [];
  const ofAges = (source: Source, own: SourceResult): Fault[] =>
    compositionsOf(source).flatMap((sampled) =>
      sampled.kind === "ageComposition" ? farAges(model, sampled, own) : [],
    );
  const found = [
    ...model.fleets.flatMap((fleet) => {
      const own = result.fleets[fleet.name];
      const discards = { path: `${fleet.path}.discards`, totals: fleet.discards?.totals ?? [] };
      return [
        ...farTotals(model, fleet, "catch", own.predictedCatchInNumbers ?? own.predictedCatch, own),
        ...farTotals(model, discards, "data", own.discards?.predicted ?? [], own.discards ?? {}),
        ...ofAges(fleet, own),
      ];
    }),
    ...model.indices.flatMap((index) => {
      const own = result.indices[index.name];
      return [...farTotals(model, index, "data", own.predictedIndex, own), ...ofAges(index, own)];
    }),
    ...model.fleets.flatMap((fleet) => farCells(model, fleet, result.fleets[fleet.name])),
    ...model.indices.flatMap((index) => farCells(model, index, result.indices[index.name])),
    ...extremeF(model, result),
  ];
  return settleFitWarnings(found, model.origin.settings.acknowledge).warnings;
}
