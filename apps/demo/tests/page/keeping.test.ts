// No work is lost.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@wham-ts/tooling/command";
import { expect } from "vitest";
import { treeOf } from "../../src/model/tree.js";
import { small } from "../projects.js";
import { fittedOnce, soon, workbench } from "./driving.js";

const textIs = (stored, text) => soon(async () => (await stored()).text).toBe(text);

workbench(
  "Ctrl-Z takes back the last change, whichever control made it and whichever tab is open, and never the model",
  async ({ page, view, control, type, stored, paste, press, sees, click, textOf }) => {
    const { text, files } = small();
    await view("Model file");
    await click(page.locator(".cm-line", { hasText: "model: mean" }));
    await page.keyboard.press("Control+z");
    expect(await textOf(".cm-content")).toContain("naturalMortality: 0.2");
    await textIs(stored, text);

    await page.keyboard.press("End");
    await page.keyboard.insertText(" # a note");
    await soon(async () => (await stored()).text).toContain("# a note");
    await view("Choices");
    await type("Stock groundfish: M", "0.3");
    await view("Tables");
    await control("Table").selectOption("trawl-catch.csv");
    await click(page.getByRole("gridcell", { name: "13440" }));
    await paste("1\t0.5\n2\t0.5\n");
    await page.getByRole("row", { name: "1986 2 0.5" }).waitFor();

    await view("Model file");
    await click(page.locator(".cm-line", { hasText: "naturalMortality: 0.3" }));
    await page.keyboard.press("Control+z");
    await soon(async () => (await stored()).files).toEqual(files);
    await page.keyboard.press("Control+z");
    await sees("naturalMortality: 0.2", ".cm-content");
    await sees("# a note", ".cm-content");
    await press("Undo");
    await textIs(stored, text);
    await page.keyboard.press("Control+y");
    await press("Redo");
    await sees("naturalMortality: 0.3", ".cm-content");
  },
  { kept: () => ({ project: small() }) },
);

fittedOnce(
  "an example sets unfitted edits aside; a form keeps its values; age-specific is fitted; a deleted run comes back",
  async ({ page, control, type, stored, press, sees, run, click, countOf, openUnfitted, reload }) => {
    const form = control("Selectivity spring: Form");
    await form.selectOption("age-specific");
    await press("Fit");
    await run(2).getByText("yes").waitFor();
    await sees("Run 2: spring selectivity form logistic → age-specific", "h2");
    await form.selectOption("logistic");
    await type("Stock groundfish: M", "-1");
    await sees(/"-1" was taken back/);
    expect(treeOf((await stored()).text)).toEqual(treeOf(small().text));

    await type("Stock groundfish: M", "0.25");
    await openUnfitted("Growth");
    await control("Growth of fish: K").waitFor();
    await press("Undo");
    await soon(() => control("Stock groundfish: M").inputValue()).toBe("0.25");
    await press("Redo");
    await click(page.getByRole("button", { name: "Delete Run 1" }));
    expect(await countOf(".runs tbody tr")).toBe(1);
    await press("Undo");
    await soon(async () => (await stored()).text).toContain("growth");

    await reload();
    await sees("Run 1 with M 0.2 → 0.25", ".drafts");
    expect(await countOf(".runs tbody tr")).toBe(2);
    await press("Bring back");
    await soon(() => control("Stock groundfish: M").inputValue()).toBe("0.25");
  },
);

const released = (...path) => readFileSync(join(root, "packages/wham/tests/release-0.1.0/fixtures", ...path), "utf8");

workbench(
  "what release 0.1.0 stored opens, and its run is changed and projected",
  async ({ countOf, sees, drawn, tab, type, press, run }) => {
    await sees("Run 7: cod", "h2");
    await drawn();
    expect(await countOf(".out-of-date")).toBe(0);
    await tab("Project");
    await sees("Projected catches and risks");
    await type("Stock cod: M", "0.3");
    await press("Fit");
    await run(2).getByText("Run 8: M 0.2 → 0.3").waitFor();
  },
  {
    kept() {
      const project = { main: "model.yaml", text: released("model.yaml"), files: {} };
      const stored = Object.fromEntries(["fit.json", "result.json"].map((name) => [name, released("fit", name)]));
      const { converged, nll, aic } = JSON.parse(stored["result.json"]);
      return {
        project,
        "run 1": { id: "1", name: "Run 7: cod", created: 1, project, stored, converged, nll, aic, seconds: 1 },
      };
    },
  },
);
