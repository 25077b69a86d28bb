import { dot, type Real, type Vector } from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { type Conditions, type FishedStock, fishingAt } from "./conditions.js";

export interface PerRecruit {
  readonly ssb: Real;
  /** By fleet. */
  readonly yields: Vector;
}

/** Each fleet's catch in weight. */
export const yieldsOf = (year: StockYear, { catchWeight }: FishedStock, numbers: Numbers): Vector =>
  year.catchAtAge(numbers).map((caught, f) => dot(caught, catchWeight[f]));

/** For each stock, under the conditions' own fishing. Each quantity is worked out only when it is read. */
export function equilibria({ calendar, stocks }: Conditions): PerRecruit[] {
  return stocks.map((stock) => {
    const year = new StockYear(calendar, stock);
    const numbers = year.equilibrium(stock.arrival);
    return {
      get ssb() {
        return year.spawningBiomass(numbers);
      },
      get yields() {
        return yieldsOf(year, stock, numbers);
      },
    };
  });
}

/** Spawning biomass and yield per recruit of each stock, at a full F. */
export function perRecruit(conditions: Conditions, f: Real): PerRecruit[] {
  return equilibria(fishingAt(conditions)(f)).map(({ ssb, yields }) => ({ ssb, yields }));
}
