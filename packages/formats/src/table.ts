import { readCsv } from "./csv.js";
import { type Fault, InputError, quote } from "./faults.js";
import { categoryOf, findHeader, nameOf, runsByYear, TRANSPOSED } from "./header.js";
import { cellReader } from "./numbers.js";
import { checkExtent, type Sheet } from "./sheet.js";
import { type Content, readText } from "./text.js";
import { readXlsx } from "./xlsx.js";

/** The columns that a table is to have. Headings are matched whatever their case, spaces and order. */
export interface Shape {
  /** The columns that identify a row, such as `year`. */
  readonly keys: readonly string[];
  /** A column of text that identifies a row along with the keys, such as a specimen's name. */
  readonly label?: string;
  /** Columns of text, which may be absent or empty. They too identify a row. */
  readonly texts?: readonly string[];
  /** Whether rows may have the same keys. */
  readonly mayRepeat?: boolean;
  /** Further columns, which may be absent. */
  readonly fields?: readonly string[];
  /** If there is a column for each age or length; or in a long table, a column of this name and one of values. */
  readonly across?: "age" | "length";
  /** The value of a cell for which a long table has no row. By default it is a gap. */
  readonly absent?: number;
  /** Rows whose first key is outside this range are checked, but only the first few of them are kept. */
  readonly within?: readonly [least: number, most: number];
}

/** One row of a `Table`, with its line in the file for messages. */
export interface Row {
  /** Its line in the file, or its row in a sheet, counting from 1. In a long table, that of one of the rows that it was made from. */
  readonly line: number;
  /** In the order of the shape's `keys`. */
  readonly keys: readonly number[];
  /** The cell in the shape's `label` column, if the shape has one. */
  readonly label?: string;
  /** Of the shape's `texts` that are there. */
  readonly texts?: Readonly<Record<string, string>>;
  /** By the names in the shape's `fields`. `null` is a gap, or a column that is absent. */
  readonly fields: Readonly<Record<string, number | null>>;
  /** In the order of the table's `categories`. */
  readonly values: readonly (number | null)[];
}

/** A table of data whose columns have been recognised, and whose cells have been checked. */
export interface Table {
  /** The file's name, as messages give it. A sheet that was asked for by name follows it after a `#`. */
  readonly file: string;
  /** The line of the header, counting from 1. */
  readonly headerLine: number;
  /** Which of the shape's `fields` and `texts` are there. */
  readonly fields: readonly string[];
  /** The ages or lengths, ascending. */
  readonly categories: readonly number[];
  /** In the order of their keys. */
  readonly rows: readonly Row[];
  /** The first keys of the rows that were not kept. */
  readonly skipped?: readonly number[];
  /** One that names the columns which are not used, if there are any. */
  readonly warnings: readonly Fault[];
}

const MOST_FAULTS = 20;

/** Makes one row of the rows of a long table that share their keys. The category is the last key. */
function widen(
  file: string,
  rows: readonly Row[],
  { fields = [], absent }: Shape,
  fault: (line: number, message: string) => void,
): { categories: number[]; rows: Row[] } {
  const categoryIn = ({ keys }: Row): number => keys[keys.length - 1];
  const categories = [...new Set(rows.map(categoryIn))].sort((a, b) => a - b);
  const wide = new Map<string, Row & { fields: Record<string, number | null>; values: (number | null)[] }>();
  const columnOf = new Map(categories.map((category, c) => [category, c]));
  if (categories.length > 5000)
    fault(
      rows[0].line,
      "has more than 5,000 different ages or lengths. Check that each heading stands above the right column.",
    );
  else
    for (const row of rows) {
      const keys = row.keys.slice(0, -1);
      const id = [...keys, ...Object.values(row.texts ?? {})].join();
      const entry = wide.get(id) ?? {
        line: row.line,
        keys,
        ...(row.texts && { texts: row.texts }),
        fields: {},
        values: categories.map(() => absent ?? null),
      };
      wide.set(id, entry);
      checkExtent(file, row.line, { cells: wide.size * categories.length });
      entry.values[columnOf.get(categoryIn(row)) ?? 0] = row.fields.value;
      for (const field of fields) {
        entry.fields[field] ??= row.fields[field];
        if (row.fields[field] !== null && row.fields[field] !== entry.fields[field])
          fault(
            row.line,
            `has another ${quote(field)} than line ${entry.line}, which is of the same ${keys.length > 1 ? "sample" : "year"}. Give the same value in all its rows, or in only one.`,
          );
      }
    }
  return { categories, rows: [...wide.values()] };
}

