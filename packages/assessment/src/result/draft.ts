import type { Real } from "@wham-ts/autodiff";
import type { Marked, Reals } from "@wham-ts/laplace";

/** A part of the result while its numbers are still traced. */
export type Draft<T> = T extends { value: unknown; logSe: unknown }
  ? Marked<Reals, "logSe">
  : T extends { value: unknown; se: unknown }
    ? Marked<Reals, "se">
    : T extends number
      ? Real
      : T extends readonly (infer Element)[]
        ? readonly Draft<Element>[]
        : T extends object
          ? { [Key in keyof T]: Draft<T[Key]> }
          : T;

/** A key that would be empty is left out. */
export const unlessEmpty = <T extends object>(x: T): T | undefined => (Object.keys(x).length > 0 ? x : undefined);
