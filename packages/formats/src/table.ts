import { readCsv } from "./csv.js";
import { type Fault, InputError, quote } from "./faults.js";
import { cellReader } from "./numbers.js";
import type { Sheet } from "./sheet.js";
import { type Content, readText } from "./text.js";
import { readXlsx } from "./xlsx.js";

/** The columns that a table is to have. Headings are matched whatever their case, spaces and order. */
export interface Shape {
  /** The columns that identify a row, such as `year`. */
  readonly keys: readonly string[];
  /** A column of text that identifies a row along with the keys, such as a specimen's name. */
  readonly label?: string;
  /** Further columns, which may be absent. */
  readonly fields?: readonly string[];
  /** If there is a column for each age or length; or in a long table, a column of this name and one of values. */
  readonly across?: "age" | "length";
}

export interface Row {
  readonly line: number;
  readonly keys: readonly number[];
  readonly label?: string;
  /** `null` is a gap, or a column that is absent. */
  readonly fields: Readonly<Record<string, number | null>>;
  /** In the order of the table's `categories`. */
  readonly values: readonly (number | null)[];
}

export interface Table {
  readonly file: string;
  readonly headerLine: number;
  /** Which of the shape's `fields` are there. */
  readonly fields: readonly string[];
  /** The ages or lengths, ascending. */
  readonly categories: readonly number[];
  /** In the order of their keys. */
  readonly rows: readonly Row[];
  readonly warnings: readonly Fault[];
}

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
const MOST_FAULTS = 20;

function nameOf(heading: string): string {
  const name = heading.toLowerCase().replace(/\(.*\)|[\s_.\u200b-]/g, "");
  return Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : name;
}

const categoryOf = (heading: string): number => Number(CATEGORY.exec(heading)?.[1].replace(",", ".") ?? Number.NaN);

/** The header, which may follow a title, and the rows below it. R's row names get an empty heading, or else are the key. */
function split({ file, rows }: Sheet, { keys }: Shape): { line: number; headings: string[]; body: Sheet["rows"] } {
  const named = rows.findIndex(
    ({ cells }) => cells.filter(Boolean).length > 1 && cells.some((cell) => nameOf(cell) === keys[0]),
  );
  const at = Math.max(0, named);
  const body = rows.slice(at + 1);
  const headings = [...(rows[at]?.cells ?? [])];
  if (
    body.length > 0 &&
    body.every(({ cells }) => cells.length === headings.length + 1 && cells[headings.length] !== "")
  )
    headings.unshift("");
  if (named < 0) {
    const keyedByRowNames =
      headings[0] === "" && body.every(({ cells }) => (keys[0] === "year" ? /^\d{4}$/ : /^\d+$/).test(cells[0]));
    if (!keyedByRowNames)
      throw new InputError({
        file,
        line: rows[0]?.line,
        message: `has no header with a column ${quote(keys[0])}. Add a line of column names above the data.`,
      });
    headings[0] = keys[0];
  }
  return { line: rows[at].line, headings, body };
}

/** Makes one row of the rows of a long table that share their keys. The category is the last key. */
function widen(
  rows: readonly Row[],
  fields: readonly string[],
  fault: (line: number, message: string) => void,
): { categories: number[]; rows: Row[] } {
  const categoryIn = ({ keys }: Row): number => keys[keys.length - 1];
  const categories = [...new Set(rows.map(categoryIn))].sort((a, b) => a - b);
  const wide = new Map<
    string,
    { line: number; keys: number[]; fields: Record<string, number | null>; values: (number | null)[] }
  >();
  if (categories.length > 5000)
    fault(rows[0].line, "has more than 5,000 different ages or lengths. Check which column is which.");
  else
    for (const row of rows) {
      const keys = row.keys.slice(0, -1);
      const entry = wide.get(keys.join()) ?? { line: row.line, keys, fields: {}, values: categories.map(() => null) };
      wide.set(keys.join(), entry);
      entry.values[categories.indexOf(categoryIn(row))] = row.fields.value;
      for (const field of fields) {
        entry.fields[field] ??= row.fields[field];
        if (row.fields[field] !== null && row.fields[field] !== entry.fields[field])
          fault(
            row.line,
            `${field} differs from that on line ${entry.line}. Give one for each ${keys.length > 1 ? "sample" : "year"}.`,
          );
      }
    }
  return { categories, rows: [...wide.values()] };
}

function sheetOf(content: Content, file: string, sheet: string | undefined): Sheet {
  if (typeof content !== "string" && content[0] === 0x50 && content[1] === 0x4b && content[2] < 9)
    return readXlsx(content, file, sheet);
  if (typeof content !== "string" && content[0] === 0xd0 && content[1] === 0xcf)
    throw new InputError({ file, message: "is an old or a protected Excel workbook. Save it as .xlsx or CSV." });
  return readCsv(readText(content, file), file);
}

