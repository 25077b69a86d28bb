import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { mixing, Random } from "../src/index.js";

test("mixing sees chains that disagree, and the autocorrelation of an AR1", () => {
  const random = new Random(1);
  const chain = (offset) => {
    let x = 0;
    return Array.from({ length: 5000 }, () => {
      x = 0.5 * x + random.normal();
      return x + offset;
    });
  };
  expectClose(mixing([chain(0), chain(0)]).effectiveSize, 10000 / 3, 0.15);
  expect(mixing([chain(0), chain(2)]).rHat).toBeGreaterThan(1.2);
});

test("a constant has no measure of mixing, even if its mean is rounded", () => {
  const constant = new Array(100).fill(0.1);
  expect(mixing([constant, constant])).toEqual({ rHat: Number.NaN, effectiveSize: Number.NaN });
});
