// Catches in numbers, and data in coarser bins than the model's. They have dice of their own, so the other models stay as they are.
import { diceOf } from "../dice.js";

/** `file` is changed in place. Every set of bins has the edges 30 and 40, which the ages at length are at. */
export function withOtherMeasures(file, seed) {
  const dice = diceOf(`measures ${seed}`);
  for (const fleet of Object.values(file.fleets))
    if (fleet.catch && dice.chance(0.12)) fleet.catchUnits = dice.pick(["numbers", "numbers", "numbers", "biomass"]);
  if (!file.lengths) return file;
  const edges = file.lengths.edges ?? [10, 20, 30, 40, 50, 60, 70];
  const parts = Object.values({ ...file.fleets, ...file.indices }).flatMap((each) => [
    each,
    each.discards,
    each.unsorted,
  ]);
  for (const table of parts.flatMap((part) => [part?.lengthComposition, part?.ageAtLength]))
    if (table && dice.chance(0.25))
      table.bins = dice
        .pick([
          [1, 2, 3, 5],
          [0, 2, 3],
          [2, 3, 4, 6],
        ])
        .map((l) => edges[l]);
  return file;
}
