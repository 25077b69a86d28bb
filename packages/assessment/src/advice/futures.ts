// Projections with the future's process errors drawn, from the fit's estimates or from a draw of those.
import { currentValue, type Real, sum } from "@wham-ts/autodiff";
import { keyOf, type Label, Random, simulate, type Values } from "@wham-ts/laplace";
import type { Model, Scenario } from "@wham-ts/model";
import type { Population } from "../equations/assess.js";
import { type Projection, type ProjectionOptions, project } from "./projection.js";
import { fbarIn, reportedCatchesIn, totalSsb } from "./totals.js";

/** Each series is by projected year. */
export interface Future {
  /** The SSB of all the stocks together. */
  readonly ssb: number[];
  /** The mean F over `fbarAges`, summed over the fleets. */
  readonly fbar: number[];
  /** The recruitment of all the stocks together. */
  readonly recruitment: number[];
  /** As reported. */
  readonly catch: number[];
  /** By region, where there are several. */
  readonly regionFbar?: number[][];
  /** Whether the rule had no answer in some year, as when the stock could not give its catch. The future went on all the same. */
  readonly fellShort: boolean;
}

/** A projection's yearly values as plain numbers, for a simulation to collect. */
export function futureOf(model: Model, projection: Projection): Future {
  const { projected, conditions, histories, reason } = projection;
  // A stock that has been fished to nothing has no logs, and must still count as none.
  const of = (series: (y: number) => Real): number[] => projected.map((y) => currentValue(series(y)) || 0);
  return {
    ssb: of((y) => totalSsb(projection, y)),
    fbar: of((y) => fbarIn(model, conditions[y])),
    recruitment: of((y) => sum(histories.map((history) => history.recruitment(y)))),
    catch: of((y) => sum(reportedCatchesIn(projection, y))),
    regionFbar:
      model.regions.length > 1 ? model.regions.map((_, r) => of((y) => fbarIn(model, conditions[y], r))) : undefined,
    fellShort: reason !== undefined,
  };
}

/** One future of a scenario. `population` is in plain numbers, at these `values`, and any effect that is not among them is drawn. */
export function drawnProjection(
  population: Population,
  scenario: Scenario,
  values: Values,
  random: Random,
  settled?: ProjectionOptions["settled"],
): Projection {
  const processes = (label: Label): boolean => !values.has(keyOf(label));
  return simulate((context) => project(population, scenario, { context, goesOn: true, settled }), {
    random,
    values,
    processes,
  }).result;
}

/** Gives many futures of a scenario from one population, each from its own random numbers. */
export function futuresOf(population: Population, scenario: Scenario, values: Values): (random: Random) => Future {
  const draw = (random: Random, settled?: ProjectionOptions["settled"]): Projection =>
    drawnProjection(population, scenario, values, random, settled);
  // A year whose conditions are the same in two futures does not depend on the draws, so its F need not be solved for again.
  const [first, second] = ["first", "second"].map((name) => draw(new Random(name)));
  const settled = first.conditions.map((conditions, y) => {
    const isSteady =
      y >= population.conditions.length &&
      !first.reason &&
      JSON.stringify(conditions) === JSON.stringify(second.conditions[y]);
    return isSteady ? conditions : undefined;
  });
  return (random) => futureOf(population.biology.scope.model, draw(random, settled));
}
