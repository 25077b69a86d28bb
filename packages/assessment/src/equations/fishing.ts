import { type Matrix, type Real, scale } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import type { Fleet } from "@wham-ts/model";
import type { Biology } from "./biology.js";
import { naturalValue } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import { type Selectivities, selectivitiesOf } from "./selectivity.js";
import { Rate } from "./varying.js";

export interface Fishing {
  readonly selectivities: Selectivities;
  /** F at a selectivity of 1, by fleet and year. */
  readonly levels: Matrix;
  /** F by stock, fleet and age. */
  readonly atAge: Yearly<readonly Matrix[]>;
  /** By fleet, the true catch over that reported, where the two differ. */
  readonly multipliers: readonly (Rate | undefined)[];
}

function levelsOf({ context, years }: Scope, { fishingMortality, carriesLastF, totals }: Fleet): Real[] {
  const last = years.length - 1;
  const isCarried =
    carriesLastF && fishingMortality.elements[last].variable && !totals.some(({ year }) => year === years[last]);
  return years.map((_, y) => naturalValue(context, fishingMortality, y === last && isCarried ? y - 1 : y));
}

export function fishingOf(biology: Biology): Fishing {
  const { scope, stocks } = biology;
  const { fleets } = scope.model;
  const selectivities = selectivitiesOf(biology);
  const levels = fleets.map((fleet) => levelsOf(scope, fleet));
  const atAge = byYear((y) => {
    const ofStock = (fleet: Fleet, f: number, s: number) => scale(selectivities.atAge(fleet, s, y), levels[f][y]);
    const common = fleets.map((fleet, f) =>
      selectivities.curve(fleet, y).isByLength ? undefined : ofStock(fleet, f, 0),
    );
    return stocks.map((_, s) => fleets.map((fleet, f) => common[f] ?? ofStock(fleet, f, s)));
  });
  const multipliers = fleets.map(({ catchMultiplier }) => catchMultiplier && new Rate(scope, catchMultiplier));
  return { selectivities, levels, atAge, multipliers };
}
