// The results do not mislead.
import { expect } from "vitest";
import { confounded, small } from "../projects.js";
import { fittedOnce, soon, workbench } from "./driving.js";

/** An nll or an AIC. A fit's time, which is followed by "s", may have three digits too. */
const SCORE = /\d{3}\.\d(?! s)/;

fittedOnce(
  "results say which run they are of, and when the model has moved on; scores that Compare withholds are withheld",
  async ({ type, sees, press, run, control, tab, upload, click, countOf, textOf }) => {
    await sees("Run 1: A simulated groundfish", "h2");
    expect(await countOf(".out-of-date")).toBe(0);
    await type("Stock groundfish: M", "0.3");
    await sees("These results are of Run 1. The model has changed since: M 0.2 → 0.3.");
    await press("Fit it");
    await sees("Run 2: M 0.2 → 0.3", "h2");
    expect(await countOf(".out-of-date")).toBe(0);
    await run(2)
      .getByText(/^\d+\.\d$/)
      .waitFor();
    await click(run(1).getByRole("radio"));
    await sees("These results are of Run 1. The model beside them is that of Run 2.");

    await control("Index spring: Ages").selectOption("multinomial");
    await press("Fit");
    await run(3).getByText("B: –").waitFor();
    expect(await textOf(".runs")).not.toMatch(SCORE);
    expect(await textOf(".runs")).not.toContain("nll");
    await tab("Compare");
    await sees(/AIC is withheld/);

    await upload("notes.csv", "year,value\n2020,1\n");
    await sees(/notes.csv: is not used/);
    expect(await countOf(".progress, .out-of-date")).toBe(0);
    expect(await countOf(".runs tbody tr")).toBe(3);
  },
);

workbench(
  "a fit that failed offers no catches until asked, and stamps them then",
  async ({ press, sees, tab, download, countOf, textOf }) => {
    await press("Fit");
    await sees("This fit did not converge");
    await sees("cannot tell apart", ".sections");
    expect(await textOf(".runs tbody tr")).not.toMatch(SCORE);
    await tab("Project");
    await sees("No catches or risks are offered");
    expect(await countOf("main [role=tabpanel] table")).toBe(0);
    await press("Project it all the same");
    await sees("NOT CONVERGED", ".projection [data-table]");
    await sees("NOT CONVERGED", ".projection svg");
    expect(String(await download("Save Projected catches and risks as CSV"))).toContain("NOT CONVERGED");
    expect(String(await download("Advice sheet"))).toContain("NOT CONVERGED");
  },
  { kept: () => ({ project: confounded() }) },
);

fittedOnce(
  "a warning leads to its cell, where it is mended; a fault leads to its line",
  async ({ page, view, upload, sees, stored, click }) => {
    const catches = small().files["trawl-catch.csv"];
    const [, sound] = /^2015,(\d+)/m.exec(catches);
    await upload("trawl-catch.csv", catches.replace(`2015,${sound}`, `2015,${sound}00`));
    await sees(/trawl-catch.csv:32: .*scale-jump/, "aside");
    await click(page.locator("aside").getByRole("button", { name: "Show" }));
    await page.locator("td.caution:focus", { hasText: `${sound}00` }).waitFor();
    await page.locator(".tables .plot svg").first().waitFor();
    await page.keyboard.type(`${sound}\n`);
    await page.locator(".out-of-date").waitFor({ state: "detached" });
    await soon(async () => (await stored()).files["trawl-catch.csv"]).toBe(catches);

    await view("Model file");
    await click(page.locator(".cm-line", { hasText: "naturalMortality" }));
    await page.keyboard.press("End");
    await page.keyboard.type("\nsurvi");
    await click(page.getByRole("option", { name: "survival" }));
    await page.keyboard.insertText(`{ deviations: { yaer: iid } } # ${"long ".repeat(60)}`);
    await page.locator(".cm-lintRange-error", { hasText: "yaer" }).first().waitFor();
    await soon(() =>
      page.$eval(".cm-scroller", ({ scrollWidth, clientWidth }) => scrollWidth - clientWidth),
    ).toBeLessThan(2);
    await view("Choices");
    await click(page.locator("aside .bad").getByRole("button", { name: "Show" }).first());
    await soon(() => page.evaluate(() => String(getSelection()))).toMatch(/^survival: .*yaer/);
  },
);
