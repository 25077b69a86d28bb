import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { filesIn } from "@wham-ts/model";
import { shared } from "@wham-ts/tooling/testing";
import { expect } from "vitest";
import { Prepared } from "../../assessment/src/index.js";
import { importData, loadModel } from "../src/index.js";

export const imported = (files, options) => importData(filesIn(files), Object.keys(files), options);
export const opened = (folder) =>
  loadModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
export const startOf = (model) => new Prepared(model).unfitted().result;
export const data = (...path) => readFileSync(join(shared, "data", ...path));

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
export const filesUnder = (...path) =>
  Object.fromEntries(readdirSync(join(...path)).map((name) => [name, readFileSync(join(...path, name), "latin1")]));
/** The invented Lowestoft stock, with the files of a variant in place of its own. */
export const lowestoft = (variant = "stock") => ({
  ...filesUnder(FIXTURES, "lowestoft", "stock"),
  ...filesUnder(FIXTURES, "lowestoft", variant),
});

export const entryOf = ({ ledger }, source, what) =>
  ledger.find((entry) => entry.source === source && (what === undefined || entry.data === what));
export const lost = ({ ledger }) => ledger.flatMap(({ leftOut }) => leftOut.filter(({ isLoss }) => isLoss));

/** What is in the file is what is in the model and what is left out. */
export function expectBalanced({ ledger }) {
  for (const { inFile, inModel, leftOut } of ledger)
    for (const key of ["records", "amount"])
      expect(leftOut.reduce((sum, each) => sum + (each[key] ?? 0), inModel[key] ?? 0) / (inFile[key] || 1)).toBeCloseTo(
        inFile[key] ? 1 : 0,
        9,
      );
}
