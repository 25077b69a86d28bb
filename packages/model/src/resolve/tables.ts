// Tables by year and age, from files or written inline.

import { placeInYear } from "@wham-ts/dynamics";
import { type KeyPath, type Place, readTable, type Shape, type Table as TableFile } from "@wham-ts/formats";
import type { WrittenRows, WrittenTable } from "../file/written.js";
import { describeRuns } from "../lists.js";
import type { Table } from "../model/along.js";
import { reviewAgeingError, reviewMaturity, reviewMortality, reviewWeights } from "../review/tables.js";
import { reviewYears } from "../review/years.js";
import { type Frame, LIMITS, rangeOf } from "./frame.js";
import { spread } from "./parameter.js";

/** A path, or one with the name of a sheet after `#`. */
export function openTable(frame: Frame, path: KeyPath, written: string, shape: Shape): TableFile | undefined {
  const { reader } = frame;
  const [, file = written, sheet] = /^(.*\.xls[xm])#(.+)$/i.exec(written) ?? [];
  const [first, last] = rangeOf(frame.years);
  const within = shape.keys[0] === "year" ? ([first - LIMITS.years, last + LIMITS.years] as const) : undefined;
  const table = reader.attempt(path, () => {
    const { content, name } = reader.files(file);
    return readTable(content, name, { ...shape, within }, sheet);
  });
  if (!table) return undefined;
  for (const warning of table.warnings) reader.warnings.push({ ...warning, key: path.join(".") });
  if (table.rows.length === 0)
    reader.warn(path, "has a header and no rows, so it gives no data. Was the right file or sheet saved?", {
      name: "no-data",
      place: { file: table.file, line: table.headerLine },
    });
  if (shape.keys[0] === "year") noteYears(frame, path, table);
  return table;
}

/** Keeps the line of each year, and looks the years over. */
function noteYears(frame: Frame, path: KeyPath, { file, rows, skipped = [] }: TableFile): void {
  const first = new Map<number, number>();
  for (const { keys, line } of rows) first.set(keys[0], Math.min(line, first.get(keys[0]) ?? line));
  frame.reader.tables.set(path.join("."), { file, lines: Object.fromEntries(first) });
  const written = [...first].sort((a, b) => a[1] - b[1]).map(([year]) => year);
  reviewYearsOf(frame, path, written.concat(skipped));
}

/** `written` are the years of a table's rows, in the order in which they were written. */
export function reviewYearsOf({ reader, years }: Frame, path: KeyPath, written: readonly number[]): void {
  // Selectivity's tables of deviations, and the tables of the future, are not looked over here.
  if (!["stocks", "fleets", "indices", "scannedTags", "covariates"].includes(String(path[0]))) return;
  // Covariates and deviations can use rows outside the model's years.
  const dropsOthers = path[0] !== "covariates" && path.at(-2) !== "deviations";
  reviewYears(reader, path, written, rangeOf(years), { dropsOthers });
}

/** The column of a file for each wanted age or length, or −1. Nothing if the file has others, or lacks a `required` one. */
export function columnsIn(
  { reader }: Frame,
  path: KeyPath,
  table: TableFile,
  wanted: readonly number[],
  required: readonly number[],
  remedy: string,
  whose = "the model's",
): number[] | undefined {
  const same = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;
  const place = { file: table.file, line: table.headerLine };
  const unknown = table.categories.filter((category) => !wanted.some((each) => same(each, category)));
  const missing = required.filter((each) => !table.categories.some((category) => same(each, category)));
  const span = `${wanted[0]} to ${wanted[wanted.length - 1]}`;
  if (unknown.length > 0)
    return reader.fault(
      path,
      `has columns for ${describeRuns(unknown.slice(0, 200)).slice(0, 60)}, but ${whose} run from ${span}. ${remedy}`,
      place,
    );
  if (missing.length > 0)
    return reader.fault(path, `has no column for ${describeRuns(missing).slice(0, 60)}. ${remedy}`, place);
  return wanted.map((each) => table.categories.findIndex((category) => same(each, category)));
}

interface Cells {
  readonly values: readonly (number | null)[];
  readonly place?: Place;
}

/** A row for each of `years`. One that a file lacks is `undefined`. */
export function cellsOf(
  frame: Frame,
  path: KeyPath,
  written: WrittenTable,
  years: readonly number[],
  { gaps = false } = {},
): (Cells | undefined)[] | undefined {
  const { reader, ages } = frame;
  if (typeof written === "string") {
    const table = openTable(frame, path, written, { keys: ["year"], across: "age" });
    const columns =
      table && columnsIn(frame, path, table, ages, gaps ? [] : ages, 'Give a column for each age, or correct "ages".');
    if (!table || !columns) return undefined;
    const byYear = new Map(
      table.rows.map(({ keys: [year], line, values }) => [
        year,
        { values: columns.map((c) => values[c] ?? null), place: { file: table.file, line } },
      ]),
    );
    return years.map((year) => byYear.get(year));
  }
  if (typeof written === "number") return years.map(() => ({ values: ages.map(() => written) }));
  const rows = Array.isArray(written[0])
    ? (written as (number | null)[][])
    : years.map(() => written as (number | null)[]);
  if (rows.length !== years.length)
    return reader.fault(
      path,
      `has ${rows.length} rows, but needs one for each year from ${years[0]} to ${years[years.length - 1]}.${rows.length === ages.length && rows[0].length === years.length ? " It has one for each age, so transpose it." : ""}`,
    );
  const short = rows.findIndex((row) => row.length !== ages.length);
  if (short >= 0)
    return reader.fault(
      rows[0] === written ? path : [...path, short],
      `has ${rows[short].length} values, but needs one for each age from ${ages[0]} to ${ages[ages.length - 1]}.`,
    );
  return rows.map((values) => ({ values }));
}

