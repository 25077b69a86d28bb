import { dot, type Matrix, type Real, sum, sumRows, type Vector } from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { type Conditions, type FishedStock, fishingAt } from "./conditions.js";

/** The SSB and the yields that one recruit gives over its life. */
export interface PerRecruit {
  /** The spawning biomass per recruit, counting the recruits of both sexes. */
  readonly ssb: Real;
  /** The catch in weight per recruit, by fleet. */
  readonly yields: Vector;
}

/** What a catch means: the `landings`; the `dead` catch, which adds the discards that die; or the `total` that is caught. */
export type Basis = "landings" | "dead" | "total";
/** One of those, or all the `discards` alone. */
export type CatchMeasure = Basis | "discards";

/** Each fleet's catch in weight, from the numbers of one stock or sex. */
export function yieldsOf(
  year: StockYear,
  stock: FishedStock,
  numbers: Numbers,
  measure: CatchMeasure = "landings",
): Vector {
  const { sorting, catchWeight } = stock;
  const weighed = (rates: Matrix | undefined, weight: Matrix): Vector =>
    year.catchAtAge(numbers, rates).map((caught, f) => dot(caught, weight[f]));
  const landings = measure === "discards" ? catchWeight.map(() => 0) : weighed(sorting?.landed, catchWeight);
  if (!sorting || measure === "landings") return landings;
  const discards = weighed(measure === "dead" ? sorting.killed : sorting.discarded, stock.discardWeight ?? catchWeight);
  return sumRows([landings, discards]);
}

/** Each quantity is worked out only when it is read. */
export interface Equilibrium {
  ssbIn(region?: number): Real;
  catches(measure?: CatchMeasure): Vector;
}

/** For each stock, per recruit of both its sexes, under the conditions' own fishing. */
export function equilibria({ calendar, stocks }: Conditions): Equilibrium[] {
  const units = stocks.map((unit, s) => {
    const year = new StockYear(calendar, unit);
    return { unit, year, numbers: year.equilibrium(unit.arrival), stock: unit.stock ?? s };
  });
  return [...new Set(units.map(({ stock }) => stock))].map((stock) => {
    const sexes = units.filter((each) => each.stock === stock);
    const ssbIn: Equilibrium["ssbIn"] = (region) =>
      sum(sexes.map(({ unit, year, numbers }) => (unit.spawns === false ? 0 : year.spawningBiomass(numbers, region))));
    const catches: Equilibrium["catches"] = (measure) =>
      sumRows(sexes.map(({ unit, year, numbers }) => yieldsOf(year, unit, numbers, measure)));
    return { ssbIn, catches };
  });
}

/** Spawning biomass and yield per recruit of each stock, at a full F. The yield is by default the landings. */
export function perRecruit(conditions: Conditions, f: Real, basis?: Basis): PerRecruit[] {
  return equilibria(fishingAt(conditions)(f)).map(({ ssbIn, catches }) => ({ ssb: ssbIn(), yields: catches(basis) }));
}
