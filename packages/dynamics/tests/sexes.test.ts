import fc from "fast-check";
import { expect, test } from "vitest";
import { bySex, nextOfBothSexes, StockYear } from "../src/index.js";

const calendar = { regions: 2, seasons: [1], fleets: [{ region: 1, seasons: [0] }] };
const between = (min, max) => fc.double({ min, max, noNaN: true });
const cells = (min, max) =>
  fc.array(fc.array(between(min, max), { minLength: 2, maxLength: 2 }), { minLength: 3, maxLength: 3 });
const yearOf = ([m, f, move]) =>
  new StockYear(calendar, {
    home: 0,
    mortality: [
      [m, m, m],
      [m, 0.2, 0.3],
    ],
    fishing: [[0, f, f]],
    movement: {
      timing: "sequential",
      matrices: [0, 1, 2].map(() => [
        [
          [1 - move, move],
          [0, 1],
        ],
      ]),
    },
    spawningTime: 0,
    maturity: [],
    weight: [],
  });

test("carrying the females' share gives what carrying each sex by itself does", () => {
  const rates = fc.tuple(between(0.1, 1), between(0, 2), fc.constantFrom(0, 0.2, 0.5));
  fc.assert(
    fc.property(rates, rates, cells(1, 1000), cells(0.05, 0.95), (female, male, numbers, femaleShares) => {
      const years = [yearOf(female), yearOf(male)];
      const apart = bySex({ numbers, femaleShares })
        .map((fish, x) => years[x].next(fish))
        .flat(2);
      const together = bySex(nextOfBothSexes(...years, { numbers, femaleShares })).flat(2);
      for (const [k, n] of together.entries()) expect(n).toBeCloseTo(apart[k], 8);
    }),
    { seed: 1, numRuns: 60 },
  );
});
