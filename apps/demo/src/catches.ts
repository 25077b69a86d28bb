import type { Result } from "wham/browser";

/** The fitted catch of all fleets together as it is reported, by year. */
export const totalCatches = ({ ssb, fleets }: Result): number[] =>
  ssb.value.map((_, y) =>
    Object.values(fleets).reduce((total, { predictedCatch }) => total + (predictedCatch[y] ?? 0), 0),
  );
