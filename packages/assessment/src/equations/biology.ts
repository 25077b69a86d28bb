import type { Matrix, Vector } from "@wham-ts/autodiff";
import type { Stock } from "@wham-ts/model";
import { extraMortalityOf, naturalMortalityOf } from "./mortality.js";
import { type Migration, migrationOf } from "./movement.js";
import type { Scope, Yearly } from "./scope.js";
import { type Sizes, sizesOf } from "./sizes.js";

export interface StockBiology extends Sizes {
  readonly stock: Stock;
  /** By region and age. */
  readonly naturalMortality: Yearly<Matrix>;
  readonly migration?: Migration;
}

/** All the rates that do not depend on fishing or on the numbers of fish. */
export interface Biology {
  readonly scope: Scope;
  readonly stocks: readonly StockBiology[];
  /** By region. */
  readonly extraMortality: Yearly<Vector>;
}

export function biologyOf(scope: Scope): Biology {
  const stocks = scope.model.stocks.map((stock) => {
    const sizes = sizesOf(scope, stock);
    return {
      ...sizes,
      stock,
      naturalMortality: naturalMortalityOf(scope, stock, sizes),
      migration: stock.movement && migrationOf(scope, stock.movement),
    };
  });
  return { scope, stocks, extraMortality: extraMortalityOf(scope) };
}
