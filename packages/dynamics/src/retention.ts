// A fleet catches fish by its selectivity, lands some, and discards the rest, of which some die.
import { add, mul, sub, times, type Vector } from "@wham-ts/autodiff";

/** What is landed, what is thrown back, or all that is caught before it is sorted. */
export type CatchPart = "landings" | "discards" | "unsorted";

/** The share of the fish that is taken: a factor by age times a factor by length bin. One that is absent is 1. */
export interface Selection {
  /** The factor at each age. If it is absent, it is 1 at all ages. */
  readonly byAge?: Vector;
  /** The factor in each length bin. If it is absent, it is 1 in all bins. */
  readonly byLength?: Vector;
}

/** One selection after another. Curves by length are multiplied bin by bin, before any average over an age's lengths. */
export function inTurn(first: Selection, second: Selection): Selection {
  const product = (a?: Vector, b?: Vector): Vector | undefined => (a && b ? times(a, b) : (a ?? b));
  return { byAge: product(first.byAge, second.byAge), byLength: product(first.byLength, second.byLength) };
}

/** The share of the caught fish that ends in one part. A `retention` is by age or by length, and not by both. */
export function sortedInto(retention: Selection, part: CatchPart): Selection {
  if (part !== "discards") return part === "landings" ? retention : {};
  const rest = (kept?: Vector): Vector | undefined => kept?.map((share) => sub(1, share));
  return { byAge: rest(retention.byAge), byLength: rest(retention.byLength) };
}

/** From the rates by age at which fish are landed and discarded: the rate at which discards die, and the F that kills. */
export function fishingDeaths(
  landed: Vector,
  discarded: Vector,
  discardMortality: Vector,
): { killed: Vector; fishing: Vector } {
  const killed = discarded.map((rate, a) => mul(discardMortality[a], rate));
  return { killed, fishing: landed.map((rate, a) => add(rate, killed[a])) };
}
