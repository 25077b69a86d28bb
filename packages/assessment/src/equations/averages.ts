import { mean, type Real } from "@wham-ts/autodiff";
import type { Input, Model } from "@wham-ts/model";
import { type Period, yearsOf } from "@wham-ts/model/lists";
import type { Yearly } from "./scope.js";

export type Nested = Real | undefined | readonly Nested[];

function meanOf(items: readonly Nested[]): Nested {
  const [first] = items;
  if (items.every((item) => item === first)) return first;
  if (!Array.isArray(first)) return mean(items as Real[]);
  return first.map((_, k) => meanOf(items.map((item) => (item as readonly Nested[])[k])));
}

/** The positions of some calendar years. */
export const yearsIn = ({ years }: Model, period: Period): number[] => yearsOf(period).map((year) => year - years[0]);

/** The positions of the years over which an input is averaged. A model has years for each input that it has. */
export const yearsOfInput = (model: Model, periods: Partial<Record<Input, Period>>, input: Input): number[] =>
  yearsIn(model, periods[input] as Period);

/** The arithmetic mean over some years, cell by cell. */
export function averageOver<T extends Nested>(years: readonly number[], series: Yearly<T>): T {
  return meanOf(years.map((y) => series(y))) as T;
}
