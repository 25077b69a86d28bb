// Parts of a result as tidy rows, which the CSV tables and the figures share.

import type { Estimate, LogEstimate, Series, Value } from "@wham-ts/assessment";
import { type Link, toLinked, toNatural } from "@wham-ts/laplace";
import type { Model, Source } from "@wham-ts/model";
import { parametersOf } from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";
import type { Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "./fit-record.js";
import { intervalOf, Z95 } from "./numbers.js";

/** A row for each year, with `value`, its error, `lower` and `upper`. */
export function estimateRows(
  series: LogEstimate<Series> | Estimate<Series> | undefined,
  firstYear: number,
  at: Row = {},
): Row[] {
  return (series?.value ?? []).map((value, y) => {
    const estimate =
      series && "se" in series ? { value, se: series.se[y] } : { value, logSe: series?.logSe[y] ?? null };
    return { ...at, year: firstYear + y, ...estimate, ...intervalOf(estimate) };
  });
}

export function seriesRows(
  series: readonly Value[] | undefined,
  firstYear: number,
  at: Row = {},
  field = "value",
): Row[] {
  return (series ?? []).map((value, y) => ({ ...at, year: firstYear + y, [field]: value }));
}

/** A row for each year and age. */
export function ageRows(
  table: readonly (readonly Value[])[] | undefined,
  { years, ages }: Pick<Model, "years" | "ages">,
  at: Row = {},
  field = "value",
): Row[] {
  return (table ?? [])
    .slice(0, years[1] - years[0] + 1)
    .flatMap((row, y) => row.map((value, a) => ({ ...at, year: years[0] + y, age: ages[0] + a, [field]: value })));
}

/** A row for each year and age of a table that covers only the ages of a source's `numbersAtAge`. */
export const ownAgeRows = (
  table: readonly (readonly Value[])[] | undefined,
  { years, ages }: Pick<Model, "years" | "ages">,
  { numbersAtAge }: Source,
  at: Row = {},
  field = "value",
): Row[] => ageRows(table, { years, ages: [ages[0] + (numbersAtAge?.ages[0] ?? 0), ages[1]] }, at, field);

/** The fitted catch of all fleets, as reported. A fit that was stored without its errors has none. */
export function totalCatch({ fleets, ssb, catch: caught }: FitRecord["result"]): LogEstimate<Series> {
  const value = ssb.value.map((_, y) =>
    total(Object.values(fleets).map(({ predictedCatch }) => predictedCatch[y] ?? 0)),
  );
  return caught ?? { value, logSe: value.map(() => null) };
}

/** Each row of the scanned tags, beside its prediction. */
export function recaptureRows({ model, result }: FitRecord): Row[] {
  return (model.scannedTags ?? []).flatMap(({ name, dispersion, observations }) => {
    const excess = Number(result.parameters[dispersion.path]?.value ?? dispersion.elements[0].value);
    return observations.map(({ year, age, released, recaptureYear, scanned, value: observed }, k) => {
      const predicted = result.scannedTags?.[name].predictedRecaptures[k] ?? null;
      const standardized = predicted && (observed - predicted) / Math.sqrt(predicted * (1 + excess));
      return { tags: name, year, age, released, recaptureYear, scanned, observed, predicted, standardized };
    });
  });
}

/** The rows of each entry of a map by name. */
export function each<T>(
  record: Readonly<Record<string, T>> | undefined,
  rows: (item: T, name: string) => readonly Row[],
): Row[] {
  return Object.entries(record ?? {}).flatMap(([name, item]) => rows(item, name));
}

/** Each value as a share of its year's total. With `within`, each value of that field has its own totals. */
export function asShares(rows: readonly Row[], within = ""): Row[] {
  const totals = new Map<string, number>();
  const keyOf = (row: Row): string => `${row[within]} ${row.year}`;
  for (const row of rows) totals.set(keyOf(row), (totals.get(keyOf(row)) ?? 0) + Number(row.value ?? 0));
  return rows.map((row) => ({ ...row, value: Number(row.value ?? 0) / (totals.get(keyOf(row)) || 1) }));
}

/** A standard error on the natural scale, as one on the link scale. */
export function linkedError(link: Link, value: number, se: number): number {
  if (typeof link === "string") return link === "log" ? se / value : se;
  return (se * (link.upper - link.lower)) / ((value - link.lower) * (link.upper - value));
}

/** Every element of every estimated parameter, on the natural scale. Its interval is made on the link scale. */
export function parameterRows({
  model,
  result,
}: Pick<FitRecord, "model"> & { result: Pick<FitRecord["result"], "parameters"> }): Row[] {
  return parametersOf(model).flatMap(({ path, elements, names }) => {
    const estimate = result.parameters[path];
    if (!estimate) return [];
    const errors = ["se" in estimate ? estimate.se : estimate.logSe].flat();
    return [estimate.value].flat().map((value, k) => {
      const { link, variable } = elements[k];
      const error = errors[k];
      const se = value === null || error === null ? null : "se" in estimate ? error : error * value;
      const end = (sign: number): Value => {
        const x =
          se && value !== null
            ? (toNatural(link, toLinked(link, value) + sign * Z95 * linkedError(link, value, se)) as number)
            : Number.NaN;
        return Number.isFinite(x) ? x : null;
      };
      return {
        parameter: path,
        element: names?.[k],
        estimated: variable ? "yes" : "no",
        value,
        se,
        lower: end(-1),
        upper: end(1),
      };
    });
  });
}

/** The ends of a 95% interval that is made on a link scale. */
export function endsOn(link: Link, value: Value | undefined, se: Value | undefined): Row {
  if (typeof value !== "number" || typeof se !== "number") return {};
  const [centre, margin] = [toLinked(link, value), Z95 * linkedError(link, value, se)];
  const end = (sign: number): number =>
    Number.isFinite(centre) && Number.isFinite(margin) ? (toNatural(link, centre + sign * margin) as number) : value;
  return { lower: end(-1), upper: end(1) };
}

export const hasBands = (rows: readonly Row[]): boolean => rows.some(({ lower, upper }) => lower !== upper);
export const bandNote = (rows: readonly Row[]): string => (hasBands(rows) ? " The band is the 95% interval." : "");

export const meanByColumn = (rows: readonly (readonly Value[])[]): number[] =>
  rows[0].map((_, k) => total(rows.map((row) => row[k] ?? 0)) / rows.length);
