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

/** An import with each REQUIRED given the example beside it, or else one of `given` by its key. */
export function completed({ folder }, given = {}) {
  const ages = Number(/^ages: \[0, (\d+)/m.exec(folder["model.yaml"])[1]);
  const byAge = (f) => JSON.stringify(Array.from({ length: ages + 1 }, (_, age) => f(age)));
  const hasGrowth = /^lengths:/m.test(folder["model.yaml"]);
  const values = {
    maturity: byAge((age) => Math.min(1, age / 3)),
    naturalMortality: "0.3",
    weight: hasGrowth
      ? "{ model: length-weight, coefficient: 1.0e-5, exponent: 3 }"
      : byAge((age) => 0.05 + 0.25 * age),
    growth: /growth: ({.*?})\s+growth:/s.exec(folder["model.yaml"].replace(/\n +#/g, ""))?.[1],
    data: "{ year: [2005], value: 1, cv: 0.1 }",
    ...given,
  };
  const text = folder["model.yaml"].replace(
    /([\w-]+)("?: )REQUIRED/g,
    (_, key, colon) => key + colon + (values[key] ?? "{ value: [2, 0.5], estimate: false }"),
  );
  return opened({ ...folder, "model.yaml": text });
}
