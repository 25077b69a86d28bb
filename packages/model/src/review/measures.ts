// The small statistics and phrases that the reviews share.
import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { describeRuns, rounded } from "../lists.js";

/** NaN if there are none, which fails every comparison. */
export function median(x: readonly number[]): number {
  const sorted = Float64Array.from(x).sort();
  return (sorted[(x.length - 1) >> 1] + sorted[x.length >> 1]) / 2;
}

export const greatest = (x: readonly number[]): number => x.reduce((a, b) => Math.max(a, b), -Infinity);
/** How many times the one is the other, whichever is greater. */
export const factor = (a: number, b: number): number => Math.max(a / b, b / a);

/** Such as "about 1000 times" or "about 1/10 of". */
export const times = (ratio: number): string =>
  ratio >= 1 ? `about ${rounded(ratio, 2)} times` : `about 1/${rounded(1 / ratio, 2)} of`;

/** What commonly makes an amount this many times too great or too small. */
export function causeOf(ratio: number, units: string): string {
  const size = factor(ratio, 1);
  if (size > 250) return `Is it in other units, such as ${units}?`;
  return size > 30 ? "Is a decimal point misplaced, or is it in other units?" : "Is a digit doubled or dropped?";
}

/** Such as 999, 9999.9 or −99. */
export const looksLikeCode = (x: number): boolean => /^(-9+|9{2,})(\.9+)?$/.test(String(x));

/** A slip in some years' rows. */
export interface Finding {
  readonly years: readonly number[];
  readonly message: string;
}

const MOST_OF_A_KIND = 3;

/** One warning for each of the first few, at the line of its first year. The last of them names the years of the rest. */
export function warnOfFindings(reader: Reader, path: KeyPath, name: string, findings: readonly Finding[]): void {
  const shown = findings.slice(0, MOST_OF_A_KIND);
  shown.forEach((finding, k) => {
    const rest = k === MOST_OF_A_KIND - 1 ? findings.slice(MOST_OF_A_KIND).flatMap(({ years }) => years) : [];
    const others = inOrder(rest).filter((year) => !finding.years.includes(year));
    reader.warn(path, finding.message + (others.length > 0 ? ` Look also at ${describeYears(others)}.` : ""), {
      name,
      place: reader.placeOfYear(path, finding.years[0]),
      years: finding.years.length > 0 ? inOrder([...finding.years, ...others]) : undefined,
    });
  });
}

/** One warning about all these rows, if there are any. `message` is given the first of them and their years in words. */
export function warnOfRows<Row extends { readonly year: number }>(
  reader: Reader,
  path: KeyPath,
  name: string,
  rows: readonly Row[],
  message: (first: Row, when: string) => string,
): void {
  if (rows.length === 0) return;
  const years = inOrder(rows.map(({ year }) => year));
  const [first] = rows as readonly (Row & { place?: { line?: number } })[];
  const place = first.place ?? reader.placeOfYear(path, first.year);
  reader.warn(path, message(first, describeYears(years)), { name, place, years });
}

export const inOrder = (years: readonly number[]): number[] => [...new Set(years)].sort((a, b) => a - b);

/** As runs, or as a count if they are too scattered to read. */
export function describeYears(years: readonly number[]): string {
  const runs = years.filter((year, k) => year !== years[k - 1] + 1).length;
  if (runs === 1 && years.length > 1) return `${years[0]}–${years[years.length - 1]}`;
  return runs <= 8 && years.length <= 2000
    ? describeRuns(years)
    : `${years.length} years from ${years[0]} to ${years[years.length - 1]}`;
}
