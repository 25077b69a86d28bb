import { join } from "node:path";
import axe from "axe-core";
import { expect } from "vitest";
import { atRest } from "../tests/page/driving.js";

const { WORKBENCH_SCREENSHOTS: folder } = process.env;
const MOST_TRIES = 5;

/** Runs in the page. From now on `window.hasChanged` says whether its content has changed. */
function noteChanges() {
  window.changes ??= new MutationObserver(() => {
    window.hasChanged = true;
  });
  window.hasChanged = false;
  window.changes.observe(document.getElementById("app"), {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ["aria-busy"],
  });
  // What is being animated is judged as it will end.
  for (const animation of document.getAnimations())
    if (Number.isFinite(animation.effect.getComputedTiming().endTime)) animation.finish();
}

async function seriousFaults(page, name, colorScheme) {
  await page.emulateMedia({ colorScheme });
  if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) });
  // Only the colours differ between the two.
  const options = {
    resultTypes: ["violations"],
    ...(colorScheme === "dark" && { runOnly: ["color-contrast", "link-in-text-block"] }),
  };
  const { violations } = await page.evaluate((own) => window.axe.run(own), options);
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${colorScheme}, ${id}: ${nodes.length}, as in ${nodes[0].html.slice(0, 150)}`);
}

/**
 * The page at rest must have no serious fault, in light or dark. If it changes while it is judged, it is judged again.
 * With WORKBENCH_SCREENSHOTS, a picture of each goes in that folder.
 */
export async function look(page, name) {
  if (!(await page.evaluate("window.axe !== undefined"))) await page.evaluate(axe.source);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    await atRest(page, true);
    await page.evaluate(noteChanges);
    const faults = [...(await seriousFaults(page, name, "dark")), ...(await seriousFaults(page, name, "light"))];
    if (!(await page.evaluate("window.hasChanged"))) return expect.soft(faults, name).toEqual([]);
  }
  expect.fail(`${name}: the page went on changing, though nothing was marked as busy`);
}

/** Axe passes over text whose background it cannot tell, so this asks for the contrast that it measured. */
export async function contrastOf(page, text, colorScheme) {
  await page.emulateMedia({ colorScheme });
  await text.scrollIntoViewIfNeeded();
  return text.evaluate(async (element) => {
    const { passes, violations } = await window.axe.run(element, { runOnly: ["color-contrast"] });
    return [...violations, ...passes][0]?.nodes[0].any[0].data.contrastRatio;
  });
}
