// A table as the cells that a user sees, and back again as CSV.
import { type Content, type Fault, readSheet, writeCsv } from "@wham-ts/formats";
import { textOf } from "../files/paths.js";

export type Rows = readonly (readonly string[])[];

export interface Cells {
  readonly rows: Rows;
  /** Of each row, in its file. */
  readonly lines: readonly number[];
  /** By line. */
  readonly comments: ReadonlyMap<number, string>;
}

export const NO_CELLS: Cells = { rows: [], lines: [], comments: new Map() };

const isYear = (cell = ""): boolean => /^\d{4}$/.test(cell);

/** Throws an `InputError` if the file cannot be split into cells. */
export function cellsOf(content: Content, file: string, sheet?: string): Cells {
  const read = [...readSheet(content, file, sheet).rows].filter(
    ({ line, cells }) => !(line === 1 && /^sep=/i.test(cells[0])),
  );
  const lines = read.map(({ line }) => line);
  const [head = [], ...body] = read.map(({ cells }) => Array.from(cells, (cell) => cell ?? ""));
  // R writes no heading above its row names.
  const hasRowNames =
    body.length > 0 && body.every((row) => row.length === head.length + 1 && isYear(row[1]) && /^\d+$/.test(row[0]));
  const ofRows = new Set(lines);
  const comments = (/\.xlsx$/i.test(file) ? [] : textOf(content).split("\n")).flatMap((text, k) =>
    /^\s*"?#/.test(text) && !ofRows.has(k + 1) ? [[k + 1, text] as const] : [],
  );
  return {
    rows: read.length > 0 ? [hasRowNames ? ["", ...head] : head, ...body] : [],
    lines,
    comments: new Map(comments),
  };
}

/** A signed number is no formula, and must not get the apostrophe that keeps a spreadsheet from running one. */
const written = (cell: string): string =>
  /^[-+][\d.,]+(e[-+]?\d+)?$/i.test(cell) ? (cell.includes(",") ? `"${cell}"` : cell) : writeCsv([[cell]]).slice(0, -1);

/** `rows` stand in the places of those of `old`, whose comments stay between them. Empty rows and last columns go. */
export function csvOf(rows: Rows, old: Cells = NO_CELLS): string {
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);
  const lines = rows.flatMap((row, r) =>
    row.some(Boolean) ? [[old.lines[r] ?? Number.MAX_VALUE, row.slice(0, width).map(written).join(",")] as const] : [],
  );
  return [...lines, ...old.comments]
    .sort(([a], [b]) => a - b)
    .map(([, text]) => `${text}\n`)
    .join("");
}

/**
 * What a spreadsheet copies has tabs, unless it is one column, whose commas and spaces are then within its numbers.
 * Other text is a table if it has a heading, or a year and two more cells.
 */
export function pastedRows(text: string): string[][] {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "").split("\n");
  const isRow = (line: string): boolean =>
    /^\W*(years?|yr)"?[,; ]+\S|[,;]"?(years?|yr)\b|^(19|20)\d\d(?<mark>[,; ])\s*\S*\k<mark>|^(19|20)\d\d[; ]/i.test(
      line.trim(),
    );
  const isTable = !text.includes("\t") && lines.some(isRow);
  if (isTable) return cellsOf(text, "The pasted text").rows.map((row) => [...row]);
  return lines.map((line) =>
    line.split("\t").map((cell) =>
      cell
        .trim()
        .replace(/^"(.*)"$/s, "$1")
        .replaceAll('""', '"'),
    ),
  );
}

/** With `block` laid over them from a cell on. A row that is written to is filled out to the width of the first. */
export function withBlock(rows: Rows, [top, left]: readonly [number, number], block: Rows): Rows {
  return Array.from({ length: Math.max(rows.length, top + block.length) }, (_, r) => {
    const [row = [], given] = [rows[r], block[r - top]];
    if (!given) return row;
    const length = Math.max(row.length, left + given.length, rows[0]?.length ?? 0);
    return Array.from({ length }, (_, c) => given[c - left] ?? row[c] ?? "");
  });
}

const numberIn = (cell: string): number =>
  Number(cell.replace(",", ".").replace(/^\D*(?=\d)(?<![-.])|\+$/g, "") || Number.NaN);

/** The row and the column that a fault is about. Its line gives the row, and its words the column. */
export function cellOf({ line, years = [], message, name = "" }: Fault, { rows, lines }: Cells): [number, number] {
  const header = Math.max(
    0,
    rows.findIndex((row) => row.some((cell) => /^(year|yr|age)/i.test(cell))),
  );
  const headings = rows[header] ?? [];
  const ofYear = rows.findIndex((row) => row.includes(String(years[0])));
  const r = Math.max(0, line !== undefined && lines.includes(line) ? lines.indexOf(line) : ofYear);
  const row = rows[r] ?? [];
  const headed = (pattern: RegExp): number => headings.findIndex((cell) => pattern.test(cell));
  const quoted = [...message.matchAll(/"([^"]+)"/g)].map(([, text]) => text);
  const age = /\b(?:age|length) (\d+(?:\.\d+)?)/.exec(message)?.[1];
  const numbers = [...message.matchAll(/-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g)].map(([text]) => Number(text));
  const key = headed(/^(year|yr)/i);
  const candidates = [
    /column/.test(message) ? headings.findIndex((cell) => quoted.includes(cell)) : -1,
    row.findIndex((cell) => quoted.includes(cell)),
    /stray-year|unused-years/.test(name) || /^repeats /.test(message) ? key : -1,
    /cv/.test(name) || /\b(CV|cv|sd)s?\b/.test(message) ? headed(/^(cv|sd)$/i) : -1,
    /sample[- ]size/.test(name + message) ? headed(/^(n|neff|sample.?size)$/i) : -1,
    age === undefined ? -1 : headings.findIndex((cell) => numberIn(cell) === Number(age)),
    ...numbers.map((number) =>
      row.findIndex((cell, c) => c !== key && cell !== "" && Number(cell.replace(",", ".")) === number),
    ),
    /gap/.test(name) ? row.findIndex((cell) => /^(NA)?$/.test(cell)) : -1,
    r === header ? -1 : headed(/^value$/i),
  ];
  return [r, candidates.find((c) => c >= 0) ?? 0];
}
