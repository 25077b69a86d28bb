import fc from "fast-check";
import { expect, test } from "vitest";
import { independent, neighbourly, unstructured } from "../src/index.js";
import { fromTriangle, mvn, productBetween, square } from "./dense.js";

const numbers = (count, min, max) =>
  fc.array(fc.double({ min, max, noNaN: true }), { minLength: count, maxLength: count });
const KINDS = {
  independent: fc.constant([independent, (a, b) => Number(a === b)]),
  neighbourly: numbers(4, 0.01, 0.95).map((rho) => [neighbourly(rho), productBetween(rho)]),
  unstructured: numbers(10, -1.5, 1.5).map((lower) => [unstructured(5, lower), fromTriangle(5, lower)]),
};

test.each(Object.keys(KINDS))(
  "a chain of %s errors has the multivariate normal's density, for any of them in any order",
  (kind) => {
    const subsets = fc.oneof(fc.subarray([0, 1, 2, 3, 4]), fc.shuffledSubarray([0, 1, 2, 3, 4]));
    fc.assert(
      fc.property(KINDS[kind], subsets, numbers(5, -2, 2), ([correlations, between], positions, errors) => {
        const chained = correlations.chain(positions).reduce((total, { slopes, sd }, k) => {
          const mean = slopes.reduce((sum, slope, j) => sum + slope * errors[j], 0);
          return total + mvn([errors[k] - mean], [[sd ** 2]]);
        }, 0);
        expect(chained).toBeCloseTo(mvn(errors, square(positions, between)), 6);
      }),
      { seed: 1 },
    );
  },
);
