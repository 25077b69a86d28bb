import { expect, test } from "vitest";
import { normal, Random, simulate } from "../src/index.js";
import { series } from "./known-answers.js";
import { stateSpace } from "./models.js";

test("a label's draw does not depend on what else is drawn", () => {
  const [short, long] = [3, 6].map((n) => simulate(stateSpace(series.slice(0, n), 0.5), { random: new Random(7) }));
  expect([...long.observations].slice(0, 3)).toEqual([...short.observations]);
  const kept = simulate(stateSpace(series, 0.5), { random: new Random(7), values: long.values, processes: false });
  expect(kept.values).toEqual(long.values);
});

test("observations that share a label get errors of their own", () => {
  const { result } = simulate((context) => series.map((y) => context.observe("y", y, normal(0, 1))), {
    random: new Random(7),
  });
  expect(new Set(result).size).toBe(series.length);
});
