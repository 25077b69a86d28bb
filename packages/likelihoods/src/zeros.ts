// Likelihoods of proportions cannot take a zero, so they use only the categories that were seen.
import { sum, type Vector } from "@wham-ts/autodiff";

/** The expected amounts that match the `positive` categories. */
export type ZeroRule = (expected: Vector, positive: readonly number[]) => Vector;

export const dropZeros: ZeroRule = (expected, positive) => positive.map((k) => expected[k]);

/** A zero joins the next older positive category, and those beyond the last join that one. */
export const poolZeros: ZeroRule = (expected, positive) =>
  positive.map((k, j) =>
    sum(expected.slice(j === 0 ? 0 : positive[j - 1] + 1, j === positive.length - 1 ? undefined : k + 1)),
  );

/** Values of the positive categories among zeros. */
export function amongZeros(size: number, positive: readonly number[], values: readonly number[]): number[] {
  return Array.from({ length: size }, (_, k) => values[positive.indexOf(k)] ?? 0);
}
