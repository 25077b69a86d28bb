import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { expect } from "vitest";
import { html } from "../src/html.js";
import { small } from "./small-report.js";

testWith("Chromium", chromiumPath)("a page shows values, hands over its figures and tables, and prints", async () => {
  const file = join(temporaryFolder(), "report.html");
  writeFileSync(file, html(small));
  const options = { permissions: ["clipboard-read"] };
  await visit(
    pathToFileURL(file),
    async ({ page, errors }) => {
      const saved = async (selector) =>
        readFileSync(await (await Promise.all([page.waitForEvent("download"), page.click(selector)]))[0].path());
      await page.waitForSelector("body[data-drawn]");
      await page.hover(".plot");
      expect(await page.textContent("[role=tooltip]")).toBe("Year: 2001\nρ ÷ ½: 2");

      const png = await saved("[data-save=png]");
      expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 1800]);
      expect(String(await saved("[data-export=csv]"))).toMatch(/^Option,Catch\n'=A1.*,12345.68\nb,-2\n$/);
      await page.click("[data-export=copy]");
      expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
        /^Option\tCatch\n'=A1.*\t12,350\nb\t-2.000$/,
      );

      await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
      await page.emulateMedia({ media: "print" });
      expect(await page.$eval(".caption", (caption) => getComputedStyle(caption).breakInside)).toBe("avoid");
      expect(await page.getAttribute(".plot > svg", "width")).toBe("332");
      const printed = await page.innerText("body");
      expect(printed).toMatch(/Contents\s+First\s+Figures 1–2\s+Second\s+Table 1/);
      expect(printed).not.toMatch(/Extras|Another|PNG/);
      expect(errors).toEqual([]);
    },
    options,
  );
});
