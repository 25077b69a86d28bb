import { isMap } from "@wham-ts/model/lists";
import { type Habitat, habitatOf, maturityOf, spawningTimeOf, weightOf } from "./biology.js";
import { type Draft, isSame, type Written } from "./draft.js";
import { initialNumbersOf } from "./initial-numbers.js";
import { naturalMortalityOf } from "./mortality.js";
import { type Fields, movementOf, rangeOf } from "./movement.js";
import { recruitmentOf, survivalOf, usesSteepness } from "./year-classes.js";

export interface Stock extends Habitat {
  readonly written: Written;
  /** The regions that it can reach. */
  readonly range: readonly number[];
}

const changes = (table: unknown): boolean =>
  Array.isArray(table) && table.some((row) => Array.isArray(row) && !isSame(row, table[0]));

/** The keys of a stock's M in each of the ways that it is written: the common one, and those of regions. */
export function ratesOf({ naturalMortality }: Written): Written[] {
  return isMap(naturalMortality)
    ? [naturalMortality, ...(Object.values(naturalMortality.regions ?? {}) as Written[])]
    : [];
}

export const hasYearlyMortality = (stock: Written): boolean =>
  ratesOf(stock).some(
    ({ value, deviations, effects, model, weight = stock.weight }) =>
      changes(value) ||
      (isMap(deviations) && deviations.year) ||
      (Array.isArray(effects) && effects.length > 0) ||
      (model === "weight" && changes(weight)),
  );

/** `fullAge` is that of an equilibrium start. */
export function stockOf(draft: Draft, s: number, fields: Fields, fullAge: number | undefined): Stock {
  const { regions, A } = draft;
  const habitat = habitatOf(draft, s);
  const { home, presence, occupied } = habitat;
  const movement = draft.attempt(() => movementOf(draft, s, fields));
  const range = rangeOf(occupied, movement);
  const named = occupied.filter((r) => r !== home || presence[r].length < A);
  const written = {
    region: draft.S * draft.R > 1 ? regions[home] : undefined,
    presence:
      named.length > 0 ? Object.fromEntries(named.map((r) => [regions[r], presence[r].map((a) => a + 1)])) : undefined,
    spawningTime: draft.attempt(() => spawningTimeOf(draft, s)),
    maturity: draft.attempt(() => maturityOf(draft, s)),
    weight: draft.attempt(() => weightOf(draft, "waa_pointer_ssb", s)),
    naturalMortality: draft.attempt(() => naturalMortalityOf(draft, s, range)),
    initialNumbers: draft.attempt(() => initialNumbersOf(draft, s, habitat, fullAge)),
    recruitment: draft.attempt(() => recruitmentOf(draft, s, habitat)),
    survival: draft.attempt(() => survivalOf(draft, s, habitat)),
    movement: movement?.written,
  };
  const { maturity, weight, spawningTime } = written;
  if (
    usesSteepness(draft) &&
    (hasYearlyMortality(written) || changes(maturity) || changes(weight) || Array.isArray(spawningTime))
  )
    draft.refuse(
      "data$use_steepness",
      "is 1, and M, maturity or weight changes over the years. WHAM 1's curve then follows each year's biology, which a model file's does not. In R, set use_steepness to 0, so that the curve has alpha and beta, and fit again.",
    );
  return { ...habitat, range, written };
}
