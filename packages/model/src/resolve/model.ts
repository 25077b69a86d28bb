import type { KeyPath } from "@wham-ts/formats";
import { valueAt } from "../file/merge.js";
import type { Reader, TablePlace } from "../file/reader.js";
import type { ModelFile } from "../file/written.js";
import type { Forms } from "../forms.js";
import { isMap } from "../lists.js";
import { blocksOf } from "../model/sexes.js";
import { COMPOSITION_KINDS } from "../model/sources.js";
import { effectsIn, effectsOf } from "../model/traverse.js";
import { settleWarnings } from "../review/acknowledge.js";
import { reviewModel } from "../review/review.js";
import { resolveAdvice } from "./advice.js";
import { warnOfConfounding } from "./confounding.js";
import { covariateLead, resolveCovariate } from "./covariates.js";
import { resolveFleet } from "./fleets.js";
import { agesOf, type Frame, frameOf, rangeOf } from "./frame.js";
import { judgeFreeParameters } from "./free.js";
import { checkPossible } from "./impossible.js";
import { resolveIndex } from "./indices.js";
import { resolveFullAge } from "./initial-numbers.js";
import { resolveExtraMortality } from "./mortality.js";
import type { Model } from "./origin.js";
import { resolveScannedTags } from "./scanned-tags.js";
import { resolveBlock } from "./selectivity.js";
import { checkOffsets } from "./sexes.js";
import { resolveStock } from "./stocks.js";
import { resolveTagData, resolveTagSettings } from "./tags.js";

/** Replaces the file names in some settings with the tables that they held. */
export function inlineInto(settings: object): Frame["inline"] {
  return (path: KeyPath, value) => {
    const parent = path.slice(0, -1).reduce((node: unknown, key) => (isMap(node) ? node[key] : undefined), settings);
    if (isMap(parent) && typeof parent[path[path.length - 1]] === "string") parent[path[path.length - 1]] = value;
  };
}

/** Where the observations are, for the warnings that only a fit can give. */
function placesOfData(reader: Reader, { fleets = {}, indices = {} }: ModelFile): Record<string, TablePlace> {
  const paths = Object.entries({ fleets, indices }).flatMap(([group, sources]) =>
    Object.entries(sources).flatMap(([name, source]) => [
      source.numbersAtAge
        ? [group, name, "numbersAtAge", "data"]
        : [group, name, group === "fleets" ? "catch" : "data"],
      ...(source.discards?.data === undefined ? [] : [[group, name, "discards", "data"]]),
      ...[[], ["discards"], ["unsorted"]].flatMap((part) =>
        COMPOSITION_KINDS.filter((kind) => valueAt(source, [...part, kind])).map((kind) => [
          group,
          name,
          ...part,
          kind,
          "data",
        ]),
      ),
    ]),
  );
  return Object.fromEntries(
    paths.map((path) => [path.join("."), reader.tables.get(path.join(".")) ?? reader.place(path)]),
  );
}

/** From a model file that fits the schema to a Model. Throws all the faults that the reader has by then. */
export function resolveFile(
  reader: Reader,
  forms: Forms,
  file: ModelFile,
  { text, written, strict }: { text?: string; written: Record<string, unknown>; strict?: boolean },
): Model {
  const settings = structuredClone(file);
  reader.need(["format"], file.format, "Start the file with format: 1.");
  const frame = frameOf(reader, forms, file, inlineInto(settings));
  const entries = <T>(record: Readonly<Record<string, T>> | undefined): [string, T][] => Object.entries(record ?? {});

  const stocks = entries(file.stocks).map(([name, written]) => resolveStock(frame, name, written));
  const setting = { frame, stocks, blocks: file.selectivity ?? {}, keepsRows: file.peels === "by-source" };
  const fleets = entries(file.fleets).map(([name, written]) => resolveFleet(setting, name, written));
  const indices = entries(file.indices).map(([name, written]) => resolveIndex(setting, fleets, name, written));
  const scannedTags = entries(file.scannedTags).map(([name, written]) =>
    resolveScannedTags(frame, stocks, name, written),
  );
  const tagSettings = entries(file.tags).map(([name, written]) =>
    resolveTagSettings(
      frame,
      fleets.map((fleet) => fleet.name),
      name,
      written,
    ),
  );
  if (fleets.length === 0 && !reader.spoiled.some(([key]) => key === "fleets"))
    reader.need(["fleets"], undefined, "Name at least one fleet, with its catch and selectivity.");
  if (indices.length + scannedTags.length + tagSettings.length === 0)
    reader.warn(["indices"], "there is no index of abundance, so the size of the stock rests on the catches alone.", {
      name: "no-index",
    });
  const selectivity = entries(file.selectivity).flatMap(([name, written]) => {
    const users = [...fleets, ...indices].filter((source) => blocksOf(source).some((blocks) => blocks.includes(name)));
    return users.length > 0 ? [resolveBlock(frame, name, written, users, stocks)] : [];
  });
  const parts = {
    stocks,
    selectivity,
    fleets,
    indices,
    ...(scannedTags.length > 0 && { scannedTags }),
    extraMortality: resolveExtraMortality(frame, file.extraMortality),
  };
  const effects = [...effectsOf({ ...parts, covariates: [] }), ...effectsIn(tagSettings)];
  const covariates = entries(file.covariates).map(([name, written]) =>
    resolveCovariate(
      frame,
      name,
      written,
      effects.filter(({ covariate }) => covariate === name),
    ),
  );
  frame.sharing.settle();

  const untagged = {
    format: 1 as const,
    name: file.name ?? stocks.map(({ name }) => name).join(", "),
    units: file.units ?? {},
    years: rangeOf(frame.years),
    ages: rangeOf(frame.ages),
    ...(frame.sexes && { sexes: frame.sexes }),
    seasons: frame.seasons,
    regions: frame.regions,
    lengths: frame.lengths,
    fbarAges: agesOf(frame, ["fbarAges"], file.fbarAges).map((a) => frame.ages[a]),
    biasCorrection: frame.biasCorrection,
    ...parts,
    covariates,
    ...(file.peels === "by-source" && { peels: file.peels }),
    covariateLead: covariateLead(covariates, stocks, effects),
  };
  checkOffsets(frame, untagged);
  checkPossible(frame, untagged);
  const tags = tagSettings.map((each) => resolveTagData(frame, untagged, each, file.tags?.[each.name] ?? {}));
  const population = { ...untagged, ...(tags.length > 0 && { tags }) };
  const initialPeakAge = resolveFullAge(frame, file.stocks ?? {});
  const advice = resolveAdvice(frame, population, file);
  warnOfConfounding(frame, population);
  judgeFreeParameters(frame, population);
  if (frame.biasCorrection.referencePoints && !frame.biasCorrection.process)
    reader.warn(
      ["biasCorrection", "referencePoints"],
      "is true while biasCorrection.process is not, so the reference points do not match the fitted model. Turn on both or neither.",
      { name: "partial-bias-correction" },
    );
  reader.throwIfFaulty();
  reviewModel(reader, file, written, { ...population, advice }, forms);
  const { warnings, acknowledged } = settleWarnings(reader, file.acknowledge, { strict });
  return {
    ...population,
    advice,
    warnings,
    origin: { text, settings, places: placesOfData(reader, file), ...(acknowledged.length > 0 && { acknowledged }) },
    initialPeakAge,
  };
}
