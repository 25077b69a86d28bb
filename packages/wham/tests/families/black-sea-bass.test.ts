// Table 2 of Miller, Curti and Hansell (2025). With its peels it takes minutes, so it runs only if WHAM_SLOW_TESTS names a
// folder, in which it keeps its work.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { comparableGroups } from "@wham-ts/diagnostics";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { explore, readFamily } from "../../src/index.js";

const FILE = join(import.meta.dirname, "black-sea-bass.yaml");
const out = process.env.WHAM_SLOW_TESTS;

testWithSharedData("the paper's 14 models come from one file, and AIC can compare them", () => {
  expect(comparableGroups(readFamily(FILE).members).map(({ members }) => members.length)).toEqual([14]);
});

test.runIf(out && existsSync(shared))(
  "they give the paper's differences of AIC in every peel (skipped without the reference data and WHAM_SLOW_TESTS)",
  { timeout: 3_600_000 },
  async () => {
    const paper = readFileSync(join(shared, "papers", "miller-2025-multi-region-wham.txt"), "utf8");
    const rows = paper
      .slice(paper.indexOf("\nTable 2:"))
      .match(/(\t\d+\.\d\d){8}/g)
      .slice(0, 14);
    const { result } = await explore({ ...readFamily(FILE), diagnostics: { retro: 7 } }, { out, report: false });
    expectClose(
      result.models.map((model) => [model, ...model.peels].map(({ deltaAic }) => deltaAic)),
      rows.map((row) => row.trim().split("\t").map(Number)),
      // The table is rounded to 0.01, and its numbers are below 20.
      0.005 / 20,
      20,
    );
  },
);
