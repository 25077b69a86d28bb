import { type KeyPath, quote } from "@wham-ts/formats";
import type { WrittenIndex, WrittenRows } from "../file/written.js";
import { AGE_COMPOSITION } from "../keys/sources.js";
import { describeRuns, total } from "../lists.js";
import type { CompositionData, CompositionKind } from "../model/sources.js";
import { type Categories, type CompositionRow as Row, reviewComposition } from "../review/compositions.js";
import { agesOf, type Frame } from "./frame.js";
import { resolveDeclared, resolveParameter } from "./parameter.js";
import { NEGLIGIBLE } from "./series.js";
import { columnsIn, openTable } from "./tables.js";

type Written = NonNullable<WrittenIndex["ageComposition"]>;

function rowsFromFile(frame: Frame, path: KeyPath, file: string, { kind, all, covered }: Categories): Row[] {
  const isLengths = kind === "lengthComposition";
  const table = openTable(frame, path, file, {
    keys: kind === "ageAtLength" ? ["year", "length"] : ["year"],
    fields: ["n"],
    across: isLengths ? "length" : "age",
    absent: 0,
  });
  const remedy = isLengths
    ? 'Head the columns with the lower edges of "lengths"; data are never rebinned.'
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
  return table.rows.map(({ keys: [year, length], fields, values, line }) => ({
    year,
    length,
    n: fields.n,
    values: columns.map((c) => values[c]),
    place: { file: table.file, line },
  }));
}

function inlineRows(
  { reader, years }: Frame,
  path: KeyPath,
  rows: Exclude<WrittenRows, string>,
  { kind, all, covered }: Categories,
): Row[] {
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

/** `inherited` are the ages that the index itself covers. */
export function resolveComposition(
  frame: Frame,
  source: KeyPath,
  kind: CompositionKind,
  written: Written,
  inherited?: readonly number[],
): CompositionData {
  const { reader, years, edges } = frame;
  const path = [...source, kind];
  const dataPath = [...path, "data"];
  const all = kind === "lengthComposition" ? edges : frame.ages;
  const covered =
    kind === "lengthComposition"
      ? [...all.keys()]
      : written.ages || !inherited
        ? agesOf(frame, [...path, "ages"], written.ages)
        : inherited;
  const { data, sampleSize, likelihood = AGE_COMPOSITION.keys.likelihood.default } = written;
  reader.need(dataPath, data, "Give a CSV file of the compositions.");
  const read =
    data === undefined
      ? []
      : typeof data === "string"
        ? rowsFromFile(frame, dataPath, data, { kind, all, covered })
        : inlineRows(frame, dataPath, data, { kind, all, covered });
  if (Array.isArray(sampleSize) && sampleSize.length !== years.length)
    reader.fault(
      [...path, "sampleSize"],
      `has ${sampleSize.length} values, but needs one number, or one for each of the ${years.length} years.`,
    );
  const sizeIn = (year: number): number | null | undefined =>
    Array.isArray(sampleSize) ? (sampleSize[year - years[0]] ?? 0) : sampleSize;
  const rows = read
    .filter(({ year }) => year >= years[0] && year <= years[years.length - 1])
    .map((row) => ({ ...row, n: sizeIn(row.year) ?? row.n }));
  if (read.length > 0 && rows.length === 0)
    reader.fault(dataPath, `has no row in the model's years, ${describeRuns(years)}. Check its years.`, read[0].place);
  if (rows.length > 0 && rows.every(({ n }) => n === null))
    reader.fault(
      dataPath,
      `has no sample sizes. Add a column "n"${kind === "ageAtLength" ? "" : ', or give "sampleSize"'}.`,
      rows[0].place,
    );

  reviewComposition(reader, dataPath, sampleSize === undefined ? dataPath : [...path, "sampleSize"], rows, {
    kind,
    all,
    covered,
  });

  const observations = rows.flatMap(({ year, length, n, values, place }) => {
    const edge = length === undefined ? undefined : edges.find((each) => Math.abs(each - length) < 1e-6);
    if (length !== undefined && edge === undefined)
      return (
        reader.fault(
          dataPath,
          `has the length ${length}, which is not a lower edge of "lengths". Data are never rebinned.`,
          place,
        ) ?? []
      );
    const amounts = all.map((_, k) => (covered.includes(k) ? Math.max(0, values[k] ?? 0) : 0));
    const sum = total(amounts);
    const positive = amounts.filter((amount) => amount / sum > NEGLIGIBLE).length;
    if (n === null || n < NEGLIGIBLE || positive < (kind === "ageAtLength" ? 1 : 2)) return [];
    return [{ year, length: edge, n, amounts: amounts.map((amount) => amount / sum) }];
  });

  const form = frame.forms.likelihoods[likelihood];
  if (kind !== "ageComposition" && form.family !== "counts")
    reader.fault(
      [...path, "likelihood"],
      `cannot be ${quote(likelihood)} for these data, which have many zeros. Use multinomial, dir-mult or dir-mult-linear.`,
    );
  reader.allowOnly(
    path,
    written,
    ["data", "sampleSize", "likelihood", "ages", "units", ...Object.keys(form.parameters)],
    `the ${likelihood} likelihood`,
  );
  const sizes = years.map((year) => sizeIn(year) ?? rows.find((row) => row.year === year)?.n ?? 0);
  const starts = form.starts?.(total(sizes.map((n) => (n > 0 ? n : 1))) / years.length) ?? {};
  const parameters = resolveDeclared(form.parameters, written, (name, given, { link, start }) =>
    resolveParameter(frame, [...path, name], given, { link, start: starts[name] ?? start }),
  );
  return { likelihood, parameters, covered, inBiomass: written.units === "biomass", observations };
}
