// A model file with inline tables as a folder of files: the YAML, and a CSV file for each table.
import { type Cell, type KeyPath, writeCsv, writeYaml } from "@wham-ts/formats";
import { lengthBins } from "@wham-ts/growth";
import { valueAt, withoutNulls } from "../file/merge.js";
import type { ModelFile } from "../file/written.js";
import { TAG_COLUMNS } from "../keys/at-age.js";
import type { Part } from "../keys/shapes.js";
import { RECAPTURE_ROW, RELEASE_ROW } from "../keys/tags.js";
import { isMap, membersOf } from "../lists.js";
import { COMPOSITION_KINDS } from "../model/sources.js";
import { distinctNames } from "./names.js";

/** The text of each file, by its name. The model file is `model.yaml`. */
export type Folder = Record<string, string>;

type Rows = (number | null)[][];

const isRows = (x: unknown): x is Rows => Array.isArray(x) && Array.isArray(x[0]);
const SUFFIXES: Readonly<Record<string, string>> = {
  ageComposition: "ages",
  lengthComposition: "lengths",
  ageAtLength: "age-at-length",
  naturalMortality: "natural-mortality",
  ageingError: "ageing-error",
  observedWeight: "observed-weight",
  numbersAtAge: "numbers",
  sdFactor: "sd-factor",
  knownSd: "known-sd",
  discardWeight: "discard-weight",
  beforeSpawning: "before-spawning",
};
const TABLE_KEYS = ["maturity", "weight", "naturalMortality", "value", "fishing", "share", "discardWeight"];

function seriesRows({ year, ...columns }: Record<string, unknown>, years: readonly number[]): Cell[][] {
  const names = ["value", "cv", "sd"].filter((name) => name in columns);
  const listed = year === undefined ? years : ([year].flat() as number[]);
  const rows = listed.map((each, k) => [
    each,
    ...names.map((name) => (Array.isArray(columns[name]) ? columns[name][k] : columns[name]) as Cell),
  ]);
  return [["year", ...names], ...rows];
}

/** The headings of a table of deviations: each column's first age, or else its number. Nothing if only resolving the file can tell. */
function deviationHeadings(
  file: ModelFile,
  path: KeyPath,
  { age, parameter, only }: Record<string, unknown>,
  ages: readonly number[],
  width: number,
): readonly Cell[] | undefined {
  const isByAge = age || (parameter && valueAt(file, [...path.slice(0, 2), "form"]) === "age-specific");
  if (!isByAge) return membersOf([1, width]);
  if (Array.isArray(only)) return only.map((column) => [column].flat()[0]);
  const all = path.includes("survival") ? ages.slice(1) : ages;
  return all.length === width ? all : undefined;
}

/** Values of deviations that are a map by year. A list stays as it was written. */
function deviationRows(
  file: ModelFile,
  path: KeyPath,
  deviations: Record<string, unknown>,
  ages: readonly number[],
): Cell[][] | undefined {
  if (!isMap(deviations.value)) return undefined;
  const rows = Object.entries(deviations.value).map(([year, row]) => [Number(year), ...([row].flat() as number[])]);
  if (rows.length === 0 || rows.some((row) => row.length !== rows[0].length)) return undefined;
  const hasColumns = deviations.age !== undefined || deviations.parameter !== undefined;
  // One number in a row stands for all its columns, however many they are.
  if (hasColumns && rows[0].length === 2) return undefined;
  const headings = deviationHeadings(file, path, deviations, ages, rows[0].length - 1);
  return headings && [["year", ...headings], ...rows];
}

/** A table of a source's own ages that is a map by year. It stays inline if only resolving the file can tell those ages. */
function sparseRows(file: ModelFile, source: KeyPath, table: unknown, all: readonly number[]): Cell[][] | undefined {
  if (!isMap(table)) return undefined;
  const listed = valueAt(file, [...source, ...(source[0] === "fleets" ? ["fishingMortality"] : []), "ages"]);
  const ages = Array.isArray(listed) ? all.filter((age) => listed.flat().map(Number).includes(age)) : all;
  const rows = Object.entries(table as Record<string, Rows[number]>).map(([year, row]) => [Number(year), ...row]);
  return rows[0]?.length === ages.length + 1 ? [["year", ...ages], ...rows] : undefined;
}

/** With the columns that any of them has, in the order of the part's keys. */
function rowsOfMaps(maps: readonly Record<string, Cell>[], { keys }: Part): Cell[][] {
  const columns = Object.keys(keys).filter((column) => maps.some((row) => column in row));
  return [columns, ...maps.map((row) => columns.map((column) => row[column] ?? ""))];
}

