import { expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { test } from "vitest";
import { covariateEffect } from "../src/index.js";

const inner = (x, y) => x.reduce((total, each, k) => total + each * y[k], 0);

test("one coefficient is a plain slope", () => {
  expectClose(covariateEffect([2], [5, 6, 7])(1.5), 3);
});

test("the terms of a polynomial are centred and orthonormal over their sample", () => {
  forAll(fc.uniqueArray(fc.integer({ min: -30, max: 30 }), { minLength: 6, maxLength: 20 }), (sample) => {
    const identity = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const terms = identity.map((coefficients) => sample.map(covariateEffect(coefficients, sample)));
    expectClose(
      terms.map((a) => terms.map((b) => inner(a, b))),
      identity,
      1e-8,
    );
    expectClose(
      terms.map((term) => term.reduce((a, b) => a + b)),
      [0, 0, 0],
      1e-8,
    );
  });
});
