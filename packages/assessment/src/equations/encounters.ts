// Where and when fleets and indices meet the fish.
import { div, dot, type Real, sum, sumRows, times } from "@wham-ts/autodiff";
import type { CatchPart } from "@wham-ts/dynamics";
import { byYear } from "@wham-ts/growth";
import type { Fleet, Index } from "@wham-ts/model";
import type { Biology } from "./biology.js";
import { weightsSeenBy } from "./conditions.js";
import type { Fishing } from "./fishing.js";
import { fishIn, type History } from "./history.js";
import { type Encounter, Sample } from "./samples.js";
import { Rate } from "./varying.js";

export function fleetSamples(biology: Biology, fishing: Fishing, histories: readonly History[]): Sample<Fleet>[] {
  const fish = byYear((y) => fishIn(histories, y));
  /** By fleet and age, each worked out once for all fleets. */
  const takes = biology.units.map((_, u) => {
    const caught = (rate: "landed" | "discarded") =>
      byYear((y) => fish(y)[u].year.catchAtAge(fish(y)[u].numbers, fish(y)[u].conditions.sorting?.[rate]));
    return {
      landings: caught("landed"),
      discards: caught("discarded"),
      exposure: byYear((y) => fish(y)[u].year.exposure(fish(y)[u].numbers)),
    };
  });
  return biology.scope.model.fleets.map((fleet, f) => {
    const selected = (u: number, y: number, part: CatchPart) =>
      part === "unsorted" ? sumRows([takes[u].landings(y)[f], takes[u].discards(y)[f]]) : takes[u][part](y)[f];
    const available: Encounter["available"] = (u, y) => {
      const [exposure, walk] = [takes[u].exposure(y)[f], fishing.walks[f]];
      return walk ? times(exposure, walk.atAge(y)) : exposure;
    };
    return new Sample(fleet, fishing.multipliers[f], biology, fishing, { selected, available });
  });
}

/** The biomass in an index's region, with each fleet and age weighted by its share of all the F there. */
function exploitableBiomass(
  biology: Biology,
  fishing: Fishing,
  { region }: Index,
  y: number,
  available: Encounter["available"],
): Real {
  const { fleets } = biology.scope.model;
  const here = [...fleets.keys()].filter((f) => fleets[f].region === region);
  return sum(
    biology.units.map(({ stock: { range } }, u) => {
      const rates = here.flatMap((f) => fishing.atAge(y)[u][f]);
      if (!range.includes(region) || rates.every((rate) => rate === 0)) return 0;
      const biomass = here.flatMap((f) => times(available(u, y), weightsSeenBy(biology, fishing, fleets[f], u)(y)));
      return div(dot(rates, biomass), sum(rates));
    }),
  );
}

export function indexSamples(biology: Biology, fishing: Fishing, histories: readonly History[]): Sample<Index>[] {
  return biology.scope.model.indices.map((index) => {
    const available: Encounter["available"] = (u, y) => {
      const { year, numbers } = fishIn(histories, y)[u];
      return year.numbersAt(numbers, index.time[y], index.region);
    };
    const selected: Encounter["selected"] = (u, y) => times(available(u, y), fishing.selectivities.atAge(index, u, y));
    const measures = {
      ssb: (y: number) => sum(histories.map((history) => history.ssb(y, index.region))),
      "exploitable-biomass": (y: number) => exploitableBiomass(biology, fishing, index, y, available),
      stock: undefined,
    };
    const measure = index.measures && measures[index.measures];
    return new Sample(index, new Rate(biology.scope, index.catchability), biology, fishing, {
      available,
      selected,
      measure,
    });
  });
}
