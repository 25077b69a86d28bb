// A table's cells: as text for a reader, as values for a spreadsheet, and in blocks that fit a sheet of paper.
import type { TableCell, TableItem } from "./document.js";
import { formatted } from "./numbers.js";

type Cells = Pick<TableItem, "columns" | "rows" | "digits" | "stamp">;

export const textOf = (cell: TableCell, digits = 4): string =>
  typeof cell === "string" ? cell : formatted(cell, digits).replace(/^(-?\d)(\d{3})$/, "$1,$2");

/** Whether a column holds one end of an interval. Those are set more faintly than their estimate. */
export const isMinor = (heading: string): boolean => / (low|high)$/.test(heading);

/** Whether each column is of words, and so is set to the left and may wrap. */
export const wordColumns = ({ columns, rows }: Cells): boolean[] =>
  columns.map(
    (_, c) =>
      c === 0 ||
      rows.some(
        (row) =>
          row.length === columns.length &&
          typeof row[c] === "string" &&
          /\p{L}{2}/u.test(row[c].replace(/ to | of /, "")),
      ),
  );

/** The last cell of a short row, such as a reason, takes the columns that are left. */
export const spanOf = ({ columns }: Cells, row: readonly TableCell[], c: number): number =>
  c === row.length - 1 ? Math.max(1, columns.length - c) : 1;

/** About how wide a text is, in widths of a digit. Narrow characters count for less, and wide ones for more. */
const lengthOf = (text: string): number =>
  text.length - 0.45 * (text.match(/[ .,()tfil]/g)?.length ?? 0) + 0.25 * (text.match(/[A-Z%m]/g)?.length ?? 0);
const longest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, lengthOf(text)), 0);

/** How many characters each column would like, and how few it can do with. Both count the gap to the next. */
export function widthsOf(table: Cells): { wanted: number; least: number }[] {
  const isWords = wordColumns(table);
  return table.columns.map((heading, c) => {
    const cells = table.rows.map((row) =>
      spanOf(table, row, c) > 1 || c >= row.length ? "" : textOf(row[c], table.digits),
    );
    const whole = Math.max(longest(cells) + Number(isWords[c]), longest(heading.split(" ")) + 1);
    const least = isWords[c] ? Math.min(whole, Math.max(24, longest(heading.split(" ")))) : whole;
    return { wanted: Math.min(70, Math.max(whole, Math.min(heading.length, 16))) + 2, least: least + 2 };
  });
}

/** So many characters fit across a sheet in the smallest type that is used. */
const ACROSS = 124;

/** A table that is too wide for paper as several, of which each repeats the first column. */
export function columnBlocks<T extends Cells>(table: T): T[] {
  const [first, ...others] = widthsOf(table).map(({ least }) => least);
  const needed = others.reduce((a, b) => a + b, 0);
  const count = Math.min(others.length, Math.ceil(needed / (ACROSS - first)));
  if (!(count > 1)) return [table];
  const together = table.columns.some(isMinor) ? 3 : 1;
  const each = together * Math.ceil(others.length / count / together);
  return Array.from({ length: Math.ceil(others.length / each) }, (_, k) => {
    const part = <Cell>(row: readonly Cell[]): Cell[] =>
      row.length < table.columns.length ? row.slice(0, 2) : [row[0], ...row.slice(1 + k * each, 1 + (k + 1) * each)];
    return { ...table, columns: part(table.columns), rows: table.rows.map(part) };
  });
}

/** The size of type, in points, at which a table fits across a sheet. */
export function typeSizeOf(table: Cells): number {
  const needed = widthsOf(table).reduce((sum, { least }) => sum + least, 0);
  return Math.max(7, Math.min(8.5, Math.floor((14 * ACROSS) / needed) / 2));
}

const NUMBER = "-?\\d[\\d,]*(?:\\.\\d+)?(?:e[-+]?\\d+)?";
const [PLAIN, ESTIMATE] = [new RegExp(`^${NUMBER}$`), new RegExp(`^(${NUMBER}) \\((${NUMBER}) to (${NUMBER}|∞)\\)$`)];

const valueIn = (cell: TableCell): TableCell =>
  cell === "–" ? null : typeof cell === "string" && PLAIN.test(cell) ? Number(cell.replaceAll(",", "")) : cell;

/** A table for a spreadsheet, its headings first: numbers are numbers, an interval has two columns of its own, and a stamp is in every row. */
export function valuesOf({ columns, rows, stamp }: Cells): TableCell[][] {
  const partsOf = (cell: TableCell): string[] | undefined => ESTIMATE.exec(String(cell))?.slice(1);
  const hasIntervals = columns.map((_, c) => rows.some((row) => partsOf(row[c])));
  const lines = rows.map((row) =>
    columns.flatMap((_, c) => (hasIntervals[c] ? (partsOf(row[c]) ?? [row[c], null, null]) : [row[c]])).map(valueIn),
  );
  const heading = columns.flatMap((name, c) => (hasIntervals[c] ? [name, `${name} low`, `${name} high`] : [name]));
  return stamp ? [[...heading, "Warning"], ...lines.map((line) => [...line, stamp])] : [heading, ...lines];
}
