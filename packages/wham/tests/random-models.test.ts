import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import { resolveModel } from "@wham-ts/model";
import { describe, expect, test } from "vitest";
import { skeletonOf } from "./random-models/generate/model.js";
import { KEYS, keysIn } from "./random-models/schema.js";
import { UNREACHED } from "./random-models/unreached.js";

const NET = fileURLToPath(new URL("../scripts/net.js", import.meta.url));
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

// The built packages run several times faster than their sources do here.
test.each(["1-12", "13-24", "25-36"])(
  "the random models %s pass every check, and most of them converge",
  async (range) => {
    const { stdout } = await promisify(execFile)("node", [NET, range, "--threads", "1"]).catch((failure) => failure);
    expect(stdout.replace(/.* seconds\.\n/g, "")).toMatch(
      /^12 models, of which (9|1\d) converged\. 0 failed a check\.\n$/,
    );
  },
  300_000,
);
