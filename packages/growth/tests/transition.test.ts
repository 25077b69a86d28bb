import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AgeLength, curveLengths, lengthBins, lengthsByAge } from "../src/index.js";
import { growth } from "./one-curve.js";

const sameYear = (year) => year;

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
