import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { movementForms, productivityOf, StockYear, selectivityForms, stockRecruitCurves } from "../src/index.js";

const total = (x) => x.flat(2).reduce((a, b) => a + b, 0);
const biology = { home: 0, spawningTime: 0.5, maturity: [0, 1, 1], weight: [1, 2, 3] };
const allYear = (region, seasons) => ({ region, seasons: [...seasons.keys()] });
const byAge = (x) => [x, x, x];
const rates = (size) => fc.array(between(0.01, 2), { minLength: size, maxLength: size });
const numbers = [
  [100, 0],
  [50, 20],
  [10, 30],
];

function twoRegions(seasons, [m1, m2, f1, f2], movement) {
  const calendar = { regions: 2, seasons, fleets: [allYear(0, seasons), allYear(1, seasons)] };
  return new StockYear(calendar, {
    ...biology,
    mortality: [byAge(m1), byAge(m2)],
    fishing: [byAge(f1), byAge(f2)],
    movement,
  });
}

function moving(timing, seasons, there, back) {
  const moves = [
    { from: 0, to: 1, linked: Math.log(there) },
    { from: 1, to: 0, linked: Math.log(back) },
  ];
  const matrix = movementForms[timing].matrix({ regions: ["a", "b"], season: 0, parameters: {}, moves, mustLeave: [] });
  return { timing, matrices: byAge(seasons.map(() => matrix)) };
}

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

test.each([1e-9, 1e-3, 1, 50, 1e4])("simultaneous movement at a rate of %d has its closed form", (rate) => {
  const year = twoRegions([1], [0.2, 0.2, 0, 0], moving("simultaneous", [1], rate, 2 * rate));
  expectClose(year.next(numbers)[1][1], (100 * Math.exp(-0.2) * -Math.expm1(-3 * rate)) / 3, 1e-9, 0);
});

test("fish that must leave all go by the moves that are open", () => {
  const moves = [
    { from: 0, to: 1, linked: 0 },
    { from: 0, to: 2, linked: Math.log(3) },
  ];
  const shares = (mustLeave) =>
    movementForms.sequential.matrix({ regions: ["a", "b", "c"], season: 0, parameters: {}, moves, mustLeave })[0];
  expectClose(shares([]), [0.2, 0.2, 0.6]);
  expectClose(shares([0]), [0, 0.25, 0.75]);
});

test("an equilibrium reproduces itself", () => {
  forAll(fc.tuple(rates(6), fc.constantFrom("sequential", "simultaneous")), ([r, timing]) => {
    const year = twoRegions([0.5, 0.5], r, moving(timing, [0.5, 0.5], r[4], r[5]));
    expectClose(year.next(year.equilibrium(), 1), year.equilibrium());
  });
});

test.each(["beverton-holt", "ricker"])(
  "%s has the steepness and the unfished recruitment that it was given",
  (name) => {
    forAll(
      fc.tuple(between(0.25, 0.95), between(1, 1e5), between(0.1, 20)),
      ([steepness, unfishedRecruitment, phi]) => {
        const curve = stockRecruitCurves[name];
        const parameters = curve.steepness.parameters({ steepness, unfishedRecruitment }, phi);
        expectClose(curve.recruits(phi * unfishedRecruitment, parameters), unfishedRecruitment);
        expectClose(curve.recruits(0.2 * phi * unfishedRecruitment, parameters), steepness * unfishedRecruitment);
        expectClose(productivityOf(curve, parameters, phi).steepness, steepness);
      },
    );
  },
);

test("logistic selectivity is relative to the oldest age", () => {
  const curve = selectivityForms.logistic.curve(
    { points: [0, 1, 2], spacing: 1, lower: -1, upper: 2 },
    { midpoint: 1, width: 1 },
  );
  expectClose(curve[1], 0.5 * (1 + Math.exp(-1)));
  expect(curve[2]).toBe(1);
});
