import { join } from "node:path";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { testWith } from "@wham-ts/tooling/testing";
import { expect } from "vitest";

testWith("Chromium", chromiumPath)("F40% rises with natural mortality", () =>
  visit(join(import.meta.dirname, "..", "dist"), async ({ page, errors }) => {
    const f40 = async () => Number(/F40% = ([\d.]+)/.exec(await page.textContent("output"))[1]);
    const before = await f40();
    await page.fill("[name=m]", "0.4");
    expect(await f40()).toBeGreaterThan(before);
    expect(await page.locator("#figure > svg").count()).toBe(1);
    expect(errors).toEqual([]);
  }),
);
