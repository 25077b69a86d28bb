import type { ModelFile, WrittenFleet, WrittenIndex } from "../file/written.js";
import { membersOf } from "../lists.js";
import type { MarkOf } from "../model/along.js";
import type { ScannedTags } from "../model/at-age.js";
import type {
  CompositionData,
  CompositionKind,
  Covariate,
  Fleet,
  Index,
  Observation,
  Source,
} from "../model/sources.js";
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

function compositionOf({ observations }: CompositionData, years: readonly number[], isAtLength: boolean) {
  if (isAtLength)
    return { data: observations.map(({ year, length = 0, n, amounts }) => [year, length, n, ...amounts]) };
  const rows = years.map((year) => observations.find((each) => each.year === year));
  return {
    data: rows.map((row) => [...(row?.amounts ?? observations[0].amounts.map(() => 0))]),
    sampleSize: rows.map((row) => row?.n ?? 0),
  };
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
  (kind: CompositionKind): Writers<Source>[CompositionKind] =>
  ({ [kind]: data }, written, { years }) => ({
    [kind]: data?.observations.length
      ? { ...written[kind], ...compositionOf(data, membersOf(years), kind === "ageAtLength") }
      : undefined,
  });

const withRows = (observed: readonly { readonly year: number }[], rows: readonly number[] = []): number[] =>
  [...new Set([...rows, ...observed.map(({ year }) => year)])].sort((a, b) => a - b);

const SOURCE: Writers<Fleet> & Writers<Index> & Writers<Source> = {
  totals: (source: Source) =>
    source.numbersAtAge
      ? {}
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
  ageComposition: compositionWriter("ageComposition"),
  lengthComposition: compositionWriter("lengthComposition"),
  ageAtLength: compositionWriter("ageAtLength"),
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
    // Other data would have another mean.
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

/** A model's settings with its present observations, which may be simulated ones, as files that give the same model. */
export function exportModel(model: Model, heading = ""): Folder {
  const { settings } = model.origin;
  const rewritten = <S extends { name: string }, W extends object>(
    items: readonly S[] = [],
    written: Record<string, W> | undefined,
    writers: Record<string, (part: S, written: never, model: Model) => object>,
  ): Record<string, W> | undefined => {
    const withData = (item: S, own: W): W =>
      Object.assign({}, own, ...Object.values(writers).map((write) => write(item, own as never, model)));
    return written && Object.fromEntries(items.map((item) => [item.name, withData(item, written[item.name])]));
  };
  const file: ModelFile = {
    ...settings,
    covariates: rewritten(model.covariates, settings.covariates, COVARIATE),
    fleets: rewritten<Fleet, WrittenFleet>(model.fleets, settings.fleets, SOURCE),
    indices: rewritten<Index, WrittenIndex>(model.indices, settings.indices, SOURCE),
    scannedTags: rewritten(model.scannedTags, settings.scannedTags, TAGS),
  };
  return writeModelFolder(file, heading || `${model.name}, with its data.`);
}
