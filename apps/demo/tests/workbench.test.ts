import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromiumPath, visit } from "@wham-ts/tooling/browser";
import { examples, readJson, root, succeed } from "@wham-ts/tooling/command";
import { expectClose, temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect } from "vitest";
import { asap3 } from "../../../packages/importers/tests/other-programs.js";
import { fixture } from "../../../packages/importers/tests/r-wham-objects.js";

/** Each test starts once the first example has been fitted, and ends without errors or requests to elsewhere. */
const workbench = (name, steps) =>
  testWith("Chromium", chromiumPath)(name, () =>
    visit(join(import.meta.dirname, "..", "dist"), async ({ page, url, errors, requests }) => {
      const nllOf = async (run) => Number(await page.getAttribute(`.runs tbody tr:nth-child(${run})`, "data-nll"));
      const press = (label) => page.getByRole("button", { name: label, exact: true }).click();
      const tab = (label, list = "Results") =>
        page.getByRole("tablist", { name: list }).getByRole("tab", { name: label, exact: true }).click();
      const upload = (file, content) =>
        page.setInputFiles("[type=file]", { name: file, mimeType: "text/plain", buffer: Buffer.from(content) });
      const download = async (label) =>
        readFileSync(await (await Promise.all([page.waitForEvent("download"), press(label)]))[0].path());
      await page.waitForSelector(".sections[data-drawn]");
      await steps({ page, nllOf, press, tab, upload, download });
      expect(errors).toEqual([]);
      expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
    }),
  );

workbench(
  "a choice changes the model file; the runs are compared, and survive a reload",
  async ({ page, nllOf, press, tab }) => {
    await page.getByLabel("Stock groundfish: Effect of temperature").selectOption("none");
    await tab("Model file", "Ways to change");
    expect(await page.textContent(".cm-content")).not.toContain("lag: 1");
    await press("Fit");
    const worse = await nllOf(2);
    expect(worse).toBeGreaterThan((await nllOf(1)) + 5);
    await press("Retrospective");
    await page.waitForSelector("[role=tabpanel][aria-label=Retrospective] svg");
    await page.reload();
    expect(await nllOf(2)).toBe(worse);
    await tab("Compare");
    await page.getByRole("columnheader", { name: "ΔAIC" }).first().waitFor();
    expect(await page.locator(".sections tbody tr", { hasText: "Run 2" }).first().innerText()).toMatch(/\d\.\d{3}/);
  },
);

workbench("the editor completes keys, marks faults, and keeps the choices in step", async ({ page, tab }) => {
  await tab("Model file", "Ways to change");
  await page.locator(".cm-line", { hasText: "model: beverton-holt" }).click();
  await page.keyboard.press("End");
  await page.keyboard.type("\ndevia");
  await page.getByRole("option", { name: "deviations" }).click();
  await page.keyboard.type("{ yaer: ar1 }");
  await page
    .getByRole("alert")
    .getByText(/yaer.*year/)
    .waitFor();
  await page.locator(".cm-lintRange-error", { hasText: "yaer" }).waitFor();
  for (const _ of "aer: ar1 }") await page.keyboard.press("Backspace");
  await page.keyboard.type("ear: ar1 }");
  await tab("Choices", "Ways to change");
  expect(await page.getByLabel("Recruitment deviations").inputValue()).toBe("correlated years");
});

workbench(
  "what is downloaded gives the same nll on the command line, and opens again",
  async ({ nllOf, download, upload }) => {
    const folder = temporaryFolder();
    const stored = await download("Stored fit");
    for (const zip of [await download("Model and data"), stored])
      for (const [name, bytes] of Object.entries(unzipSync(zip))) writeFileSync(join(folder, name), bytes);
    succeed(folder, "fit", "model.yaml", "--out", "fit", "--no-report");
    expectClose(await nllOf(1), readJson(folder, "fit", "result.json").nll);
    expect(succeed(folder, "project", ".", "--f", "0.1")).toMatch(/Catch options/);
    expect(JSON.parse(await download("Result")).nll).toBe(await nllOf(1));
    expect(Object.keys(unzipSync(await download("Tables")))).toContain("series.csv");
    expect(String(await download("Report"))).toMatch(/^<!doctype html>/);
    await upload("fit.zip", stored);
    expect(await nllOf(2)).toBe(await nllOf(1));
  },
);

workbench("an ASAP3 file is fitted, and a broken one is explained", async ({ page, nllOf, upload }) => {
  await upload("broken.dat", asap3().replace("0.25", "spring"));
  await page
    .getByRole("alert")
    .getByText(/broken.dat:\d+: .*spring/)
    .waitFor();
  await upload("cod.dat", asap3());
  expect(Number.isFinite(await nllOf(2))).toBe(true);
  await page.getByText(/Dead discards/).waitFor();
});

