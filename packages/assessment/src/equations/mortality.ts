import { type Matrix, mul, neg, pow, type Vector } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import type { NaturalMortality, Stock } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { naturalValue } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import type { Sizes } from "./sizes.js";
import { Rate } from "./varying.js";

/** Deviations are labelled by region only where there are several. */
export const inRegion = ({ model: { regions } }: Scope, r: number): { region?: string } =>
  regions.length > 1 ? { region: regions[r] } : {};

function rateByAge(scope: Scope, mortality: NaturalMortality, r: number, sizes: Sizes): Yearly<Vector> {
  const { pattern, byWeight } = mortality;
  const rate = new Rate(scope, mortality, { at: inRegion(scope, r) });
  if (!byWeight)
    return (y) =>
      membersOf(scope.model.ages).map((_, a) =>
        mul(rate.at(y, a), pattern ? scope.row(pattern, y, "naturalMortality")[a] : 1),
      );
  const power = neg(naturalValue(scope.context, byWeight.exponent));
  return (y) =>
    (byWeight.weight ? scope.row(byWeight.weight, y, "stockWeight") : sizes.weight(y, sizes.spawningTime(y))).map(
      (weight) => mul(rate.at(y), pow(weight, power)),
    );
}

/** By region and age. Outside the stock's range, where no fish is, it is that of its home. */
export function naturalMortalityOf(scope: Scope, { naturalMortality, home }: Stock, sizes: Sizes): Yearly<Matrix> {
  const rates = naturalMortality.map((each, r) => each && rateByAge(scope, each, r, sizes));
  return byYear((y) => {
    const rows = rates.map((rate) => rate?.(y));
    return rows.map((row) => row ?? rows[home] ?? []);
  });
}

/** By region. */
export function extraMortalityOf(scope: Scope): Yearly<Vector> {
  const rates = scope.model.extraMortality.map((varying) => varying && new Rate(scope, varying));
  return byYear((y) => rates.map((rate) => rate?.at(y) ?? 0));
}
