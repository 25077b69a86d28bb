// A projection follows the path with no new random deviations. Each age is then at its median, but a sum of
// medians is not the median of the sum, and a stock–recruit curve compounds the gap. Where that matters, this finds it.

import { currentValue, dot, scale, sum, sumRows, times, type Vector } from "@wham-ts/autodiff";
import { evaluate, logEstimate, Random, spreadOf, type Values } from "@wham-ts/laplace";
import type { Model, PluginOptions, Scenario } from "@wham-ts/model";
import { membersOf, total } from "@wham-ts/model/lists";
import { type Future, futuresOf } from "../advice/futures.js";
import type { Projection } from "../advice/projection.js";
import type { Population } from "../equations/assess.js";
import { fishIn } from "../equations/history.js";
import { modelFunction } from "../equations/model-function.js";
import type { Draft } from "./draft.js";
import type { LogEstimate, Series, SimulatedMedians } from "./types.js";

const FUTURES = 200;
/** The medians are given where they differ from the path by more than this share. */
const NOTABLE = 0.2;
/** Futures are drawn where the approximate gap in the logs is above this, which is short of a notable one. */
const SUSPECT = 0.14;

/** What the gap is estimated from, by projected year. */
export interface Scatter {
  /** By stock or sex, and by age. */
  numbers: LogEstimate<Series>;
  /** The spawners and the catch: the share of each that those numbers make, and the sum with those shares. */
  sums: { shares: number[]; whole: LogEstimate }[];
}

/** With what `settleAdvice` needs in order to judge the gap to the medians. It removes that. */
export type Scattered<T> = T & { scatter?: Scatter[] };

export function scatterOf({ projected, histories }: Projection): Draft<Scatter[]> {
  return projected.map((y) => {
    const fish = fishIn(histories, y);
    const stocks = fish.map(({ conditions }) => conditions);
    const numbers = fish.flatMap((each) => each.numbers.map(sum));
    const weighted = (weights: Vector): Draft<Scatter["sums"][number]> => {
      const fixed = weights.map(currentValue);
      const amounts = fixed.map((weight, k) => weight * currentValue(numbers[k]));
      return { shares: amounts.map((amount) => amount / total(amounts) || 0), whole: logEstimate(dot(fixed, numbers)) };
    };
    const spawning = stocks.flatMap(({ maturity, weight, spawns = true }) =>
      scale(times(maturity, weight), Number(spawns)),
    );
    const caught = stocks.flatMap(({ fishing, sorting, catchWeight }) =>
      sumRows((sorting?.landed ?? fishing).map((row, f) => times(row, catchWeight[f]))),
    );
    return { numbers: logEstimate(numbers), sums: [weighted(spawning), weighted(caught)] };
  });
}

/** To second order, the mean log of a sum exceeds the log of the path by half the variance that summing takes away. */
function gapOf({ numbers, sums }: Scatter): number {
  const gaps = sums.map(
    ({ shares, whole }) =>
      total(shares.map((share, k) => share * (numbers.logSe[k] ?? 0) ** 2)) - (whole.logSe ?? 0) ** 2,
  );
  return Math.max(...gaps) / 2;
}

function isSuspect(hasCurve: boolean, { continued }: Scenario, scatter: readonly Scatter[]): boolean {
  // Through a curve or a walk, each generation inherits some of the gaps of those before it.
  const inherited = hasCurve ? 0.2 : 0;
  // Mortality that goes on varying acts through its exponential, which the gap does not see.
  const varies = continued.some((input) => input.endsWith("Mortality"));
  const gaps = scatter.map((year) => gapOf(year) + (varies ? (year.sums[0].whole.logSe ?? 0) ** 2 : 0));
  return gaps.some((gap, k) => gap + inherited * total(gaps.slice(0, k)) > SUSPECT);
}

const isNotable = (path: Series, medians: Series): boolean =>
  path.some(
    (value, k) => value !== null && Math.max(value, medians[k] ?? 0) > (1 + NOTABLE) * Math.min(value, medians[k] ?? 0),
  );

/** Gives the medians of a scenario's futures if any of these series of its path is far from its own. */
export type MedianFinder = (
  scenario: Scenario,
  scatter: readonly Scatter[],
  path: Partial<Record<"ssb" | "catch", Series>>,
) => SimulatedMedians | undefined;

export function medianFinder(model: Model, options: PluginOptions, values: Values): MedianFinder {
  const hasCurve = model.stocks.some(
    ({ recruitment }) => recruitment.model === "random" && recruitment.curve?.form !== "mean",
  );
  let population: Population | undefined;
  return (scenario, scatter, path) => {
    if (!isSuspect(hasCurve, scenario, scatter)) return undefined;
    population ??= evaluate(modelFunction(model, { ...options, observations: false }), values);
    const draw = futuresOf(population, scenario, values);
    // These are the first futures of stochastic projections with their default seed.
    const futures = membersOf([1, FUTURES]).map((k) => draw(new Random(1).stream(k)));
    const of = (series: (future: Future) => number[]): Series =>
      scenario.fishing.map((_, k) => spreadOf(futures.map((future) => series(future)[k])).median);
    const [ssb, caught] = [of((future) => future.ssb), of((future) => future.catch)];
    if (!isNotable(path.ssb ?? [], ssb) && !isNotable(path.catch ?? [], caught)) return undefined;
    return {
      futures: FUTURES,
      ssb,
      catch: caught,
      fbar: of(({ fbar }) => fbar),
      recruitment: of(({ recruitment }) => recruitment),
    };
  };
}
