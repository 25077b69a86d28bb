// The totals over stocks and fleets that advice is given in.
import { dot, mean, type Real, sum, sumRows, times, type Vector } from "@wham-ts/autodiff";
import type { Model } from "@wham-ts/model";
import {
  type Basis,
  type CatchMeasure,
  type Conditions,
  fishingByFleet,
  quotasTaken,
  yieldsOf,
} from "@wham-ts/reference-points";
import type { Trajectory } from "../equations/assess.js";
import { fishIn } from "../equations/history.js";

/** Each fleet's mean F over the Fbar ages. */
export const fbarByFleet = (model: Model, conditions: Conditions): Vector =>
  fishingByFleet(conditions).map((row) => mean(model.fbarAges.map((age) => row[age - model.ages[0]])));
/** Fbar summed over the fleets of one region, or by default over all of them. */
export const fbarIn = (model: Model, conditions: Conditions, region?: number): Real =>
  sum(fbarByFleet(model, conditions).filter((_, f) => region === undefined || model.fleets[f].region === region));
/** The SSB of all the stocks together, in the year at position `y`. */
export const totalSsb = ({ histories }: Trajectory, y: number): Real => sum(histories.map((history) => history.ssb(y)));

/** The mature biomass of the spawners that are in their spawning regions on 1 January, at the weights of spawning. */
export const ssbAtStart = ({ histories }: Pick<Trajectory, "histories">, y: number): Real =>
  sum(
    fishIn(histories, y).map(
      ({ numbers, conditions: { home, spawningRegions = [home], spawns = true, maturity, weight } }) =>
        spawns
          ? dot(
              numbers.map((fish) => sum(spawningRegions.map((r) => fish[r]))),
              times(maturity, weight),
            )
          : 0,
    ),
  );

/** By fleet: what is truly caught, whatever is reported. By default it is the landings. */
export const catchesIn = ({ histories }: Trajectory, y: number, measure?: CatchMeasure): Vector =>
  sumRows(fishIn(histories, y).map(({ year, conditions, numbers }) => yieldsOf(year, conditions, numbers, measure)));

/** By fleet: what is reported, and so counts against a quota. By default it is the landings. */
export const reportedCatchesIn = (trajectory: Trajectory, y: number, basis?: Basis): Vector =>
  quotasTaken(trajectory.conditions[y], (measure) => catchesIn(trajectory, y, measure), basis);

/** The weight of a fleet's true catch that is landed. */
export function landingsIn({ biology: { scope }, histories }: Trajectory, f: number, y: number): Real {
  const { share, weight } = scope.model.fleets[f].landings ?? {};
  return sum(
    fishIn(histories, y).map(({ year, conditions, numbers }) => {
      const weights = weight ? scope.row(weight, y, "catchWeight") : conditions.catchWeight[f];
      return dot(
        year.catchAtAge(numbers, conditions.sorting?.landed)[f],
        share ? times(scope.row(share, y, "catchWeight"), weights) : weights,
      );
    }),
  );
}
