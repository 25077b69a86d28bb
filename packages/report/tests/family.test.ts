import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compare } from "@wham-ts/diagnostics";
import { explore } from "@wham-ts/families";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { family, HOPELESS, MORTALITY, NO_LARVAE } from "../../families/tests/cod.js";
import { html } from "../src/html.js";
import { comparisonCsv, comparisonSummary, familyReport, familySummary, familyTables } from "../src/index.js";
import { compareCells } from "../src/page/sorting.js";

const NAME = "<img src=x onerror=alert(1)>";
const grid = await explore(
  family({
    choices: { aic: { all: {}, [NAME]: NO_LARVAE }, m: MORTALITY },
    diagnostics: { retro: 1 },
    ensemble: "equal",
  }),
);
const columnOf = (csv, name) => {
  const [heading, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => row[heading.indexOf(name)]);
};

test("no column holds the AICs of two groups", () => {
  const filled = (csv, name) =>
    columnOf(csv, name)
      .map((cell) => (cell ? "x" : "-"))
      .join("");
  const csv = familyTables(grid)["models.csv"];
  expect(["aic", "deltaAic", "deltaAicInGroupB"].map((name) => filled(csv, name))).toEqual(["xx--", "xx--", "--xx"]);
  expect(columnOf(csv, "choices.aic")).toEqual(["all", "all", NAME, NAME]);
  const comparison = compare(
    grid.fits.map(({ name, model, assessment }) => ({ name, model, result: assessment.result })),
  );
  const own = comparisonCsv(comparison);
  expect(["aic", "deltaAicInGroupA", "deltaAicInGroupB"].map((name) => filled(own, name))).toEqual([
    "----",
    "xx--",
    "--xx",
  ]);
  for (const text of [familySummary(grid), comparisonSummary(comparison).join("\n")])
    expect(text).toMatch(/A: 0\.0.*B: 0\.0.*Group B: .*indices.larvae/s);
});

test("cells sort by their numbers, within their groups, and gaps come last", () => {
  const sorted = (cells, direction) => cells.toSorted((a, b) => compareCells(a, b, direction));
  expect(sorted(["–", "9,100", "-0.5", "12,000", "80"], -1)).toEqual(["12,000", "9,100", "80", "-0.5", "–"]);
  expect(sorted(["B: 0.40", "A: 10.00", "C: –", "A: 9.10"], 1)).toEqual(["A: 9.10", "A: 10.00", "B: 0.40", "C: –"]);
});

test.for(["crossed", "one-at-a-time", "cumulative"])(
  "a %s family with a failed model still has a report",
  async (design) => {
    const failed = await explore(family({ design, choices: { q: { free: HOPELESS } }, ensemble: "equal" }));
    const text = JSON.stringify([familyReport(failed), familyTables(failed), familySummary(failed)]);
    expect(text).toMatch(/free did not converge.*free is left out/);
    expect(text).not.toMatch(/NaN|undefined/);
  },
);

testWith("Chromium", chromiumPath)("the report draws, sorts, and keeps users' text as text", async () => {
  const path = join(temporaryFolder(), "report.html");
  writeFileSync(path, html(familyReport(grid)));
  await visit(pathToFileURL(path), async ({ page, errors }) => {
    await page.waitForSelector("body[data-drawn]");
    const heading = page.getByRole("button", { name: "Catch 2009" });
    const catches = async () => (await page.locator(".sortable td:nth-last-child(4)").allTextContents()).map(Number);
    const rising = (await catches()).sort((a, b) => a - b);
    expect(rising[3]).toBeGreaterThan(rising[0]);
    await heading.click();
    expect(await catches()).toEqual(rising);
    await heading.click();
    expect(await catches()).toEqual(rising.toReversed());
    expect(await page.locator("img, .plot:empty").count()).toBe(0);
    expect(errors).toEqual([]);
  });
});
