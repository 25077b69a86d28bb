import type { ModelFile } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";

/**
 * An import without the keys that would change nothing in it, each of which would be warned of in every fit. A model file
 * that names its ASAP3 file keeps them, since what it overrides may bring them into use.
 */
export function withoutIdleKeys(file: ModelFile): ModelFile {
  const { fleets = {}, indices = {}, selectivity = {} } = file;
  const used = [...Object.values(fleets), ...Object.values(indices)]
    .flatMap((source) => [source.selectivity ?? []].flat())
    .map((each) => (typeof each === "string" ? each : each.use));
  return {
    ...file,
    selectivity: Object.fromEntries(Object.entries(selectivity).filter(([name]) => used.includes(name))),
    fleets: mapValues(fleets, (fleet) =>
      [fleet.ageComposition?.sampleSize].flat().some(Boolean) ? fleet : { ...fleet, ageComposition: undefined },
    ),
    indices: mapValues(indices, (index) =>
      [index.units, index.ageComposition?.units].includes("biomass") ? index : { ...index, weight: undefined },
    ),
  };
}
