import { join } from "node:path";
import axe from "axe-core";
import { expect } from "vitest";

const { WORKBENCH_SCREENSHOTS: folder } = process.env;

/** The page as it is must have no serious fault, in light or dark. With WORKBENCH_SCREENSHOTS, a picture of each goes in that folder. */
export async function look(page, name) {
  await page.waitForFunction(
    () => !document.querySelector("[aria-busy=true], .sections .plot:empty:not(details:not([open]) *)"),
  );
  if (!(await page.evaluate("window.axe !== undefined"))) await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) });
    // Only the colours differ between the two.
    const options = {
      resultTypes: ["violations"],
      ...(colorScheme === "dark" && { runOnly: ["color-contrast", "link-in-text-block"] }),
    };
    const { violations } = await page.evaluate((own) => window.axe.run(own), options);
    const serious = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .map(({ id, nodes }) => `${id}: ${nodes.length}, as in ${nodes[0].html.slice(0, 150)}`);
    expect.soft(serious, `${name}, ${colorScheme}`).toEqual([]);
  }
}
