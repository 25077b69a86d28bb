import { type Matrix, normalize, type Real, type Vector } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import { type Stock, type Unit, unitsOf } from "@wham-ts/model";
import { extraMortalityOf, naturalMortalityOf } from "./mortality.js";
import { type Migration, migrationOf } from "./movement.js";
import type { Scope, Yearly } from "./scope.js";
import { type Sizes, sizesOf } from "./sizes.js";
import { Rate } from "./varying.js";

/** Of one sex of a stock. */
export interface StockBiology extends Sizes, Unit {
  /** By region and age. */
  readonly naturalMortality: Yearly<Matrix>;
  readonly migration?: Migration;
  /** By region, if the recruits are shared among several. */
  readonly recruitShares?: Yearly<Vector>;
  /** Of the recruits, if there are two sexes. */
  readonly femaleShare?: Yearly<Real>;
}

/** All the rates that do not depend on fishing or on the numbers of fish. */
export interface Biology {
  readonly scope: Scope;
  /** With two sexes, those of the females. */
  readonly stocks: readonly StockBiology[];
  /** Those, and then any males. */
  readonly units: readonly StockBiology[];
  /** By region. */
  readonly extraMortality: Yearly<Vector>;
}

function sharesOf(
  scope: Scope,
  { recruitShares, femaleShare }: Stock,
): Pick<StockBiology, "recruitShares" | "femaleShare"> {
  const relative = recruitShares?.map((share) => share && new Rate(scope, share));
  const females = femaleShare && new Rate(scope, femaleShare);
  return {
    recruitShares: relative && byYear((y) => normalize(relative.map((share) => share?.at(y) ?? 0))),
    femaleShare: females && ((y) => females.at(y)),
  };
}

export function biologyOf(scope: Scope): Biology {
  const units = unitsOf(scope.model).map((unit) => {
    const { stock, sex } = unit;
    const own = { ...scope, sex };
    const sizes = sizesOf(own, stock);
    return {
      ...sizes,
      ...unit,
      naturalMortality: naturalMortalityOf(own, stock, sizes),
      migration: stock.movement && migrationOf(own, stock.movement),
      ...sharesOf(scope, stock),
    };
  });
  return { scope, units, stocks: units.slice(0, scope.model.stocks.length), extraMortality: extraMortalityOf(scope) };
}
