// Lowestoft tables over the years and ages of a model.
import { InputError, type LowestoftTable } from "@wham-ts/formats";
import type { WrittenFleet, WrittenStock } from "@wham-ts/model";
import { describeRuns, membersOf } from "@wham-ts/model/lists";
import { fileNameOf, type Note } from "../conversion.js";
import type { Ledger } from "../ledger.js";
import type { LowestoftFolder, Quantity } from "./folder.js";

/** One folder on its way into a model file, with the model's years and ages. */
export interface Extent {
  readonly folder: LowestoftFolder;
  readonly ledger: Ledger;
  readonly years: readonly number[];
  readonly ages: readonly number[];
  note(path: Note["path"], message: string): void;
}

export const cellOf = (table: LowestoftTable, year: number, age: number): number | null =>
  table.rows[year - table.years[0]]?.[age - table.ages[0]] ?? null;

/** Whether a table covers an age. In layouts 3 and 5 one number stands for every age, whichever ages the header names. */
export const servesAge = (table: LowestoftTable, age: number): boolean =>
  table.layout === 3 || table.layout === 5 || (age >= table.ages[0] && age <= table.ages[1]);

const valueIn = (table: LowestoftTable, year: number, age: number): number | null =>
  servesAge(table, age) ? cellOf(table, year, Math.max(table.ages[0], Math.min(table.ages[1], age))) : null;

interface Filling {
  /** For a cell whose age has no value in any year. By default it takes the nearest age that has. */
  fallback?(y: number, a: number): number | undefined;
  /** Whether a 0 in this cell can only stand for a gap. */
  isZeroGap?(year: number, age: number): boolean;
}

const nearestTo = (wanted: number, list: readonly number[]): number | undefined =>
  list.toSorted((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];

/** A table with its gaps filled from the nearest year that has the age. */
export function filled(extent: Extent, quantity: Quantity, path: Note["path"], filling: Filling = {}): number[][] {
  const { years, ages, note } = extent;
  const table = extent.folder.table(quantity);
  const own = (year: number, age: number): number | null => valueIn(table, year, age);
  const present = ages.filter((age) => membersOf(table.years).some((year) => own(year, age) !== null));
  if (present.length === 0)
    throw new InputError({
      file: table.file,
      message: `has no values for the ages ${describeRuns(ages)}, which the catch has. Add them.`,
    });
  const [gaps, borrowing] = [new Set<number>(), new Set<number>()];
  const valueAt = (year: number, age: number, isZeroGap = false): number => {
    const isGap = (value: number | null): boolean => value === null || (value === 0 && isZeroGap);
    if (!isGap(own(year, age))) return own(year, age) ?? 0;
    const known = membersOf(table.years).filter((each) => !isGap(own(each, age)));
    if (known.length > 0 && table.layout !== 2 && table.layout !== 3) gaps.add(year);
    return own(nearestTo(year, known) ?? year, age) ?? 0;
  };
  const rows = years.map((year, y) =>
    ages.map((age, a) => {
      if (present.includes(age)) return valueAt(year, age, filling.isZeroGap?.(year, age));
      const fallback = filling.fallback?.(y, a);
      if (fallback !== undefined) return fallback;
      borrowing.add(age);
      return quantity === "mo" && age < present[0] ? 0 : valueAt(year, nearestTo(age, present) ?? age);
    }),
  );
  if (gaps.size > 0)
    note(
      path,
      `${fileNameOf(table.file)} lacks values for ${describeRuns([...gaps])}, so those of the nearest year are used there.`,
    );
  if (borrowing.size > 0)
    note(
      path,
      `${fileNameOf(table.file)} has no values for age ${describeRuns([...borrowing])}, so ${quantity === "mo" ? "ages below its first are taken as immature, and other ages take the maturity of the nearest age" : "those of the nearest age are used"}. Check them.`,
    );
  return rows;
}

/** Fish of age 0 cannot be mature. The ledger says so if the file has them so. */
export const immatureAtZero = ({ ages }: Extent, maturity: readonly number[][]): number[][] =>
  maturity.map((row) => row.map((share, a) => (ages[a] === 0 ? 0 : share)));

/** From the shares of F and of M that act before spawning. */
export function spawningOf(extent: Extent, tableOf: (quantity: "pf" | "pm") => number[][]): WrittenStock {
  const [fishing, naturalMortality] = (["pf", "pm"] as const).map((quantity) => {
    if (extent.folder.has(quantity)) return tableOf(quantity);
    extent.note(
      ["stocks", "stock", "spawningTime"],
      `There is no ${quantity}.dat, so none of the year's ${quantity === "pf" ? "F" : "M"} is taken to occur before spawning. If some does, set the stock's spawningTime, or add the file and import again.`,
    );
    return extent.years.map(() => extent.ages.map(() => 0));
  });
  const isOneTime = new Set([fishing, naturalMortality].flat(2)).size === 1;
  return isOneTime ? { spawningTime: fishing[0][0] } : { beforeSpawning: { fishing, naturalMortality } };
}

/** A table over the model's years and ages, with its gaps kept. A year before or after it takes its first or last row. */
export function nearest({ years, ages }: Extent, table: LowestoftTable): (number | null)[][] {
  const [first, last] = table.years;
  return years.map((year) => ages.map((age) => valueIn(table, Math.max(first, Math.min(last, year)), age)));
}

/** Nothing if all of the catch is landed, at its own weights. */
export function landingsOf(
  extent: Extent,
  fished: readonly number[],
  weights: readonly number[][],
): WrittenFleet["landings"] {
  const { folder, years, ages } = extent;
  // Weights of landings say nothing without the share that is landed.
  if (!folder.has("lf")) return undefined;
  const path = ["fleets", "catch", "landings"];
  const tableOf = (quantity: Quantity, usual: (y: number, a: number) => number): number[][] | undefined => {
    if (!folder.has(quantity)) return undefined;
    const table = folder.table(quantity);
    const given = nearest(extent, table);
    const gapsIn = (y: number): number[] => fished.filter((age) => given[y][age - ages[0]] === null);
    const gaps = years.filter((_, y) => gapsIn(y).length > 0);
    if (gaps.length > 0)
      extent.note(
        path,
        `${fileNameOf(table.file)} lacks values in ${describeRuns(gaps)}, at age ${describeRuns(years.flatMap((_, y) => gapsIn(y)))}. They are taken as 0, so those fish add nothing to the landings. The fit is not affected, but if any were landed, fill in the gaps and import again.`,
      );
    const rows = given.map((row) => row.map((value) => value ?? 0));
    return rows.some((row, y) => row.some((value, a) => fished.includes(ages[a]) && value !== usual(y, a)))
      ? rows
      : undefined;
  };
  const [share, weight] = [tableOf("lf", () => 1), tableOf("lw", (y, a) => weights[y][a])];
  const above = years.filter((_, y) => share?.[y].some((value) => value > 1));
  if (above.length > 0)
    extent.note(
      path,
      `${fileNameOf(folder.table("lf").file)} has landed shares above 1 in ${describeRuns(above)}, which are taken as 1. The fit is not affected.`,
    );
  return (share ?? weight) && { share: share?.map((row) => row.map((value) => Math.min(1, value))), weight };
}
