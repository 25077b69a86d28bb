// Users see effects on their link scales. The engine divides each by its unit, so that all are of a like size.
import type { Variable } from "./context.js";
import type { Values } from "./label.js";

/** Sizes within so many doublings of 1 need no unit of their own. */
const NEAR_ONE = 3;

export function unitFor(scale: number | undefined): number | undefined {
  const doublings = Math.log2(scale ?? 1);
  return Number.isFinite(doublings) && Math.abs(doublings) > NEAR_ONE ? 2 ** Math.round(doublings) : undefined;
}

/** In the engine's units. An effect that is not among the values takes its start. */
export const inUnits = (variables: readonly Variable[], values?: Values): Float64Array =>
  Float64Array.from(variables, ({ key, start, scale = 1 }) => (values?.get(key) ?? start) / scale);

/** From the engine's units to the link scale. */
export const onLinkScale = (variables: readonly Variable[], x: Float64Array): number[] =>
  variables.map(({ scale = 1 }, i) => x[i] * scale);
