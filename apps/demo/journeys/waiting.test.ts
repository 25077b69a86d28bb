// Each state of waiting is held still, however fast the machine. It must be marked as busy, and its text must be easy to read.
import { expect } from "vitest";
import { soon, workbench } from "../tests/page/driving.js";
import { small } from "../tests/projects.js";
import { contrastOf, look } from "./looking.js";

/** WCAG's level AA, for text of ordinary size. */
const LEAST_CONTRAST = 4.5;

workbench(
  "whatever the page waits for is marked as busy, and can be read meanwhile",
  async ({ page, holding, press, tab, type, upload, run }) => {
    const waits = (job, start, words) =>
      holding([job], async () => {
        await start();
        const text = page
          .getByText(words, { exact: true })
          .and(page.locator("[aria-busy=true], [aria-busy=true] *"))
          .first();
        await text.waitFor();
        // A fit's progress stops changing once it has its answer.
        await page.waitForFunction(() => window.watched.answers.length > 0);
        await look(page, `7-waiting-for-${job}`);
        for (const scheme of ["dark", "light"])
          expect.soft(await contrastOf(page, text, scheme), `${job}, ${scheme}`).toBeGreaterThanOrEqual(LEAST_CONTRAST);
      });

    await waits("fit", () => press("Fit"), "The results will appear here.");
    await waits("recent", () => tab("Project"), "Projecting…");
    await tab("Family");
    await waits("outlook", () => tab("Project"), "Projecting…");
    await waits(
      "outlook",
      async () => {
        await type("Full F in 2025", "0.1");
        const frame = () =>
          page.$eval(".projection .wide > .sections", (table) => getComputedStyle(table).outlineStyle);
        await soon(frame).toBe("dashed");
      },
      /^The path with no new/,
    );
    await waits("profilable", () => tab("Profile"), "Loading…");
    await tab("Overview");
    await type("Stock groundfish: M", "0.3");
    await waits("report", () => press("Fit"), "Drawing…");
    await waits("compare", () => tab("Compare"), "Comparing…");
    await waits("groups", () => press("Fit"), "Converged");
    await run(3).getByText("yes").waitFor();
    await waits("tables", () => press("Tables"), "Tables");
    await waits("open", () => upload("notes.csv", "year,value\n2020,1\n"), "Opening…");
    await upload("autumn.csv", "year,value\n2020,lots\n");
    await waits("check", () => press("Undo"), "Mend these faults before fitting");

    // The measure must see faded text for what it is.
    await page.addStyleTag({ content: "[aria-busy=true] { opacity: 0.6 }" });
    await holding(["recent"], async () => {
      await tab("Project");
      expect(await contrastOf(page, page.getByText("Projecting…"), "light")).toBeLessThan(LEAST_CONTRAST);
    });
  },
  { kept: () => ({ project: small() }) },
);
