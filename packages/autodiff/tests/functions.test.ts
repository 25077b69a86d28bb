import digamma from "@stdlib/math-base-special-digamma";
import erfc from "@stdlib/math-base-special-erfc";
import gammaln from "@stdlib/math-base-special-gammaln";
import trigamma from "@stdlib/math-base-special-trigamma";
import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import * as ad from "../src/index.js";

const kernel = (f) => ad.differentiate(([x]) => f(x), [1]);

test("the kernels' exp and log agree with Math, at the edges too", () => {
  const [exp, log] = [kernel(ad.exp), kernel(ad.log)];
  forAll(
    between(-700, 700),
    (x) => {
      expectClose(exp.value([x]), Math.exp(x), 5e-16, 0);
      expectClose(log.value([Math.exp(x)]), Math.log(Math.exp(x)), 5e-16, 0);
      expectClose(log.value([1 + x / 1e3]), Math.log(1 + x / 1e3), 5e-16, 0);
    },
    1000,
  );
  for (const x of [0, 1000, -1000, Infinity, -Infinity, Number.NaN]) expect(exp.value([x])).toBe(Math.exp(x));
  for (const x of [1, 0, -1, Infinity, Number.NaN]) expect(log.value([x])).toBe(Math.log(x));
  expectClose([exp.value([709.7]), log.value([5e-324])], [Math.exp(709.7), Math.log(5e-324)], 1e-15);
});

test("the normal distribution function keeps its relative accuracy in both tails", () => {
  const upper = (x) => ad.normalIntervals([x])[1];
  const traced = kernel(upper);
  forAll(
    between(-30, 30),
    (x) => {
      const expected = erfc(x / Math.SQRT2) / 2;
      expectClose([upper(x), traced.value([x]), ad.normalCdf(-x)], [expected, expected, expected], 3e-13, 0);
    },
    500,
  );
  expect([ad.normalCdf(-Infinity), ad.normalCdf(Infinity)]).toEqual([0, 1]);
});

test("lgamma and its derivatives agree with an independent library", () => {
  const f = kernel(ad.lgamma);
  forAll(
    between(-40, 15),
    (logX) => {
      const x = Math.exp(logX);
      expectClose([f.value([x]), f.gradient([x]), f.hessian([x]).values], [gammaln(x), digamma(x), trigamma(x)], 1e-13);
    },
    500,
  );
});

test("softplus(x) − softplus(−x) = x, and its slope is the logistic function", () => {
  const f = kernel(ad.softplus);
  forAll(between(-1e3, 1e3), (x) => expectClose([f.value([x]) - f.value([-x]), f.gradient([x])], [x, ad.logistic(x)]));
  expectClose([f.gradient([0]), f.hessian([0]).values], [0.5, 0.25]);
});