workbench("a model opens with the one that it extends, and other data get no AIC", async ({ page, nllOf, upload }) => {
  const base = readFileSync(join(root, "packages/wham/tests/release-0.1.0/fixtures/model.yaml"), "utf8");
  const table = (row) => `year,1,2,3\n${[1, 2, 3, 4, 5, 6, 7, 8].map((y) => `200${y},${row}`).join("\n")}`;
  const files = {
    "old/model.yaml": base.replace("[0, 1, 1]", "table.csv"),
    "old/table.csv": table("0,1,1"),
    "new/model.yaml": "extends: ../old/model.yaml\nstocks: { cod: { weight: table.csv } }",
    "new/table.csv": table("0.2,0.6,1"),
  };
  await upload("cod.zip", zipSync(Object.fromEntries(Object.entries(files).map(([name, x]) => [name, strToU8(x)]))));
  await nllOf(2);
  await upload("whole.yaml", base);
  expectClose(await nllOf(2), await nllOf(3));
  await page.locator(".runs tbody tr:nth-child(3)").getByText("B: 0.0").waitFor();
  await page.locator(".runs tbody tr:nth-child(1)").getByText("A: –").waitFor();
});

workbench("a fit can be cancelled, and one that fails says why", async ({ page, nllOf, press }) => {
  await press("Growth");
  await press("Cancel");
  await page.waitForSelector(".progress", { state: "detached" });
  expect(await page.locator(".runs tbody tr").count()).toBe(1);
  await page.locator(".runs").getByRole("button", { name: "Edit" }).click();
  await page.getByLabel("Selectivity spring: Form").selectOption("age-specific");
  await press("Fit");
  await nllOf(2);
  await page.locator(".notice.bad", { hasText: "cannot tell apart" }).waitFor();
});

workbench("the risk follows a slider; residuals and jitter run on demand", async ({ page, press, tab }) => {
  await tab("Project");
  const overfishing = page.locator(".projection tbody tr:first-child td:nth-child(6)");
  await overfishing.getByText("<1%").waitFor();
  await page.getByLabel("Full F in 2025").fill("0.45");
  await overfishing.getByText("100%").waitFor();
  await press("Residuals");
  await page.getByText("One-step residuals by year").waitFor();
  await press("Jitter");
  await page.getByText("10 of 10 runs converged").waitFor();
});

workbench(
  "a slip in a table is shown beside the model, in its file and above the results",
  async ({ page, press, tab, upload }) => {
    const catches = readFileSync(join(examples, "groundfish", "trawl-catch.csv"), "utf8");
    await upload("trawl-catch.csv", catches.replace("1999,23620", "1999,236200"));
    const warning = /trawl-catch.csv:16: .*scale-jump/;
    await page.locator("aside .faults").getByText(warning).waitFor();
    await tab("Model file", "Ways to change");
    await page.locator(".cm-lintRange-warning", { hasText: "trawl-catch.csv" }).waitFor();
    await press("Fit");
    await page.locator(".sections .notice").first().getByText(warning).waitFor();
  },
);

workbench("R's files open in every compression, and a model is chosen and checked", async ({ page, press, upload }) => {
  await upload("fits.rds", fixture("fits.rds").content);
  await press("plain");
  await page
    .getByText(/and R's is -?[\d.]+\. They agree\./)
    .first()
    .waitFor();
  await page.locator(".runs tbody tr", { hasText: "plain" }).waitFor();
  await upload("workspace.RData", fixture("workspace.RData").content);
  await page.getByText("An input has no nll to compare with.").first().waitFor();
  await upload("data.rds", readFileSync(join(root, "packages/formats/tests/fixtures/r/data-bzip2.rds")));
  await page.getByText("data.rds: holds no model of R WHAM.").waitFor();
});

workbench(
  "a zipped SAM folder gives SAM's model, whose steps can be changed",
  async ({ page, nllOf, press, upload }) => {
    const names = ["cn", "cw", "lf", "mo", "nm", "pf", "pm", "survey", "sw"]
      .map((stem) => `data/${stem}.dat`)
      .concat("conf/model.cfg");
    await upload(
      "whiting.zip",
      zipSync(Object.fromEntries(names.map((name) => [name, readFileSync(join(examples, "whiting", name.slice(5)))]))),
    );
    const steps = page.getByLabel("Fleet catch: Steps of F between ages");
    await steps.waitFor();
    await press("Fit");
    const correlated = await nllOf(2);
    await steps.selectOption("iid");
    await press("Fit");
    expect(await nllOf(3)).toBeGreaterThan(correlated + 2);
  },
);
