import { readJson, succeed } from "@wham-ts/tooling/command";
import { expect } from "vitest";
import { fittedOnce, unzipped, workbench } from "../tests/page/driving.js";
import { confounded } from "../tests/projects.js";
import { look } from "./looking.js";

const PANEL = "main [role=tabpanel]";

fittedOnce(
  "profiles, hindcasts, a family and the other checks run on demand",
  async ({ page, press, tab, sees, control, download, run, click, textOf }) => {
    await control("Peels of the retrospective and the hindcast").selectOption("2");
    await press("Hindcast");
    await sees("Hindcasts of the indices");
    await look(page, "4-hindcast");
    await press("Residuals");
    await sees("One-step residuals by year");
    await press("Jitter");
    await sees(/\d+ of 10 runs converged/);
    await press("Leave out");
    expect(await textOf(PANEL)).toMatch(/without/i);

    await tab("Profile");
    await page.getByLabel("Values").fill("0.15, 0.2, 0.3");
    await press("Run the profile");
    await page.locator(`${PANEL} figure svg`).first().waitFor();
    await look(page, "4-profile");
    const { "stocks.groundfish.naturalMortality": held } = readJson(
      unzipped(await download("Stored fit")),
      "value-profiles.json",
    );
    expect(held.points.map(({ value, converged }) => [value, converged])).toEqual([
      [0.15, true],
      [0.2, true],
      [0.3, true],
    ]);

    await tab("Family");
    await control("Values to try").fill("0.15, 0.3");
    await press("Add to the family");
    await control("Choice to vary").selectOption("Stock groundfish: Recruitment deviations");
    await click(page.getByRole("checkbox", { name: "correlated years" }));
    await press("Add to the family");
    await press("Fit the family");
    await sees("All 4 models converged");
    await look(page, "4-family");
    expect(succeed(unzipped(await download("files")), "explore", "family.yaml", "--check")).toContain("All 4 models");

    await control("Stock groundfish: Recruitment").selectOption("beverton-holt");
    await control("Stock groundfish: The curve's parameters").selectOption("steepness");
    await press("Fit");
    await run(2).waitFor();
    await tab("Profile");
    await page.locator(PANEL).getByLabel("Parameter").selectOption({ label: "Steepness" });
    await press("Run the profile");
    await sees(/steepness/i, `${PANEL} figure`);
  },
);

workbench(
  "a fit that failed is shown without a serious fault",
  async ({ page, press, tab, sees }) => {
    await press("Fit");
    await sees("cannot tell apart", ".sections");
    await look(page, "4-failed");
    await tab("Project");
    await sees("No catches or risks are offered");
    await look(page, "4-failed-projection");
  },
  { kept: () => ({ project: confounded() }) },
);
