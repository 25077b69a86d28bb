import gammaln from "@stdlib/math-base-special-gammaln";
import { between, differences, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as ad from "../src/index.js";

function everyTerm([z, k]) {
  const logs = Array.from({ length: 2000 }, (_, i) => (i + 1) * z - gammaln(i + 2) - gammaln((i + 1) * k));
  const top = Math.max(...logs);
  return top + Math.log(logs.reduce((total, x) => total + Math.exp(x - top), 0));
}

test("the series is the sum of all its terms, wherever its peak lies and wherever it was traced", () => {
  const traced = ad.differentiate(([z, k]) => ad.logWright(z, k), [0, 1]);
  forAll(
    fc.tuple(between(-6, 7.2), between(-4, 4)),
    ([logPeak, logK]) => {
      const k = Math.exp(logK);
      const x = [(1 + k) * logPeak + k * logK, k];
      expectClose([ad.logWright(...x), traced.value(x)], [everyTerm(x), everyTerm(x)], 1e-11);
      expectClose(traced.gradient(x), differences(everyTerm, x, 1e-5 * Math.min(1, k)), 1e-5);
    },
    40,
  );
});

test("with k = 1 it is a Bessel function, and its current value is known before any replay", () => {
  // Σ 1 / (j! (j − 1)!) = I₁(2)
  const z = new ad.Trace().input(0);
  expectClose(Math.exp(ad.currentValue(ad.logWright(z, 1))), 1.590636854637329, 1e-14);
});

test("arguments for which there is no sum give NaN", () => {
  for (const [z, k] of [
    [Number.NaN, 1],
    [Infinity, 1],
    [1e3, 1],
    [0, -1],
    [0, Infinity],
  ])
    expect(ad.logWright(z, k)).toBeNaN();
});
