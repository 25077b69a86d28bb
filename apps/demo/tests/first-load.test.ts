import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { root } from "@wham-ts/tooling/command";
import { testWith } from "@wham-ts/tooling/testing";
import { expect } from "vitest";

const SITE = join(root, "apps", "demo", "dist");

testWith("Chromium", chromiumPath)(
  "the first fit is shown for under 650 kB gzipped, without the library for Word",
  () =>
    visit(SITE, async ({ page, url, requests }) => {
      await page.waitForSelector(".sections[data-drawn]");
      const files = [...new Set(requests)].map((each) => each.slice(url.length) || "index.html");
      expect(files.join()).toMatch(/worker/);
      expect(files.join()).not.toMatch(/word|on-demand/);
      expect(files.reduce((sum, file) => sum + gzipSync(readFileSync(join(SITE, file))).length, 0)).toBeLessThan(
        650_000,
      );
    }),
);
