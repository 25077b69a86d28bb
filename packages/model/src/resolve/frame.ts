import type { KeyPath } from "@wham-ts/formats";
import { lengthBins } from "@wham-ts/growth";
import type { Reader } from "../file/reader.js";
import type { ModelFile, WrittenPeriod } from "../file/written.js";
import type { Forms } from "../forms.js";
import { BIAS_CORRECTION, MODEL_FILE } from "../keys/model-file.js";
import { defaultsOf } from "../keys/shapes.js";
import { lengthOf, membersOf, type Period, periodOf, type Range, total } from "../lists.js";
import type { Specification } from "../model/model.js";
import { Sharing } from "./sharing.js";

/** Far above real use. Past one, a model is refused before it takes any memory. */
export const LIMITS = {
  years: 1000,
  ages: 200,
  bins: 2000,
  seasons: 366,
  regions: 32,
  stocks: 32,
  sources: 200,
  cells: 3e6,
  sizeCells: 5e6,
  operations: 4e7,
  fixedEffects: 5000,
  randomEffects: 50_000,
} as const;

/** What every part of a model file is resolved against. */
export interface Frame {
  readonly reader: Reader;
  readonly forms: Forms;
  readonly sharing: Sharing;
  readonly years: readonly number[];
  readonly ages: readonly number[];
  readonly sexes?: 2;
  readonly seasons: readonly number[];
  readonly regions: readonly string[];
  readonly lengths: Specification["lengths"];
  /** The lower edges of the length bins. */
  readonly edges: readonly number[];
  readonly covariates: readonly string[];
  readonly biasCorrection: Specification["biasCorrection"];
  /** Told of each table that is read from a file, so that the model's settings can hold it inline. */
  inline(path: KeyPath, value: unknown): void;
}

export const rangeOf = (list: readonly number[]): Range => [list[0], list[list.length - 1]];

/** A range of years that must lie within the model's. */
export function yearRange({ reader, years }: Frame, path: KeyPath, written: Range | undefined, fallback: Range): Range {
  if (!written) return fallback;
  const [first, last] = rangeOf(years);
  if (written[0] <= written[1] && written[0] >= first && written[1] <= last) return written;
  reader.fault(path, `must be a range [first, last] within the model's years, ${first}–${last}.`);
  return fallback;
}

/** Years to average over, which must be among the model's. */
export function yearPeriod(frame: Frame, path: KeyPath, written: WrittenPeriod | undefined, fallback: Period): Period {
  if (!written) return fallback;
  if (Array.isArray(written)) return yearRange(frame, path, written, [fallback[0], fallback[1]]);
  const here = [...path, "years"];
  const listed = frame.reader.need(here, written.years, "List the years, as in [2015, 2016, 2019].");
  return periodOf(frame.reader.findAll(here, listed, frame.years, "a year of the model").map((y) => frame.years[y]));
}

export const lastFiveYears = ({ years }: Frame): Range => rangeOf(years.slice(-5));

function checkLimit(reader: Reader, path: KeyPath, count: number, limit: number, what: string): void {
  if (count > limit)
    reader.fault(
      path,
      `gives ${count} ${what}, and the limit is ${limit}. Check for a mistyped number, or make the model smaller.`,
    );
}

function span(reader: Reader, key: "years" | "ages", written: Range | undefined, remedy: string): Range {
  if (!reader.need([key], written, remedy) || !written) return [0, 1];
  if (lengthOf(written) < 2 || written[0] < 0)
    reader.fault([key], `must cover at least two ${key}, none of them negative. ${remedy}`);
  checkLimit(
    reader,
    [key],
    key === "ages" ? Math.max(lengthOf(written), written[1]) : lengthOf(written),
    LIMITS[key],
    key,
  );
  return written;
}

/** Edges that are evenly spaced give the same model as `from`, `to` and `by` do. */
function binsAt(reader: Reader, edges: readonly number[]): Specification["lengths"] {
  const path = ["lengths", "edges"];
  const wrong = edges.findIndex((edge, l) => l > 0 && edge - edges[l - 1] < 1e-5);
  checkLimit(reader, path, edges.length, LIMITS.bins, "length bins");
  if (edges.length > LIMITS.bins) return undefined;
  if (edges.length < 2) return reader.fault(path, "needs at least two bins. List the lower edge of each.");
  if (wrong > 0)
    return reader.fault(
      path,
      `has ${edges[wrong]} after ${edges[wrong - 1]}. List each lower edge once, in rising order.`,
    );
  const even = { from: edges[0], to: edges[edges.length - 1], by: lengthBins({ edges }).width };
  return edges.every((edge, l) => Math.abs(edge - even.from - l * even.by) < 1e-9) ? even : { ...even, edges };
}

