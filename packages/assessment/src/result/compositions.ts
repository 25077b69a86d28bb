// The compositions that a fit predicts, in every year.
import { currentValue, normalize, type Vector } from "@wham-ts/autodiff";
import type { CatchPart } from "@wham-ts/dynamics";
import {
  type CompositionKind,
  type CompositionObservation,
  compositionsOf,
  keptIn,
  type Sampled,
  SEXES,
  type Sex,
} from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";
import type { Population } from "../equations/assess.js";
import type { Sample } from "../equations/samples.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { FleetResult, PredictedCompositions, Result, SourceResult } from "./types.js";

/** A record by calendar year, of the years that have one. */
export const byCalendarYear = <T>(
  { biology }: Population,
  f: (y: number) => T | undefined,
): Record<string, T> | undefined =>
  unlessEmpty(
    Object.fromEntries(biology.scope.years.map((year, y) => [year, f(y)]).filter(([, each]) => each !== undefined)),
  );

/** Of the kinds that a part has data of. Those of one sex are scaled so that both together add up to 1. */
export function predictedCompositions(
  population: Population,
  sample: Sample,
  part: CatchPart,
  sex?: Sex,
): Draft<PredictedCompositions> {
  const { scope, stocks } = population.biology;
  const tables = compositionsOf(sample.source).filter(
    (each) => each.part === part && each.data.observations.length > 0,
  );
  const proportions = (kind: CompositionKind): ((y: number, bin?: number) => Vector) | undefined => {
    const sampled = tables.find((each) => each.kind === kind);
    return (
      sampled &&
      ((y, bin) => {
        const amounts = sample.part(part).composition(kind, y, { sex: sex && "joint", bin, seen: currentValue });
        const count = amounts.length / (sex ? 2 : 1);
        const kept = keptIn(scope.model, sampled, y, sex && "joint", count);
        const all = normalize(
          amounts.map((amount, k) => (kept.length === amounts.length || kept.includes(k) ? currentValue(amount) : 0)),
        );
        return sex === "male" ? all.slice(count) : all.slice(0, count);
      })
    );
  };
  const [ages, lengths, agesAtLength] = [
    proportions("ageComposition"),
    proportions("lengthComposition"),
    proportions("ageAtLength"),
  ];
  const bins = stocks.find(({ ageLength }) => ageLength)?.ageLength?.bins.lowerEdges ?? [];
  return {
    predictedAgeComposition: ages && scope.years.map((_, y) => ages(y)),
    predictedLengthComposition: lengths && byCalendarYear(population, lengths),
    predictedAgeAtLength: agesAtLength && byCalendarYear(population, (y) => bins.map((_, l) => agesAtLength(y, l))),
  };
}

/** What a result predicts for one observed composition: proportions over its categories, with 0 for those that take no part. */
export function predictionOf(
  { years, lengths = [] }: Pick<Result, "years" | "lengths">,
  fitted: SourceResult & Pick<FleetResult, "discards" | "unsorted">,
  { part, kind }: Sampled,
  { year, length, sex }: CompositionObservation,
): number[] {
  const own = part === "landings" ? fitted : fitted[part];
  const tables = sex
    ? SEXES.filter((each) => sex === "joint" || sex === each).map((each) => own?.sexes?.[each])
    : [own];
  const amounts = tables
    .flatMap(
      (table) =>
        ({
          ageComposition: () => table?.predictedAgeComposition?.[year - years[0]],
          lengthComposition: () => table?.predictedLengthComposition?.[year],
          ageAtLength: () => table?.predictedAgeAtLength?.[year][lengths.indexOf(length ?? 0)],
        })[kind]() ?? [],
    )
    .map((amount) => amount ?? Number.NaN);
  return sex && sex !== "joint" ? amounts.map((amount) => amount / total(amounts)) : amounts;
}
