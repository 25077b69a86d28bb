// Files come in and go out whole.
import { readJson, succeed } from "@wham-ts/tooling/command";
import { expectClose } from "@wham-ts/tooling/testing";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { asap3 } from "../../../../packages/importers/tests/other-programs.js";
import { small } from "../projects.js";
import { folderOf, unzipped, workbench } from "./driving.js";

const kept = () => ({ project: small() });

workbench(
  "a dropped folder is fitted; what is downloaded runs on the command line, though the paths have folders, and opens again",
  async ({ page, drop, nllOf, download, upload, sees }) => {
    const { text, files } = small();
    const nested = text.replace(/\S+\.csv/g, "data/$&").replace("data/weight.csv", "../biology/weight.csv");
    const { "weight.csv": weights, ...others } = files;
    const inData = Object.entries(others).map(([name, content]) => [`data/${name}`, content]);
    await drop(folderOf("cod", { "cod.yaml": nested, ...Object.fromEntries(inData) }));
    await sees(/there is no file "..\/biology\/weight.csv"/, "aside");
    await upload("weight.csv", weights);
    await sees("was missing, and is now used");
    await page.keyboard.press("Control+Enter");
    const nll = await nllOf(1);

    const folder = unzipped(await download("Model and data"));
    succeed(folder, "fit", "cod.yaml", "--out", "fit", "--no-report");
    expectClose(nll, readJson(folder, "fit", "result.json").nll);
    const stored = await download("Stored fit");
    expect(succeed(unzipped(stored), "project", ".", "--f", "0.1", "--no-report")).toMatch(/Catch options/);
    expect(JSON.parse(await download("Result")).nll).toBe(nll);
    expect(Object.keys(unzipSync(await download("Tables")))).toContain("series.csv");
    expect(String(await download("Report"))).toMatch(/^<!doctype html>/);
    await upload("fit.zip", stored);
    expect(await nllOf(2)).toBe(nll);
  },
  { kept },
);

workbench(
  "an ASAP3 file shows its ledger and is imported again in another way; a broken one is explained",
  async ({ page, nllOf, upload, sees, click }) => {
    await upload("broken.dat", asap3().replace("0.25", "spring"));
    await sees(/broken.dat:\d+: .*spring/, "[role=alert]");
    await upload("cod.dat", asap3());
    await sees(/LOST 8 records \(88 t\)/, ".ledger");
    expect(Number.isFinite(await nllOf(1))).toBe(true);
    await click(page.getByText("Import it in another way"));
    await page.getByLabel("Discards (--discards)").selectOption("fleet");
    await sees("Nothing was lost.");
    expect(await page.textContent(".ledger")).not.toContain("LOST");
  },
  { kept },
);
