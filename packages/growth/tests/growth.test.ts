import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AgeLength, asRead, curveLengths, growthCurves, lengthBins, lengthsByAge, weightsByAge } from "../src/index.js";

const means = { rate: 0.25, asymptoticLength: 70, referenceLength: 15 };
const ages = [1, 2, 3, 4, 5];
const growth = { curve: growthCurves["von-bertalanffy"], ages, referenceAge: 1, smallest: 4, means };
const closedForm = (age) => 70 - 55 * Math.exp(-0.25 * (age - 1));
const sameYear = (year) => year;

test("constant growth follows the curve, in any year and within it", () => {
  const lengths = curveLengths(growth);
  expectClose(lengths.onJanuary1(7).slice(0, 4), [1, 2, 3, 4].map(closedForm));
  expectClose(lengths.at(3, 0.4).slice(0, 4), [1.4, 2.4, 3.4, 4.4].map(closedForm));
  expect(lengths.onJanuary1(0)[4]).toBeGreaterThan(closedForm(5));
  expect(lengths.onJanuary1(0)[4]).toBeLessThan(70);
});

test("growing for two spells is growing for their sum", () => {
  forAll(fc.tuple(between(5, 60), between(0, 3), between(0, 3), between(0.3, 3)), ([length, s, t, shape]) => {
    for (const { grow } of Object.values(growthCurves)) {
      const p = { ...means, shape };
      expectClose(grow(grow(length, s, p), t, p), grow(length, s + t, p));
    }
  });
});

test("a good year is carried along its cohorts", () => {
  const lengths = curveLengths({ ...growth, parameters: (year) => (year === 1 ? { ...means, rate: 0.5 } : means) });
  expectClose(lengths.onJanuary1(1)[1], closedForm(2));
  expectClose(lengths.onJanuary1(2)[1], 70 - 55 * Math.exp(-0.5));
  expectClose(lengths.onJanuary1(3)[2], 70 - 55 * Math.exp(-0.75));
});

test("without shrinking, a fish above the year's asymptote keeps its length, and others grow as before", () => {
  const parameters = () => ({ ...means, asymptoticLength: 30 });
  const [free, held] = [true, false].map((shrinking) =>
    curveLengths({ ...growth, parameters, shrinking }).onJanuary1(1),
  );
  expect(free[3]).toBeLessThan(closedForm(3));
  expectClose(held[3], closedForm(3));
  expectClose(held[1], free[1]);
});

test("sizes by age change along the cohort within the year", () => {
  expectClose(lengthsByAge(() => [10, 20, 26], sameYear).at(0, 0.5), [15, 23, 29]);
  expectClose(weightsByAge(() => [1, 4, 9], sameYear).at(0, 0.5), [2, 6, 13.5]);
});

test("the transition has normal shares, with the tails in the end bins", () => {
  const sizes = new AgeLength(
    lengthBins({ from: 8, to: 14, by: 2 }),
    lengthsByAge(() => [10, 12], sameYear),
    [2, 2],
  );
  const [tail, middle] = [0.158655253931457, 0.341344746068543];
  expectClose(sizes.transition(0, 0)[1], [tail, middle, middle, tail]);
  expectClose(sizes.meanWeight([0.5, 0.5, 0, 0], 0.1, 2), (0.1 * (81 + 121)) / 2);
});

test("every age is wholly in the bins", () => {
  forAll(fc.tuple(between(0.1, 20), between(0.1, 20), between(0, 1)), ([first, last, time]) => {
    const sizes = new AgeLength(lengthBins({ from: 10, to: 50, by: 4 }), curveLengths(growth), [first, last]);
    expectClose(
      sizes.transition(0, time).map((row) => row.reduce((a, b) => a + b)),
      [1, 1, 1, 1, 1],
    );
  });
});

test("a negative sd of length leaves the shares undefined, so that a search steps back", () => {
  const sizes = new AgeLength(
    lengthBins({ from: 8, to: 14, by: 2 }),
    lengthsByAge(() => [10, 12], sameYear),
    [2, 0.5],
  );
  expect(sizes.sd(0, 0.5)[1]).toBeLessThan(0);
  expect(sizes.transition(0, 0.5)[1][1]).toBeNaN();
});

test("ageing error moves fish from their true ages to those read", () => {
  expectClose(
    asRead(
      [100, 10],
      [
        [0.9, 0.1],
        [0.3, 0.7],
      ],
    ),
    [93, 17],
  );
});
