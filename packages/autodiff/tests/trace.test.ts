import { expect, test } from "vitest";
import * as ad from "../src/index.js";

const { add, exp } = ad;

test("a traced value refuses ordinary arithmetic, and another trace's values", () => {
  const [x, y] = [1, 2].map((value) => new ad.Trace().input(value));
  expect(() => x + 1).toThrow(/Use add/);
  expect(() => add(x, y)).toThrow(/two different traces/);
});

test("a trace stops at its limit", () => {
  const grow = () => {
    for (let x = new ad.Trace({ limit: 1e5 }).input(1); ; ) x = exp(x);
  };
  expect(grow).toThrow(ad.GraphSizeError);
});