export interface TableRule {
  /** What each value must be. */
  readonly must: string;
  accepts(value: number): boolean;
}

export const WEIGHT: TableRule = { must: "0 or more", accepts: (value) => value >= 0 };
export const POSITIVE: TableRule = { must: "above 0", accepts: (value) => value > 0 };
export const PROPORTION: TableRule = { must: "between 0 and 1", accepts: (value) => value >= 0 && value <= 1 };

/** By what a table holds. Weights that nothing uses may be anything. */
function reviewOf(path: KeyPath, rule: TableRule): typeof reviewWeights | undefined {
  const key = path[path.length - 1];
  // Where nothing is landed, the weight of the landings is often 0.
  if (path[2] === "landings") return undefined;
  if (key === "weight" || key === "discardWeight")
    return rule === WEIGHT || rule === POSITIVE ? reviewWeights : undefined;
  if (key === "maturity") return reviewMaturity;
  return path[path[2] === "male" ? 3 : 2] === "naturalMortality" ? reviewMortality : undefined;
}

/** A table that is complete over the years. With `repeatLast`, a missing last row repeats the one before. */
export function resolveTable(
  frame: Frame,
  path: KeyPath,
  written: WrittenTable | undefined,
  rule: TableRule,
  { years = frame.years, repeatLast = false } = {},
): Table {
  const { reader, ages } = frame;
  const rows =
    written === undefined
      ? reader.need(path, undefined, "Give a CSV file, a list by age, or a number.")
      : cellsOf(frame, path, written, years);
  if (rows && repeatLast && !rows[years.length - 1]?.values.some((value) => value !== null))
    rows[years.length - 1] = rows[years.length - 2];
  const missing = rows ? years.filter((_, y) => !rows[y]) : [];
  const stray =
    missing.length === 0
      ? undefined
      : reader.warnings.find(({ name, key }) => name === "stray-year" && key === path.join("."));
  if (missing.length > 0)
    reader.fault(
      path,
      `has no row for ${describeRuns(missing)}. ${stray ? `It has one for ${stray.years?.[0]}: is that year mistyped?` : 'A table must cover every year: add the rows, or narrow "years".'}`,
      { file: rows?.find(Boolean)?.place?.file ?? String(written), line: stray?.line },
    );
  let faults = 0;
  const table = years.map((year, y) =>
    ages.map((age, a) => {
      const value = rows?.[y]?.values[a];
      if (typeof value === "number" && rule.accepts(value)) return value;
      if (value !== undefined && faults++ < 3)
        reader.fault(
          path,
          `has ${value ?? "a gap"} for age ${age} in ${year}, but each value must be ${rule.must}.${rule === PROPORTION && value !== null && value > 1 && value <= 100 ? ` If ${value}% is meant, write ${Number((value / 100).toPrecision(12))}.` : ""}`,
          rows?.[y]?.place,
        );
      return 1;
    }),
  );
  if (typeof written === "string") frame.inline(path, table);
  if (rows && missing.length + faults === 0) reviewOf(path, rule)?.(reader, path, { years, ages, table });
  return table;
}

/** By true age (rows) and read age. */
export function resolveAgeingError(frame: Frame, path: KeyPath, written: WrittenRows): Table | undefined {
  const { reader, ages } = frame;
  const remedy = `It needs a row and a column for each age from ${ages[0]} to ${ages[ages.length - 1]}.`;
  let rows: readonly Cells[];
  if (typeof written === "string") {
    const table = openTable(frame, path, written, { keys: ["age"], across: "age" });
    if (!table || !columnsIn(frame, path, table, ages, ages, remedy)) return undefined;
    const stray = table.rows.find(({ keys }, a) => keys[0] !== ages[a]);
    if (stray || table.rows.length !== ages.length)
      return reader.fault(
        path,
        `has rows for the ages ${describeRuns(table.rows.map(({ keys }) => keys[0]))}. ${remedy}`,
        { file: table.file, line: stray?.line ?? table.headerLine },
      );
    rows = table.rows.map(({ values, line }) => ({ values, place: { file: table.file, line } }));
  } else rows = written.map((values) => ({ values }));
  if (rows.length !== ages.length || rows.some(({ values }) => values.length !== ages.length))
    return reader.fault(path, `has the wrong shape. ${remedy}`);
  const bad = rows.findIndex(({ values }) => values.some((value) => value === null || value < 0));
  if (bad >= 0)
    return reader.fault(
      path,
      `has a gap or a negative chance in the row of age ${ages[bad]}. Write 0 where an age is never read.`,
      rows[bad].place,
    );
  const matrix = rows.map(({ values }) => values as number[]);
  frame.inline(path, matrix);
  reviewAgeingError(
    reader,
    path,
    matrix,
    ages,
    rows.map(({ place }) => place),
  );
  return matrix;
}

/** A fraction of the year for each year. With `sameSeason`, they must all fall in one season. */
export function resolveTime(
  frame: Frame,
  path: KeyPath,
  written: number | readonly number[],
  { sameSeason = true } = {},
): number[] {
  const times = spread(frame, path, written, { axis: "year", names: frame.years }).map((time) => time ?? 0);
  const seasons = new Set(times.map((time) => placeInYear(frame.seasons, time).season));
  if (sameSeason && seasons.size > 1)
    frame.reader.fault(path, "falls in different seasons in different years. Keep it within one.");
  return times;
}