/** Reads a table of numbers from CSV or Excel, as people and programs save them. Throws all its faults at once. */
export function readTable(content: Content, file: string, shape: Shape, sheetName?: string): Table {
  const sheet = sheetOf(content, file, sheetName);
  const { line: headerLine, headings, body } = split(sheet, shape);
  const faults: Fault[] = [];
  const fault = (line: number, message: string): void => void faults.push({ file: sheet.file, line, message });
  const throwIfAny = (): void => {
    if (faults.length > 0) throw new InputError(faults.slice(0, MOST_FAULTS));
  };

  const names = headings.map(nameOf);
  const isLong = shape.across !== undefined && !shape.keys.includes(shape.across) && names.includes(shape.across);
  const keys = isLong ? [...shape.keys, shape.across ?? ""] : shape.keys;
  const wanted = [...(shape.fields ?? []), ...(isLong ? ["value"] : [])];
  const isCategory = (c: number): boolean =>
    shape.across !== undefined && !isLong && !Number.isNaN(categoryOf(headings[c]));
  const spare = [...names.keys()].filter(
    (c) =>
      names[c] !== "" &&
      !keys.includes(names[c]) &&
      !wanted.includes(names[c]) &&
      names[c] !== shape.label &&
      !isCategory(c),
  );
  // The values of a long table may have any heading, if no other column could hold them.
  if (isLong && !names.includes("value") && spare.length === 1) names[spare.pop() ?? 0] = "value";
  for (const name of [...keys, ...(shape.label ? [shape.label] : []), ...(isLong ? ["value"] : [])])
    if (!names.includes(name)) fault(headerLine, `has no column ${quote(name)}. Add it to the header.`);
  const columns = [...headings.keys()]
    .filter(isCategory)
    .sort((a, b) => categoryOf(headings[a]) - categoryOf(headings[b]));
  if (shape.across && !isLong && columns.length === 0)
    fault(
      headerLine,
      `has no column headed by ${shape.across === "age" ? "an age" : "a length"}. Head them with numbers, or use the columns ${[...shape.keys, shape.across, "value"].join(", ")}.`,
    );
  const identities = names.map((name, c) => (isCategory(c) ? categoryOf(headings[c]) : name));
  identities.forEach((identity, c) => {
    if (identity !== "" && !spare.includes(c) && identities.indexOf(identity) < c)
      fault(headerLine, `has the column ${quote(headings[c])} twice. Remove one.`);
  });
  throwIfAny();

  const used = [...[...keys, ...wanted].map((name) => names.indexOf(name)).filter((c) => c >= 0), ...columns];
  const read = cellReader(body.flatMap(({ cells }) => used.map((c) => cells[c] ?? "")));
  const lastUsed = used.reduce((a, b) => Math.max(a, b));
  const firstNamed = names.findIndex(Boolean);
  const seen = new Map<string, number>();
  const rows: Row[] = [];
  for (const { line, cells } of body) {
    if (faults.length >= MOST_FAULTS) break;
    const stray = cells.findIndex((cell, c) => cell !== "" && c > firstNamed && !headings[c]);
    if (stray >= 0)
      fault(
        line,
        `has ${quote(cells[stray])} in a column without a heading. If a comma is a decimal or a thousands mark here, remove it or save with semicolons.`,
      );
    else if (cells.length <= lastUsed && shape.across && !isLong)
      fault(line, `has ${cells.length} cells, but the header has ${lastUsed + 1}. Fill the row, with NA for a gap.`);
    const number = (c: number): number | null => {
      const value = read(cells[c] ?? "");
      if (value === null || typeof value === "number") return value;
      fault(line, `in column ${quote(headings[c])}, ${value.problem}`);
      return Number.NaN;
    };
    const keyValues = keys.map((key) => {
      const c = names.indexOf(key);
      const value = key !== "year" && CATEGORY.test(cells[c] ?? "") ? categoryOf(cells[c]) : number(c);
      if (value === null || (key !== "length" && value % 1 > 0))
        fault(line, `needs a whole ${key}, not ${quote(cells[c] ?? "")}. Give one, or remove the row.`);
      return value ?? Number.NaN;
    });
    const label = shape.label && (cells[names.indexOf(shape.label)] ?? "");
    if (label === "") fault(line, `has no ${shape.label}. Give one, or remove the row.`);
    const identity = [
      ...(label ? [`${shape.label} ${quote(label)}`] : []),
      ...keys.map((key, k) => `${key} ${keyValues[k]}`),
    ].join(", ");
    const earlier = seen.get(`${label} ${keyValues}`);
    if (earlier && !keyValues.some(Number.isNaN))
      fault(line, `repeats ${identity} of line ${earlier}. Keep one of the two rows.`);
    seen.set(`${label} ${keyValues}`, line);
    rows.push({
      line,
      keys: keyValues,
      label,
      fields: Object.fromEntries(wanted.map((name) => [name, number(names.indexOf(name))])),
      values: columns.map(number),
    });
  }
  rows.sort((a, b) => a.keys[0] - b.keys[0] || (a.keys[1] ?? 0) - (b.keys[1] ?? 0));
  const fields = (shape.fields ?? []).filter((name) => names.includes(name));
  const wide =
    isLong && faults.length === 0
      ? widen(rows, shape.fields ?? [], fault)
      : { categories: columns.map((c) => categoryOf(headings[c])), rows };
  throwIfAny();
  // R writes its row names under the heading X when a table is read and written again.
  const ignored = spare.filter((c) => c > 0 || names[c] !== "x");
  const warnings = ignored.map((c) => ({
    file: sheet.file,
    line: headerLine,
    message: `the column ${quote(headings[c])} is not used.`,
    name: "unused-column",
  }));
  return { file: sheet.file, headerLine, fields, ...wide, warnings };
}
