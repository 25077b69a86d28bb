import type { ModelFile, WrittenFleet, WrittenIndex } from "../file/written.js";
import { groupBy, membersOf } from "../lists.js";
import type { MarkOf } from "../model/along.js";
import type { ScannedTags } from "../model/at-age.js";
import { rowsOf } from "../model/parts.js";
import type {
  CompositionData,
  CompositionKind,
  Compositions,
  Covariate,
  Discards,
  Fleet,
  Index,
  Observation,
  Source,
} from "../model/sources.js";
import type { TagProgram } from "../model/tags.js";
import type { Model } from "../resolve/origin.js";
import { type Folder, writeModelFolder } from "./folder.js";

const seriesOf = (
  observations: readonly Observation[],
  years: readonly number[] = observations.map(({ year }) => year),
) => {
  const rows = years.map((year) => observations.find((each) => each.year === year));
  return {
    year: [...years],
    value: rows.map((row) => row?.value ?? null),
    sd: rows.some((row) => row?.sd) ? rows.map((row) => row?.sd ?? null) : undefined,
  };
};

/** With sexes, the rows and their sizes are maps by sex, and the two rows of a joint observation each have half its n. */
function compositionOf({ observations }: CompositionData, years: readonly number[], isAtLength: boolean) {
  const all = observations.flatMap((each) =>
    rowsOf(each).map((row, _, both) => ({ ...each, ...row, n: each.n / both.length })),
  );
  const tables = [...groupBy(all, ({ sex }) => sex ?? "both")].map(([sex, own]) => {
    if (isAtLength) return { sex, data: own.map(({ year, length = 0, n, amounts }) => [year, length, n, ...amounts]) };
    const rows = years.map((year) => own.find((each) => each.year === year));
    return {
      sex,
      data: rows.map((row) => [...(row?.amounts ?? own[0].amounts.map(() => 0))]),
      sampleSize: rows.map((row) => row?.n ?? 0),
    };
  });
  const written = (key: "data" | "sampleSize") =>
    all.some(({ sex }) => sex) ? Object.fromEntries(tables.map((table) => [table.sex, table[key]])) : tables[0][key];
  return { data: written("data"), ...(!isAtLength && { sampleSize: written("sampleSize") }) };
}

/** The keys of a part under which observations are kept. */
type Observing<T> = {
  [Key in keyof T]-?: NonNullable<T[Key]> extends { readonly observations: unknown }
    ? Key
    : [MarkOf<NonNullable<T[Key]>>] extends [never]
      ? never
      : MarkOf<NonNullable<T[Key]>> extends "observations"
        ? Key
        : never;
}[keyof T];

/** For each such key, the keys of the model file that hold its data. A new kind of data does not compile without one. */
type Writers<T> = Record<Observing<T>, (part: T, written: Record<string, object | undefined>, model: Model) => object>;

const compositionWriter =
  (kind: CompositionKind): Writers<Compositions>[CompositionKind] =>
  ({ [kind]: data }, written, { years }) => ({
    [kind]: data?.observations.length
      ? { ...written[kind], ...compositionOf(data, membersOf(years), kind === "ageAtLength") }
      : undefined,
  });

const withRows = (observed: readonly { readonly year: number }[], rows: readonly number[] = []): number[] =>
  [...new Set([...rows, ...observed.map(({ year }) => year)])].sort((a, b) => a - b);

const COMPOSITIONS: Writers<Compositions> = {
  ageComposition: compositionWriter("ageComposition"),
  lengthComposition: compositionWriter("lengthComposition"),
  ageAtLength: compositionWriter("ageAtLength"),
};

const DISCARDS: Writers<Discards> = {
  ...COMPOSITIONS,
  totals: ({ totals }) =>
    totals.length > 0 ? { data: seriesOf(totals) } : { data: undefined, units: undefined, sdScale: undefined },
};

type Writer<T> = (part: T, written: never, model: Model) => object;

/** What is written for a part, with the data that it has now. */
const withData = <T, W>(part: T, written: W, writers: Record<string, Writer<T>>, model: Model): W =>
  Object.assign({}, written, ...Object.values(writers).map((write) => write(part, written as never, model)));