/** The cells of a CSV file or of a sheet of Excel, as text, with their lines. `key` is a heading that helps to find the delimiter. */
export function readSheet(content: Content, file: string, sheet?: string, key = "year"): Sheet {
  if (typeof content !== "string" && content[0] === 0x50 && content[1] === 0x4b && content[2] < 9)
    return readXlsx(content, file, sheet);
  if (typeof content !== "string" && content[0] === 0xd0 && content[1] === 0xcf)
    throw new InputError({ file, message: "is an old or a protected Excel workbook. Save it as .xlsx or CSV." });
  return readCsv(readText(content, file), file, (cell) => nameOf(cell) === key);
}

/** Why a row has a cell under no heading. */
function strayMessage(cells: readonly string[], stray: number): string {
  const parted = cells.findIndex((cell, c) => /^-?[1-9]\d{0,2}$/.test(cell) && /^\d{3}(\.\d+)?$/.test(cells[c + 1]));
  return parted >= 0
    ? `has more cells than the header, probably because the thousands mark in ${cells[parted]},${cells[parted + 1]} splits it in two. Save the numbers without thousands marks.`
    : `has ${quote(cells[stray])} in a column without a heading. Give the column a heading, or remove the cell. If a comma within a number has split it in two, write the number with a decimal point and no thousands mark.`;
}

