// Real Chromium on the built site, driven as a user would drive it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { root } from "@wham-ts/tooling/command";
import { temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { small } from "../projects.js";

export const SITE = join(root, "apps", "demo", "dist");

/** Writes files by their paths into a new folder of this name. */
export function folderOf(name, files) {
  const folder = join(temporaryFolder(), name);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** An expectation that is tried until it holds. */
export const soon = (look) => expect.poll(look, { timeout: 60_000 });

export const unzipped = (zip) => folderOf("unzipped", unzipSync(zip));

export function handsOn(page) {
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const tabIn = (list) => (name) =>
    page.getByRole("tablist", { name: list }).getByRole("tab", { name, exact: true }).click();
  const run = (number) => page.locator(`.runs tbody tr:nth-child(${number})`);
  const control = (label) => page.getByLabel(label, { exact: true });
  return {
    page,
    press,
    run,
    control,
    tab: tabIn("Results"),
    view: tabIn("Ways to change"),
    nllOf: async (number) => Number(await run(number).getAttribute("data-nll")),
    sees: (text, within = "body") => page.locator(within).getByText(text).first().waitFor(),
    drawn: () => page.waitForSelector("main [role=tabpanel]:not([aria-busy=true]) .sections[data-drawn]"),
    async type(label, text) {
      await control(label).fill(text);
      await control(label).press("Enter");
    },
    upload: (name, content) =>
      page.setInputFiles("[type=file][multiple]", { name, mimeType: "text/plain", buffer: Buffer.from(content) }),
    download: async (label) =>
      readFileSync(await (await Promise.all([page.waitForEvent("download"), press(label)]))[0].path()),
    /** Through the real clipboard. */
    async paste(text) {
      await page.evaluate((own) => navigator.clipboard.writeText(own), text);
      await page.keyboard.press("Control+v");
    },
    /** As a drop from the desktop, which a script in the page cannot make of a folder. */
    async drop(...files) {
      const browser = await page.context().newCDPSession(page);
      for (const type of ["dragEnter", "dragOver", "drop"])
        await browser.send("Input.dispatchDragEvent", {
          type,
          x: 900,
          y: 500,
          data: { items: [], files, dragOperationsMask: 1 },
        });
    },
    /** The model as the browser has stored it. */
    stored: () =>
      page.evaluate(
        () =>
          new Promise((resolve) => {
            indexedDB.open("wham-workbench").onsuccess = ({ target: { result } }) => {
              result.transaction("format-1").objectStore("format-1").get("project").onsuccess = ({ target }) =>
                resolve(target.result);
            };
          }),
      ),
  };
}

/**
 * A test that ends without errors or requests to elsewhere. With `kept`, the browser has stored those entries on an
 * earlier visit, which spares it the fit of the first example.
 */
export const workbench = (name, steps, { kept, ...options } = {}) =>
  testWith("Chromium", chromiumPath)(name, () =>
    visit(
      SITE,
      async ({ page, url, errors, requests }) => {
        await steps({ ...handsOn(page), url, requests });
        expect(errors).toEqual([]);
        expect(requests.filter((request) => !request.startsWith(url) && !request.startsWith("blob:"))).toEqual([]);
      },
      { serviceWorkers: "block", permissions: ["clipboard-read", "clipboard-write"], ...options },
      kept && ((page) => page.addInitScript(store, kept())),
    ),
  );

/** In the layout of release 0.1.0. */
function store(entries) {
  const opening = indexedDB.open("wham-workbench");
  opening.onupgradeneeded = () => {
    const kept = opening.result.createObjectStore("format-1");
    for (const [key, value] of Object.entries(entries)) kept.put(value, key);
  };
}

/** Starts with a small model that has been fitted once. */
export const fittedOnce = (name, steps, options = {}) =>
  workbench(
    name,
    async (hands) => {
      await hands.press("Fit");
      await hands.drawn();
      await steps(hands);
    },
    { kept: () => ({ project: small() }), ...options },
  );
