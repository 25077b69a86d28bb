import type { KeyPath } from "@wham-ts/formats";
import { logSdOf } from "@wham-ts/likelihoods";
import type { WrittenSeries, WrittenTable } from "../file/written.js";
import { describeRuns } from "../lists.js";
import type { Observation } from "../model/sources.js";
import { warnOfRows } from "../review/measures.js";
import { reviewCovariate, reviewTotals, type SeriesRow } from "../review/series.js";
import { reviewObservedWeights } from "../review/tables.js";
import type { Frame } from "./frame.js";
import { cellsOf, openTable, reviewYearsOf } from "./tables.js";

/** An amount below this is not observed. */
export const NEGLIGIBLE = 1e-15;
/** What a CV of 0 stands for, as in ASAP. */
const UNINFORMATIVE_CV = 100;

function readRows(frame: Frame, path: KeyPath, written: WrittenSeries | undefined): SeriesRow[] {
  const { reader } = frame;
  if (written === undefined)
    return reader.need(path, undefined, "Give a CSV file with the columns year, value and cv or sd.") ?? [];
  if (typeof written === "string") {
    const table = openTable(frame, path, written, { keys: ["year"], fields: ["value", "cv", "sd"] });
    if (!table) return [];
    if (table.fields.includes("value"))
      return table.rows.map(({ keys: [year], fields: { value, cv, sd }, line }) => ({
        year,
        value,
        cv,
        sd,
        place: { file: table.file, line },
      }));
    reader.fault(path, 'has no column "value". Write "value" at the top of the column that holds the observations.', {
      file: table.file,
      line: table.headerLine,
    });
    reader.spoiled.push(path);
    return [];
  }
  const years = written.year === undefined ? frame.years : [written.year].flat();
  reader.need([...path, "value"], written.value, "Give a list of the observations.");
  if (new Set(years).size < years.length) reader.fault([...path, "year"], "has a year twice. Keep one of the two.");
  const [values, cvs, sds] = (["value", "cv", "sd"] as const).map((key) => {
    const column = written[key] ?? null;
    if (!Array.isArray(column)) return years.map(() => column);
    if (column.length === years.length) return column;
    reader.fault(
      [...path, key],
      `has ${column.length} values for ${years.length} years. Give one for each, with null for a gap.`,
    );
    reader.spoiled.push(path);
    return years.map(() => null);
  });
  reviewYearsOf(frame, path, years);
  return years.map((year, k) => ({ year, value: values[k], cv: cvs[k], sd: sds[k] })).sort((a, b) => a.year - b.year);
}

export function seriesRows(frame: Frame, path: KeyPath, written: WrittenSeries | undefined): SeriesRow[] {
  const rows = readRows(frame, path, written);
  if (path[0] === "covariates") reviewCovariate(frame.reader, path, rows);
  return rows;
}

/** The catches or index values in use, the years in which a 0 was written, and those that have a row. */
export function resolveTotals(
  frame: Frame,
  path: KeyPath,
  written: WrittenSeries | undefined,
): { totals: Observation[]; zeros: number[]; rows: number[] } {
  const { reader, years } = frame;
  const all = seriesRows(frame, path, written);
  const rows = all.filter(({ year }) => year >= years[0] && year <= years[years.length - 1]);
  const observed = rows.filter(({ value }) => value !== null && value >= NEGLIGIBLE);
  if (all.length > 0 && rows.length === 0)
    reader.fault(path, `has no row in the model's years, ${describeRuns(years)}. Check its years.`, all[0].place);
  const unsure = observed.filter(({ cv, sd }) => cv === null && sd === null);
  if (unsure.length > 0)
    reader.fault(
      path,
      `has no cv or sd for ${describeRuns(unsure.map(({ year }) => year))}. Give one with every observation.`,
      unsure[0].place,
    );
  const vague = observed.filter(({ cv, sd }) => (sd ?? cv ?? 1) < NEGLIGIBLE);
  warnOfRows(
    reader,
    path,
    "zero-cv",
    vague,
    (_, when) =>
      `has a cv or sd of 0 or less in ${when}. As in ASAP, that is taken as a CV of ${UNINFORMATIVE_CV}, which all but ignores the observation.`,
  );
  // A fleet is warned of its years without a catch where its F is resolved.
  if (rows.length > 0 && observed.length === 0 && path[0] !== "fleets")
    reader.warn(path, "has no positive value in the model's years, so it gives no data. Are the columns shifted?", {
      name: "no-data",
      place: rows[0].place,
    });
  reviewTotals(reader, path, rows);
  const sdOf = (row: SeriesRow): number =>
    vague.includes(row) ? logSdOf(UNINFORMATIVE_CV) : (row.sd ?? logSdOf(row.cv ?? 1));
  return {
    totals: observed.map((row) => ({ year: row.year, value: row.value ?? 0, sd: sdOf(row) })),
    rows: rows.map(({ year }) => year),
    zeros: rows.filter(({ value }) => value === 0).map(({ year }) => year),
  };
}

/** The cells with a positive weight and a positive CV. */
export function resolveObservedWeight(
  frame: Frame,
  path: KeyPath,
  written: { data?: WrittenTable; cv?: WrittenTable },
): Observation[] {
  const [weights, cvs] = (["data", "cv"] as const).map((key) => {
    const table = frame.reader.need([...path, key], written[key], "Give a table by year and age.");
    return table === undefined ? undefined : cellsOf(frame, [...path, key], table, frame.years, { gaps: true });
  });
  const [table, errors] = [weights, cvs].map((rows) =>
    frame.years.map((_, y) => frame.ages.map((_, a) => rows?.[y]?.values[a] ?? -1)),
  );
  reviewObservedWeights(frame.reader, path, { years: frame.years, ages: frame.ages, table }, errors);
  return frame.years.flatMap((year, y) =>
    frame.ages.flatMap((age, a) => {
      const [value, cv] = [table[y][a], errors[y][a]];
      return value > 0 && cv > 0 ? [{ year, age, value, sd: logSdOf(cv) }] : [];
    }),
  );
}
