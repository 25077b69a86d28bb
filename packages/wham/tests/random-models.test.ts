import { resolveModel } from "@wham-ts/model";
import { describe, expect, test } from "vitest";
import { skeletonOf } from "./random-models/generate/model.js";
import { tryModel } from "./random-models/net.js";
import { KEYS, keysIn } from "./random-models/schema.js";
import { UNREACHED } from "./random-models/unreached.js";

const seeds = (count) => Array.from({ length: count }, (_, k) => k + 1);

describe("the generator", () => {
  const made = new Set(
    seeds(1000).flatMap((seed) =>
      keysIn(skeletonOf(seed)).flatMap(({ name, value }) => [
        name,
        ...[value].flat().map((word) => `${name}: ${word}`),
      ]),
    ),
  );
  const wanted = [...KEYS].flatMap(([name, words]) => [name, ...words.map((word) => `${name}: ${word}`)]);
  const isExcused = (name) => UNREACHED.some((pattern) => pattern.test(name));

  test("writes every key and every word of the schema", () => {
    expect(wanted.filter((name) => !made.has(name) && !isExcused(name))).toEqual([]);
  });

  test("has no excuse that it does not need", () => {
    expect(UNREACHED.filter((pattern) => !wanted.some((name) => pattern.test(name) && !made.has(name)))).toEqual([]);
  });

  test("writes only files that load", () => {
    for (const seed of seeds(200)) expect(() => resolveModel(skeletonOf(seed)), `model ${seed}`).not.toThrow();
  });
});

describe("a random model", () => {
  const converged = [];
  test.each(seeds(24))("%i passes every check", async (seed) => {
    const outcome = await tryModel(seed);
    converged.push(outcome.converged);
    expect(outcome.failures).toEqual([]);
  });

  test("mostly converges, so that the checks have something to compare", () => {
    expect(converged.filter(Boolean).length).toBeGreaterThan(0.75 * converged.length);
  });
});
