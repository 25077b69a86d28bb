// The forms of selectivity are in the control file. These are first guesses, started where each fleet's fish lie.
import type { WrittenBlock } from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";
import { rough } from "../conversion.js";
import type { Context } from "./context.js";
import type { Samples } from "./samples.js";

export type Spread = NonNullable<ReturnType<Samples["spread"]>>;

export function quantileOf({ fish }: Spread, share: number): number {
  const inOrder = fish.toSorted((a, b) => a.at - b.at);
  let left = share * total(fish.map(({ n }) => n));
  for (const { at, n } of inOrder) {
    left -= n;
    if (left <= 0) return at;
  }
  return inOrder[inOrder.length - 1].at;
}

/** A logistic's midpoint and width, well within their bounds. `share` of the fish lie below the midpoint. */
export function logisticOf({ edges, data }: Context, spread: Spread, share: number): [number, number] {
  const [lowest, highest] = spread.over === "length" ? [edges[0], edges[edges.length - 1]] : [0, data.oldestAge];
  const margin = (highest - lowest) / 20;
  const midpoint = Math.max(lowest + margin, Math.min(highest - margin, quantileOf(spread, share)));
  const width = (quantileOf(spread, 0.5) - quantileOf(spread, 0.05)) / 4;
  return [
    Number(midpoint.toPrecision(4)),
    rough(Math.min(highest / 3, Math.max(width, spread.over === "age" ? 0.5 : margin / 2))),
  ];
}

export const blockOf = (context: Context, spread: Spread): WrittenBlock => ({
  form: spread.over === "length" ? "length-logistic" : "logistic",
  value: logisticOf(context, spread, 0.25),
});
