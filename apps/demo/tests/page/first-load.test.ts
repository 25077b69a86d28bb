import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { SITE, soon, workbench } from "./driving.js";

workbench(
  "the first fit is shown for under 650 kB gzipped, without what only later work needs; the panes are resized",
  async ({ page, url, requests, drawn }) => {
    await drawn();
    // The last thing that a first visit fetches.
    await soon(() => requests.join()).toMatch(/workbox-window/);
    const files = [...new Set(requests)].map((each) => each.slice(url.length) || "index.html");
    expect(files.join()).toMatch(/worker/);
    expect(files.join()).not.toMatch(/word|on-demand/);
    expect(files.reduce((sum, file) => sum + gzipSync(readFileSync(join(SITE, file))).length, 0)).toBeLessThan(650_000);

    const width = async () => (await page.locator("aside").boundingBox()).width;
    await page.getByRole("separator").hover();
    await page.mouse.down();
    await page.mouse.move(700, 400);
    await page.mouse.up();
    await soon(width).toBe(700);
    await page.getByRole("separator").press("ArrowLeft");
    await soon(width).toBe(672);
  },
);
