import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readJson, succeed } from "@wham-ts/tooling/command";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect } from "vitest";
import { folderOf, STEP_LIMIT, soon, unzipped, workbench } from "../tests/page/driving.js";
import { example } from "../tests/projects.js";
import { look } from "./looking.js";

const { files } = example("basic");
/** As a spreadsheet copies it. */
const copied = (name) => files[name].replaceAll(",", "\t").replaceAll("\n", "\r\n");

workbench("from pasted tables to a downloaded advice sheet", async (hands) => {
  const { page, press, control, paste, sees, drawn, tab, view, type, download, nllOf, run, reload } = hands;
  const fill = async (label, text) => {
    await control(label).click();
    await paste(text);
  };
  await drawn();
  await look(page, "1-first-visit");
  await press("New from tables…");
  await press("Make the model and fit it");
  await sees("Paste the totals, or numbers at age.");
  await look(page, "1-empty-form");

  await fill("Fleet 1: Total catch in weight", copied("trawl-catch.csv").replace("year\tvalue", "Year\tLandings (t)"));
  await fill("Fleet 1: Catch at age", copied("trawl-ages.csv"));
  await sees("Read 40 years, 1985–2024, ages 1–8, with sample sizes.");
  await press("Add a fleet");
  await fill("Fleet 2: Total catch in weight", copied("gillnet-catch.csv"));
  await fill("Fleet 2: Catch at age", copied("gillnet-ages.csv"));
  await fill("Survey 1: Index", copied("spring.csv"));
  await fill("Survey 1: Survey at age", copied("spring-ages.csv"));
  await control("Survey 1: Time of year, from 0 to 1").fill("0.3");
  await fill("Weight at age", copied("weight.csv"));
  await fill("Maturity at age", "0.02\t0.15\t0.55\t0.9\t0.98\t1\t1");
  await sees("The catch has the ages 1–8.");
  await page.keyboard.insertText("\t1");
  await control("Name of the stock").fill("Cod");
  await look(page, "1-filled-form");
  await press("Make the model and fit it");
  await run(2).getByText("yes").waitFor();
  await drawn();
  await sees("Catch options", ".sections");
  await view("Tables");
  await control("Table").selectOption("fishery-ages.csv");
  await look(page, "1-tables");
  await press("Plot all");
  await soon(() => page.locator(".tables figure").count()).toBe(7);
  await look(page, "1-plots");

  await view("Choices");
  await tab("Project");
  await control("Rule in 2025").selectOption("catch");
  await type("Catch (t) in 2025", "12345");
  await control("Rule in 2026").selectOption("spr");
  await page.locator(".projection tbody tr:first-child").getByText(/^12,3/).waitFor();
  await control("Name of the projection").fill("quota");
  await press("Keep");
  await sees("quota", ".kept");
  await look(page, "1-projection");

  const sheet = folderOf("advice", { "advice.html": await download("Advice sheet") });
  const folder = unzipped(await download("Model and data"));
  const scenarios = folderOf("scenarios", { "scenarios.yaml": await download("Download them for wham project") });
  succeed(folder, "fit", "model.yaml", "--out", "fit", "--no-report");
  succeed(folder, "project", "fit", join(scenarios, "scenarios.yaml"), "--no-report");
  const result = readJson(folder, "fit", "result.json");
  expectClose(result.nll, await nllOf(2));
  expectClose(result.projections.quota.catch.value[0], 12345, 1e-6);
  expectClose(
    JSON.parse(await download("Result")).projections.quota.ssb.value,
    result.projections.quota.ssb.value,
    1e-6,
  );

  await reload();
  await tab("Project");
  await sees("quota", ".kept");
  const opened = await page.context().browser().newPage();
  opened.setDefaultTimeout(STEP_LIMIT);
  await opened.goto(pathToFileURL(join(sheet, "advice.html")).href);
  expect(await opened.innerText("body")).toMatch(
    /Cod[\s\S]*Run 2[\s\S]*In 2024 the stock was[\s\S]*Catch options[\s\S]*Scenario quota/,
  );
  await opened.locator(".plot svg").first().waitFor();
});
