import type { ModelFile } from "../file/written.js";
import { membersOf } from "../lists.js";
import { COMPOSITION_KINDS, type CompositionData, type Observation, type Source } from "../model/sources.js";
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

function withData<T extends object>(model: Model, written: T, source: Source, totalsKey: string): T {
  const years = membersOf(model.years);
  const cells = (of: (each: Observation) => number) =>
    years.map((year) =>
      membersOf(model.ages).map(
        (age) => source.observedWeight.filter((each) => each.year === year && each.age === age).map(of)[0] ?? null,
      ),
    );
  const compositions = COMPOSITION_KINDS.map((kind) => {
    const data = source[kind];
    return [
      kind,
      data?.observations.length
        ? { ...(written as Record<string, object>)[kind], ...compositionOf(data, years, kind === "ageAtLength") }
        : undefined,
    ];
  });
  const observedWeight =
    source.observedWeight.length > 0
      ? { data: cells(({ value }) => value), cv: cells(({ sd }) => Math.sqrt(Math.expm1((sd ?? 0) ** 2))) }
      : undefined;
  return { ...written, [totalsKey]: seriesOf(source.totals), ...Object.fromEntries(compositions), observedWeight };
}

/** A model's settings with its present observations, which may be simulated ones, as files that give the same model. */
export function exportModel(model: Model, heading = ""): Folder {
  const { settings } = model.origin;
  const rewritten = <S extends { name: string }, W>(
    items: readonly S[],
    written: Record<string, W> | undefined,
    rewrite: (item: S, own: W) => W,
  ) => written && Object.fromEntries(items.map((item) => [item.name, rewrite(item, written[item.name])]));
  const file: ModelFile = {
    ...settings,
    covariates: rewritten(model.covariates, settings.covariates, ({ observations, years, centre }, own) => ({
      ...own,
      // Other data would have another mean.
      center: centre?.value || undefined,
      data: seriesOf(
        observations.map((each) => ({ ...each, value: each.value + (centre?.value ?? 0) })),
        membersOf(years),
      ),
    })),
    fleets: rewritten(model.fleets, settings.fleets, (fleet, own) => withData(model, own, fleet, "catch")),
    indices: rewritten(model.indices, settings.indices, (index, own) => withData(model, own, index, "data")),
  };
  return writeModelFolder(file, heading || `${model.name}, with its data.`);
}