/** Reads a table of numbers from CSV or Excel, as people and programs save them. Throws all its faults at once. */
export function readTable(content: Content, file: string, shape: Shape, sheetName?: string): Table {
  const sheet = readSheet(content, file, sheetName, shape.keys[0]);
  const { line: headerLine, headings, body } = findHeader(sheet, shape.keys[0]);
  const faults: Fault[] = [];
  const fault = (line: number, message: string): void => void faults.push({ file: sheet.file, line, message });
  const throwIfAny = (): void => {
    if (faults.length > 0) throw new InputError(faults.slice(0, MOST_FAULTS));
  };

  const names = headings.map(nameOf);
  if (names[0] === "year" && runsByYear(headings) && shape.across !== "length") {
    fault(headerLine, TRANSPOSED);
    throwIfAny();
  }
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
      !shape.texts?.includes(names[c]) &&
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
      `has no column headed by ${shape.across === "age" ? "an age" : "a length"}. Give each ${shape.across} a column with its number as the heading, or write a long table with the columns ${[...shape.keys, shape.across, "value"].join(", ")}.`,
    );
  const identities = new Set<string | number>();
  const isSpare = new Set(spare);
  names.forEach((name, c) => {
    const identity = isCategory(c) ? categoryOf(headings[c]) : name;
    if (identity !== "" && !isSpare.has(c) && identities.has(identity))
      fault(headerLine, `has the column ${quote(headings[c])} twice. Remove one.`);
    identities.add(identity);
  });
  throwIfAny();

  const [keyColumns, fieldColumns] = [keys, wanted].map((list) => list.map((name) => names.indexOf(name)));
  const labelColumn = names.indexOf(shape.label ?? "");
  const textNames = (shape.texts ?? []).filter((name) => names.includes(name));
  const used = [...keyColumns, ...fieldColumns, ...columns].filter((c) => c >= 0);
  function* usedCells(): Generator<string> {
    for (const { cells } of body) for (const c of used) if (/,|\..*\./.test(cells[c] ?? "")) yield cells[c];
  }
  const read = cellReader(usedCells());
  const lastUsed = used.reduce((a, b) => Math.max(a, b));
  const firstNamed = names.findIndex(Boolean);
  const seen = new Map<string | number, number>();
  const rows: Row[] = [];
  const [least, most] = shape.within ?? [-Infinity, Infinity];
  const skipped: number[] = [];
  let [strays, outside] = [0, 0];
  for (const { line, cells } of body) {
    if (faults.length >= MOST_FAULTS) break;
    const stray = cells.findIndex((cell, c) => cell !== "" && c > firstNamed && !headings[c]);
    if (stray >= 0) {
      if (strays++ < 3) fault(line, strayMessage(cells, stray));
      continue;
    }
    if (cells.length <= lastUsed && shape.across && !isLong)
      fault(line, `has ${cells.length} cells, but the header has ${lastUsed + 1}. Fill the row, with NA for a gap.`);
    const number = (c: number): number | null => {
      const value = cells[c] ? read(cells[c]) : null;
      if (value === null || typeof value === "number") return value;
      fault(line, `in column ${quote(headings[c])}, ${value.problem}`);
      return Number.NaN;
    };
    const keyValues = keyColumns.map((c, k) => {
      const category = keys[k] === "year" ? Number.NaN : categoryOf(cells[c] ?? "");
      const value = Number.isNaN(category) ? number(c) : category;
      if (value === null || (keys[k] !== "length" && Math.abs(value % 1) > 0))
        fault(
          line,
          `needs ${keys[k] === "length" ? "a number" : "a whole number"} for its ${keys[k]}, not ${quote(cells[c] ?? "")}. Give one, or remove the row.`,
        );
      return value ?? Number.NaN;
    });
    const label = shape.label && (cells[labelColumn] ?? "");
    if (label === "") fault(line, `has no ${shape.label}. Give one, or remove the row.`);
    if (label === '"') fault(line, `has a ditto mark for its ${shape.label}. Write it out.`);
    const texts = textNames.map((name) => [name, cells[names.indexOf(name)] ?? ""]);
    const id = keys.length === 1 && !label && texts.length === 0 ? keyValues[0] : [label, ...keyValues, texts].join();
    const earlier = !shape.mayRepeat && seen.get(id);
    if (earlier && !keyValues.some(Number.isNaN)) {
      const identity = [
        ...(label ? [`${shape.label} ${quote(label)}`] : []),
        ...keys.map((key, k) => `${key} ${keyValues[k]}`),
        ...texts.flatMap(([name, text]) => (text ? [`${name} ${quote(text)}`] : [])),
      ];
      fault(line, `repeats ${identity.join(", ")} of line ${earlier}. Keep one of the two rows.`);
    }
    seen.set(id, line);
    const fields: Record<string, number | null> = {};
    for (const [k, name] of wanted.entries()) fields[name] = number(fieldColumns[k]);
    const values = columns.map(number);
    // A few are kept, so that a mistyped key still has its line.
    if ((keyValues[0] < least || keyValues[0] > most) && ++outside > MOST_FAULTS) skipped.push(keyValues[0]);
    else
      rows.push({
        line,
        keys: keyValues,
        label,
        ...(texts.length > 0 && { texts: Object.fromEntries(texts) }),
        fields,
        values,
      });
  }
  rows.sort((a, b) => a.keys[0] - b.keys[0] || (a.keys[1] ?? 0) - (b.keys[1] ?? 0));
  const fields = [...(shape.fields ?? []).filter((name) => names.includes(name)), ...textNames];
  const wide =
    isLong && faults.length === 0
      ? widen(sheet.file, rows, shape, fault)
      : { categories: columns.map((c) => categoryOf(headings[c])), rows };
  throwIfAny();
  // R writes its row names under the heading X when a table is read and written again.
  const ignored = spare.filter((c) => c > 0 || names[c] !== "x");
  const listed = ignored.slice(0, 10).map((c) => quote(headings[c]));
  const message =
    ignored.length === 1
      ? `the column ${listed[0]} is not used.`
      : `the columns ${listed.join(", ")}${ignored.length > 10 ? ` and ${ignored.length - 10} more` : ""} are not used.`;
  const warnings = ignored.length > 0 ? [{ file: sheet.file, line: headerLine, message, name: "unused-column" }] : [];
  return { file: sheet.file, headerLine, fields, ...wide, skipped, warnings };
}
