// The rows of a table of compositions, from a file or written inline.
import { type KeyPath, quote } from "@wham-ts/formats";
import type { WrittenAgeComposition, WrittenRows } from "../file/written.js";
import { isMap } from "../lists.js";
import type { Sex } from "../model/sources.js";
import type { Categories, CompositionRow } from "../review/compositions.js";
import { inOrder } from "../review/measures.js";
import type { Frame } from "./frame.js";
import { columnsIn, openTable, reviewYearsOf } from "./tables.js";

export interface Row extends CompositionRow {
  /** By default it is of both. */
  readonly sex?: Sex;
}

/** The sex that a cell of a table names: `undefined` for both, and `null` if it is no word for a sex. */
export function sexNamed(cell: string | null | undefined): Sex | undefined | null {
  const word = (cell ?? "").trim().toLowerCase();
  if (/^(f|females?)$/.test(word)) return "female";
  if (/^(m|males?)$/.test(word)) return "male";
  return ["", "na", "both"].includes(word) ? undefined : null;
}

function rowsFromFile(frame: Frame, path: KeyPath, file: string, { kind, all, covered }: Categories): Row[] {
  const isLengths = kind === "lengthComposition";
  const table = openTable(frame, path, file, {
    keys: kind === "ageAtLength" ? ["year", "length"] : ["year"],
    fields: ["n"],
    texts: ["sex"],
    across: isLengths ? "length" : "age",
    absent: 0,
  });
  const remedy = isLengths
    ? 'Put a lower edge of "lengths" at the top of each column. If the data have only some of those, list them under "bins".'
    : 'If only some ages were observed, list them under "ages"; otherwise give a column for each.';
  const columns =
    table &&
    columnsIn(
      frame,
      path,
      table,
      all,
      covered.map((k) => all[k]),
      remedy,
    );
  if (!table || !columns) return [];
  const odd = table.rows.find(({ texts }) => sexNamed(texts?.sex) === null);
  const place = odd && { file: table.file, line: odd.line };
  if (odd && frame.sexes)
    return (
      frame.reader.fault(path, `has the sex ${quote(odd.texts?.sex ?? "")}. Write female, male or both.`, place) ?? []
    );
  if (odd) frame.reader.warn(path, 'the column "sex" is not used.', { name: "unused-column", place });
  return table.rows.map(({ keys: [year, length], fields, texts, values, line }) => ({
    year,
    length,
    sex: sexNamed(texts?.sex) ?? undefined,
    n: fields.n,
    values: columns.map((c) => values[c]),
    place: { file: table.file, line },
  }));
}

/** An inline row of ages at length starts with its year, its length and its n. Any other has only amounts. */
function inlineRows(
  frame: Frame,
  path: KeyPath,
  rows: Exclude<WrittenRows, string>,
  { kind, all, covered }: Categories,
): Row[] {
  const { reader, years } = frame;
  const lead = kind === "ageAtLength" ? 3 : 0;
  if (lead === 0 && rows.length !== years.length)
    return (
      reader.fault(
        path,
        `has ${rows.length} rows, but needs one for each of the ${years.length} years. Use zeros for a year without data.`,
      ) ?? []
    );
  const wrong = rows.findIndex(({ length }) => length - lead !== all.length && length - lead !== covered.length);
  if (wrong >= 0)
    return (
      reader.fault(
        [...path, wrong],
        `has ${rows[wrong].length} values, but needs ${lead ? "year, length, n and " : ""}one for each of ${covered.length} ${kind === "lengthComposition" ? "bins" : "ages"}.`,
      ) ?? []
    );
  if (lead > 0) {
    const yearless = rows.findIndex(([year]) => !Number.isInteger(year));
    if (yearless >= 0)
      return (
        reader.fault(
          [...path, yearless],
          `must start with a whole year, not ${rows[yearless][0]}. Give one, or remove the row.`,
        ) ?? []
      );
    reviewYearsOf(frame, path, inOrder(rows.map(([year]) => Number(year))));
  }
  const seen = rows.map((row) => row.slice(0, 2).join());
  const repeat =
    lead === 0 || new Set(seen).size === seen.length ? -1 : seen.findIndex((key, k) => seen.indexOf(key) < k);
  if (repeat >= 0)
    reader.fault([...path, repeat], "repeats the year and length of an earlier row. Keep one of the two.");
  return rows.map((row, y) => {
    const amounts = row.slice(lead);
    const values = amounts.length === all.length ? amounts : all.map((_, k) => amounts[covered.indexOf(k)]);
    return lead
      ? { year: row[0] ?? 0, length: row[1] ?? Number.NaN, n: row[2], values }
      : { year: years[y], n: null, values };
  });
}

/** With one sex, a year has one row whatever it is marked. */
function checkRepeats({ reader, sexes }: Frame, path: KeyPath, rows: readonly Row[]): undefined {
  const seen = new Map<string, Row>();
  for (const row of rows) {
    const key = [row.year, row.length, sexes && row.sex].join();
    const earlier = seen.get(key);
    if (earlier) {
      const what = `year ${row.year}${row.length === undefined ? "" : `, length ${row.length}`}${earlier.place ? ` of line ${earlier.place.line}` : ""}`;
      const remedy =
        earlier.sex === row.sex ? "Keep one of the two rows." : "Add sexes: 2 to the model, or add the rows up.";
      return reader.fault(path, `repeats ${what}. ${remedy}`, row.place);
    }
    seen.set(key, row);
  }
}

export function readRows(
  frame: Frame,
  path: KeyPath,
  data: NonNullable<WrittenAgeComposition["data"]>,
  categories: Categories,
): Row[] {
  const { reader, sexes } = frame;
  const hasFish = ({ values }: Row): boolean => values.some((value) => (value ?? 0) > 0);
  const rows =
    typeof data === "string"
      ? rowsFromFile(frame, path, data, categories)
      : isMap(data)
        ? Object.entries(data).flatMap(([sex, own]) =>
            inlineRows(frame, [...path, sex], own, categories)
              .map((row) => ({ ...row, sex: sexNamed(sex) ?? undefined }))
              .filter((row) => sexes || hasFish(row)),
          )
        : inlineRows(frame, path, data, categories);
  if (typeof data === "string" || isMap(data)) checkRepeats(frame, path, rows);
  const marked = rows.find(({ sex }) => sex);
  if (sexes || !marked) return rows;
  reader.warn(
    path,
    `has rows marked ${marked.sex}, but the model has one sex, so they are fitted as if they held both. If that is not meant, add sexes: 2.`,
    { name: "sex-ignored", place: marked.place },
  );
  return rows.map(({ sex: _sex, ...row }) => row);
}
