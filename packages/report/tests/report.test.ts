import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Prepared } from "@wham-ts/assessment";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { expectClose, temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, model } from "../../assessment/tests/examples.js";
import { html } from "../src/html.js";
import { fitReport, namedFigures, tables } from "../src/index.js";

const inChromium = testWith("Chromium", chromiumPath);
const record = ({ model: own, result }) => ({ model: own, result, version: "0", date: "2000-01-01" });
const figureTitled = (report, title) => [...namedFigures(report).keys()].find((item) => item.title === title).figure;

/** Without standard errors, and with names that are markup and formulas. */
function hostile() {
  const { trawl, gillnet } = model("stock").origin.settings.fleets;
  const fleets = { "<script>alert(1)</script>": trawl, "=1+1": gillnet };
  return new Prepared(model("stock", { name: "</title><img src=x onerror=alert(1)>", fleets })).unfitted();
}

test("each panel of selectivity shows its own fleet or index", () => {
  const { fleets, indices } = fitOf("stock").result;
  const { rows, panel, y } = figureTitled(fitReport(record(fitOf("stock"))), "Selectivity at age");
  for (const [name, { selectivity }] of Object.entries({ ...fleets, ...indices }))
    expectClose(
      rows.filter((row) => row[panel].startsWith(name)).map((row) => row[y.field]),
      selectivity[0],
      1e-9,
    );
});

test("a fit without standard errors is drawn without bands", () => {
  const marks = (assessment) =>
    figureTitled(fitReport(record(assessment)), "Spawning biomass").layers.map(({ mark }) => mark);
  expect(marks(fitOf("stock"))).toContain("band");
  expect(marks(hostile())).not.toContain("band");
});

test("no cell of a table is a formula or NaN", () => {
  const text = Object.values(tables(record(hostile()))).join("");
  expect(text).toContain("'=1+1");
  expect(text).not.toMatch(/(^|,)"?=|NaN/m);
});

test("the report of the example is under 3 MB", () => {
  expect(html(fitReport(record(fitOf("stock")))).length).toBeLessThan(3e6);
});

for (const [name, width] of [
  ["stock", 1280],
  ["regions", 390],
  ["growth", 390],
  ["hostile", 1280],
])
  inChromium(
    `the report of ${name} draws every figure at a width of ${width}, offline and without errors`,
    async () => {
      const file = join(temporaryFolder(), "report.html");
      const report = fitReport(record(name === "hostile" ? hostile() : fitOf(name)));
      writeFileSync(file, html(report));
      await visit(
        pathToFileURL(file),
        async ({ page, url, errors, requests }) => {
          await page.waitForSelector("body[data-drawn]");
          const marks =
            '[aria-label="line"], [aria-label="dot"], [aria-label="rect"], [aria-label="area"], [aria-label="rule"]';
          const drawn = await page.$$eval(
            "figure",
            (figures, selector) =>
              figures.map((each) => [each.dataset.figure, each.querySelectorAll(`:is(${selector}) > *`).length]),
            marks,
          );
          expect(drawn).toHaveLength(namedFigures(report).size);
          expect(drawn.filter(([, count]) => count === 0)).toEqual([]);
          expect(await page.textContent("h1")).toBe(report.title);
          expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
          for (const kind of ["svg", "csv"]) {
            const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`[data-save=${kind}]`)]);
            expect(saved.suggestedFilename()).toBe(`spawning-biomass.${kind}`);
          }
          expect(errors).toEqual([]);
          expect(requests).toEqual([url]);
        },
        { viewport: { width, height: 900 } },
      );
    },
  );
