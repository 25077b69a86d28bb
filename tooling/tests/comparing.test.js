// The comparisons that other tests rest on must be able to fail.
import { expect, test } from "vitest";
import { disagreements } from "../src/agreement.js";
import { expectClose } from "../src/testing.js";

test.each([
  [1, 1.1],
  [Number.NaN, 1],
  [1, Number.POSITIVE_INFINITY],
  [null, 0],
  [[1], [1, 1]],
  [{ value: 1 }, { value: 2 }],
])("expectClose tells %o from %o", (actual, expected) => {
  expect(() => expectClose(actual, expected)).toThrow();
});

test("expectClose takes typed arrays, and maps in any order", () => {
  expectClose({ a: Float64Array.of(1 + 1e-12, Infinity), b: 2 }, { b: 2, a: [1, Infinity] });
});

test.each([Number.NaN, null, undefined, 101])("an SSB of %s disagrees with one of 100", (value) => {
  const found = (x) => disagreements({ ssb: { value: [100] } }, { ssb: { value: [x] } });
  expect([found(100.01), found(value)]).toEqual([[], [`ssb.value[0] is ${value}, not 100`]]);
});
