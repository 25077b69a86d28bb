import { type Matrix, mul, type Real, scale } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import { type Fleet, hasCatchIn } from "@wham-ts/model";
import type { Biology } from "./biology.js";
import { naturalValue } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import { type Selectivities, selectivitiesOf } from "./selectivity.js";
import { Rate } from "./varying.js";
import { type Walking, walkOf } from "./walk.js";

export interface Fishing {
  readonly selectivities: Selectivities;
  /** F at a selectivity of 1, by fleet and year. For a walk, what multiplies its F: 1, or 0 in a closed year. */
  readonly levels: Matrix;
  /** By fleet. */
  readonly walks: readonly (Walking | undefined)[];
  /** F by stock, fleet and age. */
  readonly atAge: Yearly<readonly Matrix[]>;
  /** By fleet, the true catch over that reported, where the two differ. */
  readonly multipliers: readonly (Rate | undefined)[];
}

function levelsOf(scope: Scope, fleet: Fleet): Real[] {
  const { context, years } = scope;
  const { fishingMortality, varyingF, carriesLastF } = fleet;
  if (varyingF) {
    const rate = new Rate(scope, varyingF);
    return years.map((_, y) => mul(naturalValue(context, fishingMortality, y), rate.at(y)));
  }
  const last = years.length - 1;
  const isCarried = carriesLastF && fishingMortality.elements[last].variable && !hasCatchIn(fleet, years[last]);
  return years.map((_, y) => naturalValue(context, fishingMortality, y === last && isCarried ? y - 1 : y));
}

export function fishingOf(biology: Biology): Fishing {
  const { scope, stocks } = biology;
  const { fleets } = scope.model;
  const selectivities = selectivitiesOf(biology);
  const levels = fleets.map((fleet) => levelsOf(scope, fleet));
  const walks = fleets.map(({ walk }) => walk && walkOf(scope, walk));
  const atAge = byYear((y) => {
    const ofStock = (fleet: Fleet, f: number, s: number) =>
      scale(walks[f]?.atAge(y) ?? selectivities.atAge(fleet, s, y), levels[f][y]);
    const common = fleets.map((fleet, f) =>
      selectivities.curve(fleet, y).isByLength ? undefined : ofStock(fleet, f, 0),
    );
    return stocks.map((_, s) => fleets.map((fleet, f) => common[f] ?? ofStock(fleet, f, s)));
  });
  const multipliers = fleets.map(({ catchMultiplier }) => catchMultiplier && new Rate(scope, catchMultiplier));
  return { selectivities, levels, walks, atAge, multipliers };
}
