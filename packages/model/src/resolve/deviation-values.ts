// The starts or the known values of deviations.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenDeviations } from "../file/written.js";
import { describeRuns, isMap, membersOf } from "../lists.js";
import type { Deviations } from "../model/idioms.js";
import { type Frame, LIMITS, rangeOf } from "./frame.js";
import { type Elements, spread } from "./parameter.js";
import { columnsIn, openTable } from "./tables.js";

type Written = NonNullable<WrittenDeviations["value"]>;
type ByRow = Record<string, number | number[]>;

/** A file's columns are headed by each column's youngest age, or else numbered from 1. */
function fromFile(frame: Frame, path: KeyPath, file: string, { axis, names }: Elements): ByRow {
  const headings = names.map((name, c) => (axis === "age" ? Number.parseInt(String(name), 10) : c + 1));
  const table = openTable(frame, path, file, { keys: ["year"], across: "age" });
  const columns =
    table && columnsIn(frame, path, table, headings, headings, `The headings must be ${headings.join(", ")}.`);
  if (!table || !columns) return {};
  const rows = Object.fromEntries(table.rows.map(({ keys, values }) => [keys[0], columns.map((c) => values[c] ?? 0)]));
  frame.inline(path, rows);
  return rows;
}

function fromList(
  frame: Frame,
  path: KeyPath,
  written: number | number[] | number[][],
  rows: readonly number[],
  columns: Elements,
): ByRow {
  const isByRow = Array.isArray(written) && (Array.isArray(written[0]) || columns.names.length === 1);
  if (!isByRow) return Object.fromEntries(rows.map((row) => [row, written as number | number[]]));
  if (written.length === rows.length) return Object.fromEntries(rows.map((row, k) => [row, written[k]]));
  frame.reader.fault(
    path,
    `has ${written.length} rows, but needs one for each year from ${rows[0]} to ${rows[rows.length - 1]}.`,
  );
  return {};
}

/** Names the rows that a fit never reads. A row of zeros is the same as no row. */
function warnOfOutside({ reader }: Frame, path: KeyPath, byRow: ByRow, rows: readonly number[]): void {
  const [first, last] = rangeOf(rows);
  const filled = Object.keys(byRow).flatMap((year) => ([byRow[year]].flat().some(Boolean) ? Number(year) : []));
  const warn = (years: readonly number[], fate: string): void => {
    if (years.length > 0)
      reader.warn(
        path,
        `has values for ${describeRuns(years)}, but the fitted deviations run from ${first} to ${last}. ${fate}`,
        { name: "unused-years", years, place: reader.placeOfYear(path, years[0]) },
      );
  };
  warn(
    filled.filter((year) => year < first),
    "Earlier values are not used.",
  );
  warn(
    filled.filter((year) => year > last),
    "Later values can act only in projections and closed loops.",
  );
}

/** `rows` are the years or the cohorts that a list must cover; deviations that are constant in time have none. */
export function resolveDeviationValues(
  frame: Frame,
  path: KeyPath,
  written: Written,
  rows: readonly number[] | undefined,
  columns: Elements,
): Deviations["values"] {
  const rowOf = (here: KeyPath, row: number | number[] | undefined): number[] =>
    spread(frame, here, row, columns).map((x) => x ?? 0);
  if (!rows) {
    if (typeof written === "number" || (Array.isArray(written) && !Array.isArray(written[0])))
      return { first: 0, rows: [rowOf(path, written as number | number[])] };
    return frame.reader.fault(
      path,
      `must be a list by ${columns.axis}, since these deviations are the same in every year.`,
    );
  }
  const byRow =
    typeof written === "string"
      ? fromFile(frame, path, written, columns)
      : isMap(written)
        ? (written as ByRow)
        : fromList(frame, path, written, rows, columns);
  const listed = Object.keys(byRow).map(Number);
  const stray = listed.findIndex((year) => !Number.isInteger(year) || Math.abs(year - rows[0]) > LIMITS.years);
  if (stray >= 0)
    return frame.reader.fault(
      path,
      `has a row for ${Object.keys(byRow)[stray]}, which is not a year near the model's. Correct it.`,
    );
  if (listed.length === 0) return undefined;
  // A covariate has years of its own.
  if (path[0] !== "covariates") warnOfOutside(frame, path, byRow, rows);
  const first = Math.min(...listed);
  return { first, rows: membersOf([first, Math.max(...listed)]).map((year) => rowOf(path, byRow[year])) };
}
