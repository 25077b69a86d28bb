// R's arrays, and the cells of its parameters.
import { InputError } from "@wham-ts/formats";

/** One element of an entry of `par`. */
export interface Cell {
  readonly entry: string;
  /** Such as `logit_q[2]`. */
  readonly name: string;
  /** On the link scale. */
  readonly value: number;
  /** Absent if it is known. Cells with one label are one parameter. */
  readonly label?: string;
  /** It is estimated, and its entry is in `random`. */
  readonly isRandom: boolean;
}

export const knownCell = (value: number): Cell => ({ entry: "", name: "", value, isRandom: false });

/** Equal for cells that can stand for each other. */
export const identityOf = ({ label, value }: Cell): string | number => label ?? value;

export function describeCells(cells: readonly Cell[]): string {
  const names = [...new Set(cells.map(({ name }) => name))];
  return names.length > 6 ? `${names.slice(0, 4).join(", ")} and ${names.length - 4} more` : names.join(", ");
}

/** An array, read by positions from 0. */
export type Grid<T> = ((...at: number[]) => T) & { readonly dim: readonly number[] };

export const gridOf = <T>(dim: readonly number[], at: (...at: number[]) => T): Grid<T> => Object.assign(at, { dim });

/** The extent that an axis must have. One of years may go on into a projection. */
export type Axis = number | { readonly atLeast: number };

export const atLeast = (extent: number): Axis => ({ atLeast: extent });
export const leastOf = (axis: Axis): number => (typeof axis === "number" ? axis : axis.atLeast);

/** The extents of stored values along these axes. Axes of extent 1 may be left out, as all of them are in WHAM 1. */
function extentsAlong(axes: readonly Axis[], length: number, stored?: readonly number[]): number[] | undefined {
  const least = axes.map(leastOf);
  const long = axes.flatMap((axis, k) => (axis === 1 ? [] : [k]));
  if (!stored || stored.length === 1 || axes.length === 1) {
    if (long.length > 1) return least.reduce((a, b) => a * b, 1) === length ? least : undefined;
    const along = long[0] ?? 0;
    return length >= least[along] ? least.with(along, length) : undefined;
  }
  const fit = (a: number, s: number): number[] | undefined => {
    if (a === axes.length) return stored.slice(s).every((extent) => extent === 1) ? [] : undefined;
    const matches = typeof axes[a] === "number" ? stored[s] === least[a] : stored[s] >= least[a];
    const rest = matches ? fit(a + 1, s + 1) : undefined;
    if (rest) return [stored[s], ...rest];
    const without = least[a] === 1 ? fit(a + 1, s) : undefined;
    return without && [1, ...without];
  };
  return fit(0, 0);
}

/** `key` names the entry in faults, which are thrown. */
export function shaped<T>(
  key: string,
  values: ArrayLike<T>,
  stored: readonly number[] | undefined,
  axes: readonly Axis[],
): Grid<T> {
  const dim = extentsAlong(axes, values.length, stored);
  const shape = (stored ?? [values.length]).join(" × ");
  const refuse = (needed: string): never => {
    throw new InputError({ key, message: `has the shape ${shape}, but the model needs ${needed}. Correct it in R.` });
  };
  if (!dim) return refuse(axes.map(leastOf).join(" × "));
  return gridOf(dim, (...at) => {
    let position = 0;
    for (let k = dim.length - 1; k >= 0; k--) {
      if (!(Number.isInteger(at[k]) && at[k] >= 0 && at[k] < dim[k]))
        refuse(`its cell [${at.map((each) => (Number.isNaN(each) ? "NA" : each + 1)).join(",")}]`);
      position = position * dim[k] + at[k];
    }
    return values[position];
  });
}
