// Finding a table's header, and what its headings mean.
import { InputError, quote } from "./faults.js";
import type { Sheet, SheetRow } from "./sheet.js";

const SYNONYMS: Readonly<Record<string, string>> = {
  yr: "year",
  years: "year",
  neff: "n",
  samplesize: "n",
  len: "length",
  trueage: "age",
};
/** Such as `1`, `Age 1`, `age_1`, `X1`, `A1`, `6+`, and `X6.`, which is what R makes of `6+`. */
const CATEGORY = /^(?:x?(?:age|a|length|len|l|bin)|x)?[\s_.]*(\d+(?:[.,]\d+)?)\s*(?:\+|\.|_?plus)?$/i;
/** Nothing longer is a heading that is looked for. */
const LONGEST = 200;
/** How far down a header may be. */
const TITLE_ROWS = 1000;

/** A heading without its case, spaces, curly quotes, and units in brackets. */
export function nameOf(heading: string): string {
  const name = heading
    .slice(0, LONGEST)
    .toLowerCase()
    .replace(/\(.*\)|[\s_.\u200b“”‘’-]/gs, "");
  return Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : name;
}

/** The age or length that a heading names, or NaN. */
export const categoryOf = (heading: string): number =>
  Number(CATEGORY.exec(heading.slice(0, LONGEST))?.[1].replace(",", ".") ?? Number.NaN);

const isYear = (cell: string | undefined): boolean => /^\d{4}$/.test(cell ?? "");
/** Whether most of these headings are years. */
export const runsByYear = (headings: readonly string[]): boolean =>
  headings.filter((heading) => isYear(String(categoryOf(heading)))).length > Math.max(1, headings.length / 2);
export const TRANSPOSED = "has its years across the top. Transpose it, so that each year has a row.";

function every(rows: Iterable<SheetRow>, holds: (cells: readonly string[]) => boolean): boolean {
  for (const { cells } of rows) if (!holds(cells)) return false;
  return true;
}

function firstRows({ rows }: Sheet): SheetRow[] {
  const first: SheetRow[] = [];
  for (const row of rows) if (first.push(row) === TITLE_ROWS) break;
  return first;
}

const rowsBelow = ({ rows }: Sheet, line: number): Iterable<SheetRow> => ({
  *[Symbol.iterator]() {
    for (const row of rows) if (row.line > line) yield row;
  },
});

/** Whether a row is the lower half of a header, with the ages under one merged cell such as "Age". */
function continuesHeader(upper: readonly string[], lower: readonly string[], key: number): boolean {
  const ages = [...lower.keys()].filter((c) => !Number.isNaN(categoryOf(lower[c])));
  return !lower[key] && ages.length > 1 && ages.slice(1).every((c) => !upper[c] || upper[c] === upper[ages[0]]);
}

export interface Header {
  readonly line: number;
  readonly headings: readonly string[];
  readonly body: Iterable<SheetRow>;
}

/** The header, which may follow a title, and the rows below it. R's row names get an empty heading, or else are the key. */
export function findHeader(sheet: Sheet, key: string): Header {
  const top = firstRows(sheet);
  const named = top.findIndex(
    ({ cells }) => cells.filter(Boolean).length > 1 && cells.some((cell) => nameOf(cell) === key),
  );
  let at = Math.max(0, named);
  let headings = [...(top[at]?.cells ?? [])];
  const column = headings.findIndex((heading) => nameOf(heading) === key);
  const lower = top[at + 1]?.cells ?? [];
  if (named >= 0 && continuesHeader(headings, lower, column)) {
    headings = Array.from({ length: Math.max(headings.length, lower.length) }, (_, c) => lower[c] || headings[c] || "");
    at++;
  }
  const body = rowsBelow(sheet, top[at]?.line ?? 0);
  const width = headings.length;
  const hasSpareCell = top.length > at + 1 && every(body, (cells) => cells.length === width + 1 && cells[width] !== "");
  // A comma between thousands gives each row a spare cell too, but leaves the years under their heading.
  const isInPlace =
    hasSpareCell && every(body, (cells) => isYear(cells[column])) && !every(body, (cells) => isYear(cells[column + 1]));
  if (hasSpareCell && !isInPlace) headings.unshift("");
  if (named < 0) {
    if (headings[0] !== "" || !every(body, ([first]) => (key === "year" ? isYear(first) : /^\d+$/.test(first)))) {
      const across = key === "year" ? top.slice(0, 5).find(({ cells }) => runsByYear(cells)) : undefined;
      const isTransposed = across !== undefined && !isYear(across.cells[0]);
      throw new InputError({
        file: sheet.file,
        line: (isTransposed ? across : top[0])?.line,
        message: isTransposed
          ? TRANSPOSED
          : `has no header with a column ${quote(key)}. Add a line of column names above the data.`,
      });
    }
    headings[0] = key;
  }
  return { line: top[at].line, headings, body };
}
