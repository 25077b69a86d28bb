import { currentValue, div, type Matrix, meanRows, type Real, scale, sumRows, type Vector } from "@wham-ts/autodiff";
import type { Calendar, StockConditions } from "@wham-ts/dynamics";

/** What becomes of the fish that are caught. Each is a rate by fleet (rows) and age. */
export interface Sorting {
  /** The rate at which fish are caught and kept. */
  readonly landed: Matrix;
  /** The rate at which fish are thrown back, dead or alive. */
  readonly discarded: Matrix;
  /** The discards that die. With the landed rate, it makes the F that kills. */
  readonly killed: Matrix;
}

/** A stock, or one of its sexes. */
export interface FishedStock extends StockConditions {
  /** Those with the same number are the sexes of one stock. What is given by stock follows the order of their first entries. */
  readonly stock?: number;
  /** False for males that do not count in SSB. */
  readonly spawns?: boolean;
  /** Of the landings, by fleet (rows) and age. */
  readonly catchWeight: Matrix;
  /** Without it, all that is caught is landed. */
  readonly sorting?: Sorting;
  /** By default `catchWeight`. */
  readonly discardWeight?: Matrix;
  /** The regions that it can be in. By default all. */
  readonly range?: readonly number[];
  /** By age (rows) and region: multiplies the fish that arrive there in an equilibrium, as a bias correction does. */
  readonly arrival?: Matrix;
}

/** The biology and the fishing of one year, or their averages. Only the pattern of the fishing matters, not its level. */
export interface Conditions {
  /** The regions, the seasons, and where and when each fleet fishes. */
  readonly calendar: Calendar;
  /** One entry for each stock, or for each sex of a stock that has two. */
  readonly stocks: readonly FishedStock[];
  /** By fleet, the true catch over that which is reported. By default 1. */
  readonly catchMultipliers?: Vector;
}

/** One stock and one fleet in one region, by age: the least that reference points need. */
export interface SimpleStock {
  /** M per year: one value for all ages, or one for each. */
  readonly naturalMortality: Real | Vector;
  /** The pattern of F by age, on any scale. The last age is a plus group. */
  readonly selectivity: Vector;
  /** The share of the fish that is mature, by age. */
  readonly maturity: Vector;
  /** The weight of one fish at spawning, by age. */
  readonly weight: Vector;
  /** The weight of one fish in the catch, by age. By default `weight`. */
  readonly catchWeight?: Vector;
  /** When it spawns, as a fraction of the year. By default 0. */
  readonly spawningTime?: number;
}

/** The conditions of one stock, fished by one fleet in one region all year. */
export function simpleConditions({
  naturalMortality: m,
  selectivity,
  maturity,
  weight,
  catchWeight = weight,
  spawningTime = 0,
}: SimpleStock): Conditions {
  const mortality = Array.isArray(m) ? m : selectivity.map(() => m as Real);
  return {
    calendar: { regions: 1, seasons: [1], fleets: [{ region: 0, seasons: [0] }] },
    stocks: [
      {
        home: 0,
        mortality: [mortality],
        fishing: [selectivity],
        spawningTime,
        maturity,
        weight,
        catchWeight: [catchWeight],
      },
    ],
  };
}

/** F by fleet (rows) and age. Where stocks or sexes differ in it, the mean over those that can be in the fleet's region. */
export function fishingByFleet({
  calendar,
  stocks,
}: {
  calendar: Calendar;
  stocks: readonly Pick<FishedStock, "fishing" | "range">[];
}): Matrix {
  return calendar.fleets.map(({ region }, f) => {
    const present = stocks.filter(({ range }) => range?.includes(region) ?? true);
    const rows = (present.length > 0 ? present : stocks).map(({ fishing }) => fishing[f]);
    return rows.every((row) => row === rows[0]) ? rows[0] : meanRows(rows);
  });
}

/** The position of the youngest age at which the F of all fleets together is greatest. */
export function peakAge(fishing: Matrix): number {
  const total = sumRows(fishing).map(currentValue);
  return total.reduce((peak, f, a) => (f > total[peak] ? a : peak), 0);
}

/** The F of all fleets together at the peak age. */
export function fullF(conditions: Conditions): Real {
  const fishing = fishingByFleet(conditions);
  return sumRows(fishing)[peakAge(fishing)];
}

/** The same conditions with the fishing of `source`, each fleet's rates by age being changed alike. */
export function withFishing(
  conditions: Conditions,
  source: Conditions,
  change: (rates: Vector, fleet: number) => Vector = (rates) => rates,
): Conditions {
  const changed = (rates: Matrix): Matrix => rates.map((row, f) => change(row, f));
  return {
    ...conditions,
    stocks: conditions.stocks.map((stock, s) => {
      const { fishing, sorting } = source.stocks[s];
      return {
        ...stock,
        fishing: changed(fishing),
        ...(sorting && {
          sorting: {
            landed: changed(sorting.landed),
            discarded: changed(sorting.discarded),
            killed: changed(sorting.killed),
          },
        }),
      };
    }),
  };
}

/** The same conditions with each fleet's F multiplied by its factor. */
export function withFleetFactors(conditions: Conditions, factors: Vector): Conditions {
  return withFishing(conditions, conditions, (rates, f) => scale(rates, factors[f]));
}

/** Gives the conditions at any full F, the fleets keeping their shares. */
export function fishingAt(conditions: Conditions): (f: Real) => Conditions {
  const perUnit = div(1, fullF(conditions));
  const pattern = withFleetFactors(
    conditions,
    conditions.calendar.fleets.map(() => perUnit),
  );
  return (f) =>
    withFleetFactors(
      pattern,
      conditions.calendar.fleets.map(() => f),
    );
}
