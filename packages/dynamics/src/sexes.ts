// Two sexes, as their numbers together and the females' share of each cell. Where a cell's total is a random effect, the
// share that a cohort carries along does not depend on it, which keeps the Hessian sparse.
import { add, div, dot, type Matrix, mul, type Real, sub, sum, times, unitVector } from "@wham-ts/autodiff";
import type { Numbers, StockYear } from "./stock-year.js";

/** Numbers of two sexes, held as their total and the share that is female. */
export interface MixedNumbers {
  /** Of both sexes. */
  readonly numbers: Numbers;
  /** By age (rows) and region. */
  readonly femaleShares: Matrix;
}

/** The females' share of some fish. If there are no fish it is ½, which then multiplies nothing. */
export function femaleShareOf(females: Real, males: Real): Real {
  const all = add(females, males);
  return all === 0 ? 0.5 : div(females, all);
}

/** The females' numbers and the males'. */
export const bySex = ({ numbers, femaleShares }: MixedNumbers): [Numbers, Numbers] => [
  numbers.map((fish, a) => times(fish, femaleShares[a])),
  numbers.map((fish, a) => fish.map((n, r) => mul(n, sub(1, femaleShares[a][r])))),
];

/** Next year's fish, a year older, with no recruits yet. Each sex passes through the year at its own rates. */
export function nextOfBothSexes(
  females: StockYear,
  males: StockYear,
  { numbers, femaleShares }: MixedNumbers,
): MixedNumbers {
  const last = numbers.length - 1;
  /** For each fish that is now in a cell: the females and the males that it leaves in each region. */
  const fates = numbers.map((fish, a) =>
    [...fish.keys()]
      .filter((r) => fish[r] !== 0)
      .map((r) => {
        const [one, share] = [unitVector(fish.length, r), femaleShares[a][r]];
        return { n: fish[r], share, female: females.survivors(a, one), male: males.survivors(a, one) };
      }),
  );
  const cells = numbers.map((fish, a) =>
    fish.map((_, r) => {
      const sources = [...(fates[a - 1] ?? []), ...(a === last ? fates[last] : [])].filter(
        ({ female, male }) => female[r] !== 0 || male[r] !== 0,
      );
      const weights = sources.map(({ n }) => n);
      const f = sources.map(({ share, female }) => mul(share, female[r]));
      const m = sources.map(({ share, male }) => mul(sub(1, share), male[r]));
      const isUnchanged = sources.every(
        ({ share, female, male }) => share === sources[0].share && female[r] === male[r],
      );
      if (isUnchanged)
        return {
          n: dot(
            weights,
            sources.map(({ female }) => female[r]),
          ),
          share: sources[0]?.share ?? 0.5,
        };
      return {
        n: dot(
          weights,
          f.map((each, k) => add(each, m[k])),
        ),
        share: sources.length === 1 ? femaleShareOf(sum(f), sum(m)) : femaleShareOf(dot(weights, f), dot(weights, m)),
      };
    }),
  );
  return {
    numbers: cells.map((row) => row.map(({ n }) => n)),
    femaleShares: cells.map((row) => row.map(({ share }) => share)),
  };
}