const SOURCE: Writers<Fleet> & Writers<Index> & Writers<Source> & Record<"discards" | "unsorted", Writer<Source>> = {
  discards: ({ discards }, written: WrittenFleet, model) => ({
    discards: discards && written.discards && withData(discards, written.discards, DISCARDS, model),
  }),
  unsorted: ({ unsorted }, written: WrittenFleet, model) => ({
    unsorted: unsorted && withData(unsorted, written.unsorted, COMPOSITIONS, model),
  }),
  totals: (source: Source) =>
    source.numbersAtAge || (source.totals.length === 0 && source.discards?.totals.length)
      ? { catch: undefined }
      : { ["covered" in source ? "data" : "catch"]: seriesOf(source.totals, withRows(source.totals, source.rows)) },
  numbersAtAge({ numbersAtAge, rows }: Source, written: Record<string, object | undefined>, model: Model) {
    if (!numbersAtAge) return {};
    const { ages, observations, variance } = numbersAtAge;
    const data = new Map(
      withRows([...observations, ...(variance?.gaps ?? [])], rows).map((year) => [
        year,
        ages.map((): number | null => null),
      ]),
    );
    for (const { year, age, value } of observations) data.get(year)?.splice(age - model.ages[0] - ages[0], 1, value);
    return { numbersAtAge: { ...written.numbersAtAge, data: Object.fromEntries(data) } };
  },
  ...COMPOSITIONS,
  observedWeight({ observedWeight }: Source, _written: unknown, { years, ages }: Model) {
    const cells = (of: (each: Observation) => number) =>
      membersOf(years).map((year) =>
        membersOf(ages).map(
          (age) => observedWeight.filter((each) => each.year === year && each.age === age).map(of)[0] ?? null,
        ),
      );
    const cv = ({ sd }: Observation): number => Math.sqrt(Math.expm1((sd ?? 0) ** 2));
    return {
      observedWeight: observedWeight.length > 0 ? { data: cells(({ value }) => value), cv: cells(cv) } : undefined,
    };
  },
};

const COVARIATE: Writers<Covariate> = {
  observations: ({ observations, years, centre }) => ({
    // The centre is written as a number, since simulated data would have another mean.
    center: centre?.value || undefined,
    data: seriesOf(
      observations.map((each) => ({ ...each, value: each.value + (centre?.value ?? 0) })),
      membersOf(years),
    ),
  }),
};

const TAGS: Writers<ScannedTags> = {
  observations: ({ observations }) => ({
    data: observations.map((row) => [row.year, row.age, row.released, row.recaptureYear, row.scanned, row.value]),
  }),
};

const PROGRAM: Writers<TagProgram> = {
  observations({ releases, observations, by }, _written, { regions, seasons, ages, stocks }) {
    // A table without rows would not say what its cells are.
    const rows = observations.filter(({ value }, k) => value > 0 || k === 0);
    return {
      releases: releases.flatMap(({ name, region, year, season, fish }) =>
        fish.map(({ age, number, stock, sex }) => ({
          release: name,
          region: regions.length > 1 ? regions[region] : undefined,
          year,
          season: seasons.length > 1 ? season + 1 : undefined,
          stock: stocks[stock ?? -1]?.name,
          sex,
          age: ages[0] + age,
          number,
        })),
      ),
      recaptures: rows.map(({ release, year, season, place, value }) => ({
        release,
        year,
        season,
        [by]: place,
        number: value,
      })),
    };
  },
};

/** A model's settings with its present observations, which may be simulated ones, as files that give the same model. */
export function exportModel(model: Model, heading = ""): Folder {
  const { settings } = model.origin;
  const rewritten = <S extends { name: string }, W extends object>(
    items: readonly S[] = [],
    written: Record<string, W> | undefined,
    writers: Record<string, Writer<S>>,
  ): Record<string, W> | undefined =>
    written && Object.fromEntries(items.map((item) => [item.name, withData(item, written[item.name], writers, model)]));
  const file: ModelFile = {
    ...settings,
    covariates: rewritten(model.covariates, settings.covariates, COVARIATE),
    fleets: rewritten<Fleet, WrittenFleet>(model.fleets, settings.fleets, SOURCE),
    indices: rewritten<Index, WrittenIndex>(model.indices, settings.indices, SOURCE),
    tags: rewritten(model.tags, settings.tags, PROGRAM),
    scannedTags: rewritten(model.scannedTags, settings.scannedTags, TAGS),
  };
  return writeModelFolder(file, heading || `${model.name}, with its data.`);
}