function binsOf(reader: Reader, { lengths, stocks = {} }: ModelFile): Specification["lengths"] {
  const grows = Object.values(stocks).some(({ growth }) => growth);
  if (!lengths)
    return grows ? reader.need(["lengths"], undefined, "Growth needs length bins: { from, to, by }.") : undefined;
  if (!grows && !reader.spoiled.some((path) => path[0] === "stocks"))
    reader.fault(["lengths"], "is not used, since no stock has growth. Remove it, or give a stock growth.");
  if (lengths.edges) {
    reader.allowOnly(["lengths"], lengths, ["edges"], '"edges"');
    return binsAt(reader, lengths.edges);
  }
  const [from, to, by] = (["from", "to", "by"] as const).map((key) =>
    reader.need(
      ["lengths", key],
      lengths[key],
      'Give the first and last lower edges and the width, or list all "edges".',
    ),
  );
  if (from === undefined || to === undefined || by === undefined) return undefined;
  const steps = (to - from) / by;
  if (!(steps >= 0.5) || Math.abs(steps - Math.round(steps)) > 1e-6)
    return reader.fault(
      ["lengths"],
      `has "to" ${Number(steps.toPrecision(6))} bin widths above "from", but that must be a whole number, at least 1. Correct "from", "to" or "by".`,
    );
  checkLimit(reader, ["lengths"], Math.round(steps) + 1, LIMITS.bins, "length bins");
  return steps < LIMITS.bins ? { from, to, by } : undefined;
}

/** Throws if the model's dimensions are not known, since nothing else can be checked without them. */
export function frameOf(reader: Reader, forms: Forms, file: ModelFile, inline: Frame["inline"]): Frame {
  const before = reader.faults.length;
  const years = span(reader, "years", file.years, "Give the first and the last, as in [1985, 2024].");
  const ages = span(
    reader,
    "ages",
    typeof file.ages === "number" ? [1, file.ages] : file.ages,
    "Give their number, or [first, last].",
  );
  const lengths = binsOf(reader, file);
  const seasons = file.seasons ?? MODEL_FILE.keys.seasons.default;
  if (seasons.length === 0) reader.fault(["seasons"], "is empty. Give the seasons' lengths, or leave the key out.");
  const stocks = Object.entries(file.stocks ?? {});
  const regions = file.regions ?? [...new Set(stocks.map(([name, { region }]) => region ?? name))];
  if (new Set(regions).size < regions.length || file.regions?.length === 0)
    reader.fault(["regions"], "must name each region once.");
  if (stocks.length === 0) reader.need(["stocks"], undefined, "Name at least one stock, with its maturity and weight.");
  const sources = Object.keys(file.fleets ?? {}).length + Object.keys(file.indices ?? {}).length;
  const edges = lengths ? lengthBins(lengths).lowerEdges : [];
  checkLimit(reader, ["seasons"], seasons.length, LIMITS.seasons, "seasons");
  checkLimit(reader, ["regions"], regions.length, LIMITS.regions, "regions");
  checkLimit(reader, ["stocks"], stocks.length, LIMITS.stocks, "stocks");
  checkLimit(reader, ["fleets"], sources, LIMITS.sources, "fleets and indices");
  if (reader.faults.length === before) {
    const cells = lengthOf(years) * lengthOf(ages) * stocks.length * (file.sexes ?? 1);
    checkLimit(
      reader,
      ["years"],
      cells * (seasons.length * regions.length ** 2 + sources),
      LIMITS.cells,
      "years × ages × stocks × (seasons × regions² + fleets + indices)",
    );
    checkLimit(
      reader,
      ["lengths"],
      cells * edges.length * sources,
      LIMITS.sizeCells,
      "years × ages × stocks × bins × (fleets + indices)",
    );
  }
  const isUsable =
    file.years && file.ages !== undefined && stocks.length > 0 && (lengths || !stocks.some(([, { growth }]) => growth));
  if (reader.faults.length > before || !isUsable) reader.throwIfFaulty();
  return {
    reader,
    forms,
    sharing: new Sharing(reader),
    years: membersOf(years),
    ages: membersOf(ages),
    ...(file.sexes === 2 && { sexes: 2 }),
    seasons: seasons.map((length) => length / total(seasons)),
    regions,
    lengths,
    edges,
    covariates: Object.keys(file.covariates ?? {}),
    biasCorrection: { ...defaultsOf(BIAS_CORRECTION), ...file.biasCorrection },
    inline,
  };
}

/** The position of a region; by default the only one. */
export function regionOf({ reader, regions }: Frame, path: KeyPath, name: string | undefined): number {
  if (name !== undefined) return Math.max(0, reader.find(path, name, regions, "a region"));
  if (regions.length > 1)
    reader.need(path, undefined, `There are several regions, so name one of: ${regions.join(", ")}.`);
  return 0;
}

export function seasonsOf({ reader, seasons }: Frame, path: KeyPath, written: readonly number[] | undefined): number[] {
  return reader.findAll(path, written, membersOf([1, seasons.length]), "a season");
}

export function agesOf({ reader, ages }: Frame, path: KeyPath, written: readonly number[] | undefined): number[] {
  return reader.findAll(path, written, ages, "an age of the model");
}

/** Whether a key that is only for two sexes is written and can be used. In a model with one, it is a fault. */
export function isForSexes<T>({ reader, sexes }: Frame, path: KeyPath, written: T | undefined): written is T {
  if (written !== undefined && !sexes && !reader.isSpoiled(["sexes"]))
    reader.fault(path, "needs two sexes. Add sexes: 2 at the top of the file, or remove this.");
  return written !== undefined && sexes !== undefined;
}
