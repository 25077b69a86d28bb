// Uses the built site in Chromium, from a folder below the server's root: the search, and the way to each of its parts.
import assert from "node:assert/strict";
import { join } from "node:path";
import { visit } from "../src/browser.js";
import { root } from "../src/command.js";
import { PARTS } from "./layout.js";

await visit(join(root, "site"), async ({ page, url, errors, requests }) => {
  async function searchFor(words) {
    await page.keyboard.press("/");
    await page.keyboard.insertText(words);
    await page.locator(".found").waitFor();
    return page.locator(".found a").evaluateAll((links) => links.map(({ href }) => href));
  }

  assert((await searchFor("Laplace approximation")).some((link) => link.startsWith(`${url}manual/equations.html`)));
  await page.locator('.found a[href*="equations"]').first().click();
  await page.waitForURL(/manual\/equations/);
  assert.deepEqual(await searchFor("<b>zzzz("), []);
  assert.match(await page.getByRole("status").innerText(), /Nothing has “<b>zzzz\(”/);
  await page.keyboard.press("Escape");
  await page.locator("h1").click();
  await searchFor("readLowestoftSurveys");
  await page.keyboard.press("Enter");
  await page.waitForURL(/api\/.*readLowestoftSurveys/);
  assert.match(await page.locator(".col-content").innerText(), /tuning file/);
  await page.getByRole("link", { name: "Manual" }).click();
  await page.waitForURL(`${url}index.html`);

  for (const [name, place] of Object.entries(PARTS)) {
    await page.goto(url);
    await page.getByRole("navigation", { name: "Site" }).getByRole("link", { name }).click();
    await page.waitForURL(url + place);
    await page.locator("h1").first().waitFor();
  }
  assert.deepEqual(errors, []);
  assert.deepEqual(
    requests.filter((request) => !request.startsWith(url) && !/^(data|blob):/.test(request)),
    [],
  );
});
console.log("The site's search and its parts work in Chromium.");
