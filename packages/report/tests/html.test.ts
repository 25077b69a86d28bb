import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { html } from "../src/html.js";
import { fitReport, namedFigures } from "../src/index.js";
import { hostile, record } from "./records.js";

const inChromium = testWith("Chromium", chromiumPath);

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
