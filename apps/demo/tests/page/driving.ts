// Real Chromium on the built site, driven as a user would drive it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { root } from "@wham-ts/tooling/command";
import { temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { small } from "../projects.js";
import { hold, release, rest, watch } from "./watching.js";

/** In ms, for one step and for a whole test. They only end a test that hangs, so they are far beyond what a busy machine needs. */
export const STEP_LIMIT = 300_000;
const TEST_LIMIT = 1_800_000;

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
export const soon = (look) => expect.poll(look, { timeout: STEP_LIMIT });

export const unzipped = (zip) => folderOf("unzipped", unzipSync(zip));

/** Waits until the page has finished its work, and with `isDrawn` its figures. */
export const atRest = (page, isDrawn = false) => page.evaluate(rest, { isDrawn, patience: STEP_LIMIT });

export function handsOn(page) {
  /** An answer that came in the midst of an action could move its target, or change the tab after it. */
  const rested =
    (act) =>
    async (...given) => {
      await atRest(page);
      return act(...given);
    };
  const click = rested((target) => target.click());
  const press = (name) => click(page.getByRole("button", { name, exact: true }));
  const tabIn = (list) => (name) =>
    click(page.getByRole("tablist", { name: list }).getByRole("tab", { name, exact: true }));
  const run = (number) => page.locator(`.runs tbody tr:nth-child(${number})`);
  const control = (label) => page.getByLabel(label, { exact: true });
  /** The workers' answers to these jobs do not reach the page until `steps` have ended. */
  async function holding(jobs, steps) {
    await atRest(page);
    await page.evaluate(hold, jobs);
    await steps();
    await page.evaluate(release);
  }
  return {
    page,
    click,
    press,
    run,
    control,
    holding,
    tab: tabIn("Results"),
    view: tabIn("Ways to change"),
    nllOf: async (number) => Number(await run(number).getAttribute("data-nll")),
    sees: (text, within = "body") => page.locator(within).getByText(text).first().waitFor(),
    textOf: rested((selector) => page.innerText(selector)),
    countOf: rested((selector) => page.locator(selector).count()),
    reload: rested(() => page.reload()),
    async drawn() {
      await page.waitForSelector("main [role=tabpanel]:not([aria-busy=true]) .sections[data-drawn]");
      await atRest(page, true);
    },
    /** Opens an example and cancels its fit, which cannot end first. */
    openUnfitted: (example) =>
      holding(["fit"], async () => {
        await press(example);
        // The progress bar changes as the fit goes on, so the key is surer than the mouse.
        await page.getByRole("button", { name: "Cancel" }).press("Enter");
      }),
    type: rested(async (label, text) => {
      await control(label).fill(text);
      await control(label).press("Enter");
    }),
    upload: rested((name, content) =>
      page.setInputFiles("[type=file][multiple]", { name, mimeType: "text/plain", buffer: Buffer.from(content) }),
    ),
    download: rested(async (label) =>
      readFileSync(await (await Promise.all([page.waitForEvent("download"), press(label)]))[0].path()),
    ),
    /** Through the real clipboard. */
    async paste(text) {
      await page.evaluate((own) => navigator.clipboard.writeText(own), text);
      await page.keyboard.press("Control+v");
    },
    /** As a drop from the desktop, which a script in the page cannot make of a folder. */
    drop: rested(async (...files) => {
      const browser = await page.context().newCDPSession(page);
      for (const type of ["dragEnter", "dragOver", "drop"])
        await browser.send("Input.dispatchDragEvent", {
          type,
          x: 900,
          y: 500,
          data: { items: [], files, dragOperationsMask: 1 },
        });
    }),
    /** The model as the browser has stored it. */
    stored: rested(() =>
      page.evaluate(
        () =>
          new Promise((resolve) => {
            indexedDB.open("wham-workbench").onsuccess = ({ target: { result } }) => {
              result.transaction("format-1").objectStore("format-1").get("project").onsuccess = ({ target }) =>
                resolve(target.result);
            };
          }),
      ),
    ),
  };
}

/**
 * A test that ends without errors or requests to elsewhere. With `kept`, the browser has stored those entries on an
 * earlier visit, which spares it the fit of the first example.
 */
export const workbench = (name, steps, { kept, ...options } = {}) =>
  testWith("Chromium", chromiumPath)(
    name,
    () =>
      visit(
        SITE,
        async ({ page, url, errors, requests }) => {
          await steps({ ...handsOn(page), url, requests });
          await atRest(page);
          expect(errors).toEqual([]);
          expect(requests.filter((request) => !request.startsWith(url) && !request.startsWith("blob:"))).toEqual([]);
        },
        { serviceWorkers: "block", permissions: ["clipboard-read", "clipboard-write"], ...options },
        async (page) => {
          for (const each of [page, page.context()]) each.setDefaultTimeout(STEP_LIMIT);
          await page.addInitScript(watch);
          if (kept) await page.addInitScript(store, kept());
        },
      ),
    TEST_LIMIT,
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
