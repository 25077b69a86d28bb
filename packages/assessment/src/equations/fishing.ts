import { type Matrix, mul, type Real, scale, times, type Vector } from "@wham-ts/autodiff";
import { type CatchPart, fishingDeaths } from "@wham-ts/dynamics";
import { byYear } from "@wham-ts/growth";
import { type Fleet, hasCatchIn, hasRetention } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import type { Sorting } from "@wham-ts/reference-points";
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
  /** The F that kills, by stock or sex, fleet and age. */
  readonly atAge: Yearly<readonly Matrix[]>;
  /** By stock or sex, if any fleet discards. */
  readonly sorting?: Yearly<readonly Sorting[]>;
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

/** One fleet's rates by age. */
type Rates = Record<keyof Sorting | "fishing", Vector>;

export function fishingOf(biology: Biology): Fishing {
  const { scope, units } = biology;
  const { fleets, ages } = scope.model;
  const selectivities = selectivitiesOf(biology);
  const levels = fleets.map((fleet) => levelsOf(scope, fleet));
  const walks = fleets.map(({ walk }) => walk && walkOf(scope, walk));
  const discardMortality = units.map(({ sex }) =>
    fleets.map(({ discards }) => discards && new Rate({ ...scope, sex }, discards.mortality)),
  );
  const none = membersOf(ages).map(() => 0);
  const ratesOf = (f: number, u: number, y: number): Rates => {
    const rate = (part: CatchPart): Vector => {
      const share = selectivities.atAge(fleets[f], u, y, part);
      return scale(walks[f] ? times(walks[f].atAge(y), share) : share, levels[f][y]);
    };
    const [landed, mortality] = [rate("landings"), discardMortality[u][f]];
    if (!mortality) return { landed, discarded: none, killed: none, fishing: landed };
    const discarded = rate("discards");
    return {
      landed,
      discarded,
      ...fishingDeaths(
        landed,
        discarded,
        none.map((_, a) => mortality.at(y, a)),
      ),
    };
  };
  /** By stock or sex, and by fleet. Where no curve is by length, the stocks share the rates of their sex. */
  const rates = byYear((y) => {
    const all: Rates[][] = [];
    for (const [u, { s, sex }] of units.entries())
      all.push(
        fleets.map((fleet, f) =>
          s > 0 && !selectivities.selection(fleet, y, sex, "landings").byLength ? all[u - s][f] : ratesOf(f, u, y),
        ),
      );
    return all;
  });
  const of = (y: number, u: number, key: keyof Rates): Matrix => rates(y)[u].map((each) => each[key]);
  return {
    selectivities,
    levels,
    walks,
    atAge: byYear((y) => units.map((_, u) => of(y, u, "fishing"))),
    sorting: hasRetention(scope.model)
      ? byYear((y) =>
          units.map((_, u) => ({
            landed: of(y, u, "landed"),
            discarded: of(y, u, "discarded"),
            killed: of(y, u, "killed"),
          })),
        )
      : undefined,
    multipliers: fleets.map(({ catchMultiplier }) => catchMultiplier && new Rate(scope, catchMultiplier)),
  };
}
