import type { Assessment, Series } from "@wham-ts/assessment";
import { type Draft, fbarIn, type Trajectory, totalSsb } from "@wham-ts/assessment/population";
import { sum } from "@wham-ts/autodiff";
import { byName } from "@wham-ts/model/lists";
import type { Outcome } from "@wham-ts/runner";

/** The series by which refits are compared. */
export interface Trends {
  /** The SSB of all the stocks together. */
  ssb: Series;
  /** The mean F over `fbarAges`, summed over the fleets. */
  fbar: Series;
  /** The recruitment of all the stocks together. */
  recruitment: Series;
  /** Each stock's own series, by its name. */
  stocks: Record<string, { ssb: Series; recruitment: Series }>;
  /** Each region's own Fbar, by its name. */
  regions: Record<string, { fbar: Series }>;
}

export interface Verdict {
  converged: boolean;
  nll: number;
  aic: number;
  fixedEffects: number;
  randomEffects: number;
  maxGradient: number;
}

/** A refit that could not be made at all. */
export interface Failure {
  converged: false;
  failure: string;
}

/** From a year on, by its position. */
export function trendsOf(population: Trajectory, from = 0): Draft<Trends> {
  const { conditions, histories, biology } = population;
  const { model } = biology.scope;
  const yearly = <T>(f: (y: number) => T): T[] => conditions.slice(from).map((_, k) => f(from + k));
  return {
    ssb: yearly((y) => totalSsb(population, y)),
    fbar: yearly((y) => fbarIn(model, conditions[y])),
    recruitment: yearly((y) => sum(histories.map((history) => history.recruitment(y)))),
    stocks: byName(model.stocks, (_, s) => ({
      ssb: yearly((y) => histories[s].ssb(y)),
      recruitment: yearly((y) => histories[s].recruitment(y)),
    })),
    regions: Object.fromEntries(
      model.regions.map((name, r) => [name, { fbar: yearly((y) => fbarIn(model, conditions[y], r)) }]),
    ),
  };
}

export function verdictOf({ fit }: Assessment): Verdict {
  return {
    converged: fit.converged,
    nll: fit.nll,
    aic: fit.aic,
    fixedEffects: fit.fixed.length,
    randomEffects: fit.random.length,
    maxGradient: fit.maxGradient,
  };
}

export const valueOrFailure = <T>(outcome: Outcome<T>): T | Failure =>
  "value" in outcome ? outcome.value : { converged: false, failure: outcome.error };
/** Whether a refit gave a result and not a `failure`. It may still not have converged. */
export const succeeded = <T extends object>(refit: T): refit is Exclude<T, { failure: string }> =>
  !("failure" in refit);
