import { expect } from "vitest";
import { fixture } from "../../../packages/importers/tests/r-wham-objects.js";
import { workbench } from "../tests/page/driving.js";
import { small } from "../tests/projects.js";
import { look } from "./looking.js";

workbench(
  "from an object of R WHAM to a changed model and a comparison",
  async ({ page, upload, press, sees, run, drawn, tab, view, nllOf, control }) => {
    await upload("fits.rds", fixture("fits.rds").content);
    await sees("fits.rds holds several models");
    await look(page, "2-which-model");
    await press("plain");
    await sees(/and R's is -?[\d.]+\. They agree\./);
    await run(1).getByText("Run 1: plain").waitFor();
    await drawn();
    await look(page, "2-imported");
    const [manual] = await Promise.all([page.waitForEvent("popup"), control("Manual on M").click()]);
    expect(await manual.locator(":target").innerText()).toMatch(/^Natural mortality/);
    await manual.close();

    const mortality = page.getByLabel(/^Stock .*: M$/);
    await mortality.fill("0.35");
    await mortality.press("Enter");
    await sees(/The model has changed since: M .* → 0\.35/);
    await view("Model file");
    await page.locator(".cm-line").first().waitFor();
    await look(page, "2-changed");
    await press("Fit");
    await run(2)
      .getByText(/Run 2: M .* → 0\.35/)
      .waitFor();
    expect(Math.abs((await nllOf(2)) - (await nllOf(1)))).toBeGreaterThan(0.01);
    await tab("Compare");
    await page.locator("main [role=tabpanel]").getByRole("columnheader", { name: "ΔAIC" }).first().waitFor();
    await sees(/natural mortality .* to .*0\.35/, "main [role=tabpanel]");
    await look(page, "2-compared");
  },
  { kept: () => ({ project: small() }) },
);
