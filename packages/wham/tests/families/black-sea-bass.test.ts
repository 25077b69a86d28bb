// Table 2 of Miller, Curti and Hansell (2025). With its peels it takes minutes, so it runs only if WHAM_SLOW_TESTS names a
// folder, in which it keeps its work.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { comparableGroups } from "@wham-ts/diagnostics";
import { shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { explore, readFamily } from "../../src/index.js";

const FILE = join(import.meta.dirname, "black-sea-bass.yaml");
const out = process.env.WHAM_SLOW_TESTS;

testWithSharedData("the paper's 14 models come from one file, and AIC can compare them", () => {
  expect(comparableGroups(readFamily(FILE).members).map(({ members }) => members.length)).toEqual([14]);
});

test.runIf(out && existsSync(shared))(
  "they give the paper's differences of AIC by peel (skipped without the reference data and WHAM_SLOW_TESTS)",
  { timeout: 3_600_000 },
  async () => {
    const paper = readFileSync(join(shared, "papers", "miller-2025-multi-region-wham.txt"), "utf8");
    const rows = paper
      .slice(paper.indexOf("\nTable 2:"))
      .match(/(\t\d+\.\d\d){8}/g)
      .slice(0, 14);
    const { result } = await explore({ ...readFamily(FILE), diagnostics: { retro: 7 } }, { out, report: false });
    // A peel here centres its covariates anew, and the paper's do not. That is another model where they act on a known M.
    const comparable = (row, k) => (result.models[k].choices.temperature.startsWith("m-") ? row.slice(0, 1) : row);
    expect(
      result.models.map((model) => [model, ...model.peels].map(({ deltaAic }) => deltaAic.toFixed(2))).map(comparable),
    ).toEqual(rows.map((row) => row.trim().split("\t")).map(comparable));
  },
);
