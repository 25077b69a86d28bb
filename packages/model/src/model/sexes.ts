// The sexes of stocks, and the gear that meets each.
import type { ByYear } from "./along.js";
import type { Specification } from "./model.js";
import type { Gear, Sex, Source } from "./sources.js";
import type { Stock } from "./stock.js";

/** One sex of one stock. With one sex it is the stock, and counts as female. */
export interface Unit {
  /** The stock's position. */
  readonly s: number;
  /** `female` in a model with one sex. */
  readonly sex: Sex;
  /** With the growth, weight, maturity and M of this sex. */
  readonly stock: Stock;
}

/** The females of every stock, and then any males. So a stock's females have the position of the stock. */
export function unitsOf({ stocks, sexes }: Pick<Specification, "stocks" | "sexes">): Unit[] {
  const females = stocks.map((stock, s): Unit => ({ s, sex: "female", stock }));
  return sexes
    ? [...females, ...stocks.map((stock, s): Unit => ({ s, sex: "male", stock: { ...stock, ...stock.male } }))]
    : females;
}

/** The gear as one sex meets it. Males meet the females' unless they have their own. */
export const gearOf = (source: Gear & Pick<Source, "male">, sex: Sex): Gear =>
  (sex === "male" && source.male) || source;
export const gearsOf = (source: Source): Gear[] => (source.male ? [source, source.male] : [source]);

/** Each list of blocks by year that a source has: of selectivity and of retention, for each sex. */
export const blocksOf = (source: Source): ByYear<string>[] =>
  gearsOf(source).flatMap(({ selectivity, retention }) => (retention ? [selectivity, retention] : [selectivity]));

/** The same source, with each of those lists changed. */
export function withBlocks<S extends Source>(source: S, change: (blocks: ByYear<string>) => ByYear<string>): S {
  const changed = <G extends Gear>(gear: G): G => ({
    ...gear,
    selectivity: change(gear.selectivity),
    ...(gear.retention && { retention: change(gear.retention) }),
  });
  return { ...changed(source), ...(source.male && { male: changed(source.male) }) };
}
