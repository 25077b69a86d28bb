// The totals over stocks and fleets that advice is given in.
import { dot, mean, type Real, sum, sumRows, times, type Vector } from "@wham-ts/autodiff";
import type { Model } from "@wham-ts/model";
import { asReported, type Conditions, fishingByFleet } from "@wham-ts/reference-points";
import type { Trajectory } from "../equations/assess.js";

/** Each fleet's mean F over the Fbar ages. */
export const fbarByFleet = (model: Model, conditions: Conditions): Vector =>
  fishingByFleet(conditions).map((row) => mean(model.fbarAges.map((age) => row[age - model.ages[0]])));
export const fbarIn = (model: Model, conditions: Conditions, region?: number): Real =>
  sum(fbarByFleet(model, conditions).filter((_, f) => region === undefined || model.fleets[f].region === region));
export const totalSsb = ({ histories }: Trajectory, y: number): Real => sum(histories.map((history) => history.ssb(y)));

/** By fleet: what is truly caught, whatever is reported. */
export const catchesIn = ({ conditions, histories }: Trajectory, y: number): Vector =>
  sumRows(
    histories.map(({ years, numbers }, s) => {
      const { catchWeight } = conditions[y].stocks[s];
      return years[y].catchAtAge(numbers[y]).map((caught, f) => dot(caught, catchWeight[f]));
    }),
  );

/** By fleet: what is reported, and so counts against a quota. */
export const reportedCatchesIn = (trajectory: Trajectory, y: number): Vector =>
  asReported(trajectory.conditions[y], catchesIn(trajectory, y));

/** The weight of a fleet's true catch that is landed. */
export function landingsIn({ biology: { scope }, conditions, histories }: Trajectory, f: number, y: number): Real {
  const { share, weight } = scope.model.fleets[f].landings ?? {};
  return sum(
    histories.map(({ years, numbers }, s) => {
      const weights = weight ? scope.row(weight, y, "catchWeight") : conditions[y].stocks[s].catchWeight[f];
      return dot(
        years[y].catchAtAge(numbers[y])[f],
        share ? times(scope.row(share, y, "catchWeight"), weights) : weights,
      );
    }),
  );
}
