// Rows whose year is mistyped, and rows that the model's years leave out.
import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { type Range, within } from "../lists.js";
import { describeYears, type Finding, greatest, inOrder, warnOfFindings } from "./measures.js";

/** The one or two years at either end that lie further from the rest than those ever do from each other. */
function farYears(sorted: readonly number[], model: Range): number[] {
  const gaps = sorted.slice(1).map((year, k) => year - sorted[k]);
  const usual = greatest(gaps.filter((_, k) => within(model, sorted[k]) && within(model, sorted[k + 1])));
  if (usual < 0) return [];
  const below = gaps.slice(0, 2).findLastIndex((gap, k) => sorted[k] < model[0] && gap > usual);
  const above = gaps.findIndex((gap, k) => k >= gaps.length - 2 && sorted[k + 1] > model[1] && gap > usual);
  // A run that goes on beyond the gap is an older or a later series, unless it is further off than a slip of the finger.
  const isSlip = (run: number[], gap: number): boolean => run.length === 1 || gap > 10 * usual;
  const [early, late] = [sorted.slice(0, below + 1), above < 0 ? [] : sorted.slice(above + 1)];
  return [...(isSlip(early, gaps[below]) ? early : []), ...(isSlip(late, gaps[above]) ? late : [])];
}

/** The years that break an otherwise ordered file just where another is missing, with that other. */
function displacedYears(written: readonly number[]): Map<number, number> {
  const found = new Map<number, number>();
  const ascending =
    written[0] < written[written.length - 1] || written[1] < written[2] ? written : written.toReversed();
  const present = new Set(written);
  const breaks = ascending.filter((year, k) => year < ascending[k - 1]).length;
  if (breaks === 0 || breaks > Math.min(3, written.length / 5)) return found;
  ascending.forEach((year, k) => {
    const [before = ascending[1] - 2, after = before + 2] = [ascending[k - 1], ascending[k + 1]];
    const isInner = k > 0 && k < ascending.length - 1;
    const isAlone = !present.has(year - 1) && !present.has(year + 1);
    const isOut = (k > 0 && year < before) || (k < ascending.length - 1 && year > after);
    const fitsWithout = !(ascending[k - 2] > before) && !(ascending[k + 2] < after) && after - before > 1;
    if (isOut && fitsWithout && (isInner || isAlone) && !present.has(before + 1)) found.set(year, before + 1);
  });
  return found;
}

/**
 * Looks over the years of a table's rows, in the order in which they are written. With `dropsOthers`, rows outside the
 * model's years are not used.
 */
export function reviewYears(
  reader: Reader,
  path: KeyPath,
  written: readonly number[],
  model: Range,
  { dropsOthers }: { dropsOthers: boolean },
): void {
  const listed = [...new Set(written)];
  const sorted = inOrder(listed);
  const displaced = displacedYears(listed);
  const strays = new Set([...displaced.keys(), ...farYears(sorted, model)]);
  const findings = inOrder([...strays]).map((year): Finding => {
    const meant = displaced.get(year);
    const where = meant === undefined ? "far from its other years" : `where ${meant} would stand`;
    const fate =
      dropsOthers && !within(model, year) ? `The model's years are ${model.join("–")}, so it is not used. ` : "";
    return { years: [year], message: `has a row for ${year}, ${where}. ${fate}Is the year mistyped?` };
  });
  warnOfFindings(reader, path, "stray-year", findings);
  const outside = sorted.filter((year) => !within(model, year) && !strays.has(year));
  if (dropsOthers && outside.length > 0) reader.unusedYears.set(path.join("."), outside);
}

/** Files that run longer than the model are normal, so they get one line among them all. */
export function noteUnusedYears(reader: Reader, model: Range): void {
  const keys = [...reader.unusedYears.keys()];
  if (keys.length === 0) return;
  const years = inOrder([...reader.unusedYears.values()].flat());
  const tables = keys.length <= 2 ? keys.join(" and ") : `${keys[0]} and ${keys.length - 1} other tables`;
  reader.warn(["years"], `are ${model.join("–")}, so the rows of ${tables} for ${describeYears(years)} are not used.`, {
    name: "unused-years",
    years: years.length <= 2000 ? years : undefined,
  });
}