/** Inline compositions, which may be a map by sex. Their sample sizes move into the table, unless one serves both sexes. */
function compositionRows(
  file: ModelFile,
  path: KeyPath,
  parent: Record<string, unknown>,
  years: readonly number[],
  ages: readonly number[],
): Cell[][] | undefined {
  const { data, sampleSize } = parent;
  const kind = path[path.length - 2];
  const tables = Object.entries(isMap(data) ? data : { both: data });
  if (!tables.every(([, rows]) => isRows(rows)) || (isMap(data) && kind !== "ageAtLength" && !isMap(sampleSize)))
    return undefined;
  const bySex = (sex: string): string[] => (isMap(data) ? [sex] : []);
  const inOrder = (rows: Cell[][]): Cell[][] => (isMap(data) ? rows.sort((a, b) => Number(a[0]) - Number(b[0])) : rows);
  if (kind === "ageAtLength")
    return [
      ["year", ...bySex("sex"), "length", "n", ...ages],
      ...inOrder(
        tables.flatMap(([sex, rows]) => (rows as Rows).map(([year, ...rest]) => [year, ...bySex(sex), ...rest])),
      ),
    ];
  const all = kind === "ageComposition" ? ages : lengthBins({ from: 0, to: 1, by: 1, ...file.lengths }).lowerEdges;
  const listed =
    kind === "ageComposition" ? (parent.ages ?? valueAt(file, [...path.slice(0, 2), "ages"])) : parent.bins;
  const shown = [...all.keys()].filter(
    (k) => !Array.isArray(listed) || listed.some((each) => Math.abs(each - all[k]) < 1e-6),
  );
  delete parent.sampleSize;
  const rows = tables.flatMap(([sex, own]) => {
    const sizes = isMap(sampleSize) ? sampleSize[sex] : sampleSize;
    return (own as Rows).flatMap((row, y) => {
      const n = (Array.isArray(sizes) ? sizes[y] : sizes) as number;
      // One sex of a joint observation may have no fish.
      const isUsed = sex === "both" ? n > 0 && row.some(Boolean) : n > 0 || row.some(Boolean);
      return isUsed
        ? [[years[y], ...bySex(sex), n, ...(row.length === shown.length ? row : shown.map((k) => row[k]))]]
        : [];
    });
  });
  return [["year", ...bySex("sex"), "n", ...shown.map((k) => all[k])], ...inOrder(rows)];
}

/** The rows of the CSV file that a key is best kept in, if it is. A composition's sample sizes move into it. */
function csvRows(file: ModelFile, path: KeyPath, parent: Record<string, unknown>): Cell[][] | undefined {
  const [key, above] = [path[path.length - 1], path[path.length - 2]];
  const value = parent[key];
  const years = membersOf(file.years ?? [0, 0]);
  const ages = membersOf(typeof file.ages === "number" ? [1, file.ages] : (file.ages ?? [0, 0]));
  if (above === "deviations" && path.length > 3)
    return key === "value" ? deviationRows(file, path, parent, ages) : undefined;
  if (above === "numbersAtAge" && path.length === 4)
    return ["data", "sdFactor", "knownSd"].includes(String(key))
      ? sparseRows(file, path.slice(0, 2), value, ages)
      : undefined;
  if (path[0] === "scannedTags") return key === "data" && isRows(value) ? [[...TAG_COLUMNS], ...value] : undefined;
  if (path[0] === "tags" && path.length === 3 && Array.isArray(value) && isMap(value[0]))
    return rowsOfMaps(value, key === "releases" ? RELEASE_ROW : RECAPTURE_ROW);
  if (key === "data" && path.length > 3 && COMPOSITION_KINDS.some((kind) => kind === above))
    return compositionRows(file, path, parent, years, ages);
  if (
    (path.length === 3 || (path.length === 4 && above === "discards")) &&
    (key === "catch" || key === "data") &&
    isMap(value) &&
    "value" in value
  )
    return seriesRows(value, years);
  if (!isRows(value)) return undefined;
  if (key === "ageingError") return [["age", ...ages], ...value.map((row, a) => [ages[a], ...row])];
  if (!TABLE_KEYS.includes(String(key)) && above !== "observedWeight") return undefined;
  if (above === "observedWeight" || value.some((row) => row.join() !== value[0].join()))
    return [["year", ...ages], ...value.map((row, y) => [years[y], ...row])];
  parent[key] = value[0];
  return undefined;
}

const WIDTH = 120;

/** The YAML writer gives each number of a long list a line of its own. This fills the lines instead. */
const withFilledLists = (yaml: string): string =>
  yaml.replace(/^( +)\[\n((?: +[-+.\de]+,?\n)+) +\]$/gm, (_, indent: string, items: string) => {
    const fitting = new RegExp(`\\S.{0,${Math.max(30, WIDTH - indent.length - 3)}}(?= |$)`, "g");
    return `${indent}[${items.trim().split(/\s+/).join(" ").match(fitting)?.join(`\n${indent} `)}]`;
  });

/** Each note becomes a comment above its key, or above the nearest key that is there. */
export function writeModelFolder(
  given: ModelFile,
  heading: string,
  notes: readonly { readonly path: KeyPath; readonly message: string }[] = [],
): Folder {
  const file = withoutNulls(given);
  const tables: Folder = {};
  const taken = new Set<string>();
  const visit = (node: Record<string, unknown>, path: KeyPath): void => {
    for (const [key, child] of Object.entries(node)) {
      const here = [...path, key];
      const rows = csvRows(file, here, node);
      if (rows) {
        const words = here
          .slice(1)
          .filter((word, k) => k === 0 || (word !== "data" && word !== "value"))
          .map((word) => SUFFIXES[word] ?? word);
        node[key] = `${distinctNames([words.join("-")], () => "table", taken)[0]}.csv`;
        tables[node[key] as string] = writeCsv(rows);
      } else if (isMap(child)) visit(child, here);
    }
  };
  for (const section of [
    "covariates",
    "stocks",
    "extraMortality",
    "selectivity",
    "fleets",
    "indices",
    "tags",
    "scannedTags",
  ] as const)
    visit(file[section] ?? {}, [section]);
  const placed = notes.map(({ path, message }) => {
    const depth = path.findLastIndex((_, k) => valueAt(file, path.slice(0, k + 1)) !== undefined);
    return { path: path.slice(0, depth + 1), text: message };
  });
  return { "model.yaml": withFilledLists(writeYaml(file, [{ path: [], text: heading }, ...placed])), ...tables };
}
