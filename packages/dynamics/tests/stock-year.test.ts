import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { test } from "vitest";
import { StockYear } from "../src/index.js";
import { allYear, biology, byAge, moving, numbers, twoRegions } from "./two-regions.js";

const total = (x) => x.flat(2).reduce((a, b) => a + b, 0);
const rates = (size) => fc.array(between(0.01, 2), { minLength: size, maxLength: size });

test("one region follows Baranov's equation, and the plus group gathers two ages", () => {
  const year = new StockYear(
    { regions: 1, seasons: [1], fleets: [allYear(0, [1])] },
    { ...biology, mortality: [byAge(0.2)], fishing: [byAge(0.3)] },
  );
  const [fish, s] = [[[100], [50], [10]], Math.exp(-0.5)];
  expectClose(
    year.catchAtAge(fish),
    [100, 50, 10].map((n) => n * 0.6 * (1 - s)),
  );
  expectClose(year.next(fish, 7), [7, 100 * s, 60 * s]);
  expectClose(year.spawningBiomass(fish), (50 * 2 + 10 * 3) * Math.sqrt(s));
});

test.each(["sequential", "simultaneous"])(
  "with %s movement, the fish alive, caught and dead are those at the start",
  (timing) => {
    forAll(rates(6), ([m1, m2, f1, f2, there, back]) => {
      const seasons = [0.25, 0.6, 0.15];
      const year = twoRegions(seasons, [m1, m2, f1, f2], moving(timing, seasons, there, back));
      const [first, second] = year.exposure(numbers);
      const dead = m1 * total(first) + m2 * total(second);
      expectClose(total(year.next(numbers)) + total(year.catchAtAge(numbers)) + dead, total(numbers));
    });
  },
);

test("splitting a season changes nothing where nothing moves, or where movement is simultaneous", () => {
  forAll(fc.tuple(rates(6), between(0.05, 0.95), fc.boolean()), ([r, cut, moves]) => {
    const [whole, split] = [[1], [cut, 1 - cut]].map((seasons) => {
      const year = twoRegions(seasons, r, moves ? moving("simultaneous", seasons, r[4], r[5]) : undefined);
      return [year.next(numbers), year.catchAtAge(numbers), year.spawningBiomass(numbers)];
    });
    expectClose(split, whole);
  });
});

test("an equilibrium reproduces itself", () => {
  forAll(fc.tuple(rates(6), fc.constantFrom("sequential", "simultaneous")), ([r, timing]) => {
    const year = twoRegions([0.5, 0.5], r, moving(timing, [0.5, 0.5], r[4], r[5]));
    expectClose(year.next(year.equilibrium(), 1), year.equilibrium());
  });
});
