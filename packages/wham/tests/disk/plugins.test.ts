import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { succeed, wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { differingForms, formsUsed } from "../../src/plugin-identity.js";
import { contentsOf, edit, refusal, smallStock } from "../small-stock.js";

const EDITED = /another version of the plugin for harvestRules.steady.*--restart/;
const study = (folder, out, ...flags) => wham(folder, "mse", "study.yaml", "--out", out, "--no-report", ...flags);

test("a study does not resume once its plugin has been edited, even in a file that that imports", () => {
  const folder = smallStock();
  writeFileSync(join(folder, "level.mjs"), "export const f = 0.2;\n");
  edit(folder, "rule.mjs", /^(.*)0\.2/, 'import { f } from "./level.mjs";\n$1f');
  expect(study(folder, "new", "--plugin", "rule.mjs", "--jobs", "2").status).toBe(0);
  const before = contentsOf(folder, "new");

  // Neither its name, nor its line ends, nor a plugin that the study does not use makes it another.
  edit(folder, "rule.mjs", /\n/g, "\r\n", "moved.mjs");
  edit(folder, "other.mjs", "steady", "spare");
  expect(study(folder, "new", "--plugin", "moved.mjs", "--plugin", "other.mjs").status).toBe(0);

  edit(folder, "level.mjs", "0.2", "0.3");
  expect(study(folder, "new", "--plugin", "rule.mjs")).toMatchObject(refusal(EDITED));
  expect(contentsOf(folder, "new")).toEqual(before);
  expect(study(folder, "new", "--plugin", "rule.mjs", "--restart").status).toBe(0);
  expect(contentsOf(folder, "new")["result.json"]).not.toBe(before["result.json"]);
});

test("a study of release 0.1.0 is told that its plugin is taken on trust, and is held to it from then on", () => {
  const folder = smallStock();
  expect(study(folder, "study", "--plugin", "rule.mjs")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/no record of its plugins/),
  });
  expect(study(folder, "study", "--plugin", "other.mjs")).toMatchObject(refusal(EDITED));
});

test("a plugin that is passed as a value is known by its functions and parameters", () => {
  const digests = (form) => formsUsed({ plugins: [{ growth: { own: form } }] }, '{"model":"own"}');
  const form = { parameters: { rate: { start: 1 } }, grow: (x) => x };
  const differs = (changes) => differingForms(digests(form), digests({ ...form, ...changes }));
  expect(differs({ grow: (x) => x, cache: new Map() })).toEqual([]);
  expect(differs({ grow: (x) => 2 * x })).toEqual(["growth.own"]);
  expect(differs({ parameters: { rate: { start: 2 } } })).toEqual(["growth.own"]);
});

test("nothing is added to a fit whose plugin is missing or has been edited", () => {
  const folder = smallStock();
  const form = "{ parameters: () => ({}), curve: () => [0.3, 0.8, 1] }";
  writeFileSync(join(folder, "form.mjs"), `export default { selectivity: { own: ${form} } };`);
  edit(folder, "model.yaml", "all: [1.5, 0.5]", "all: { form: own }");
  succeed(folder, "fit", "model.yaml", "--out", "new", "--no-report", "--plugin", "form.mjs");
  const selfTest = (...flags) => wham(folder, "self-test", "new", "--replicates", "2", "--no-report", ...flags);
  expect(selfTest("--plugin", "form.mjs").status).toBe(0);
  const before = contentsOf(folder, "new");
  expect(selfTest("--restart")).toMatchObject(refusal(/"own", which comes from a plugin/));
  edit(folder, "form.mjs", "0.8", "0.6");
  expect(selfTest("--restart", "--plugin", "form.mjs")).toMatchObject(refusal(/was fitted with another version/));
  expect(contentsOf(folder, "new")).toEqual(before);
});

test("a package that exports only for import is found, by its name or its folder", () => {
  const folder = smallStock();
  const place = join(folder, "node_modules", "rules");
  const manifest = { name: "rules", type: "module", exports: { ".": { import: "./main.js" } } };
  mkdirSync(place, { recursive: true });
  writeFileSync(join(place, "package.json"), JSON.stringify(manifest));
  expect(study(folder, "new", "--plugin", "rules")).toMatchObject(refusal(/main.js is missing. Build it/));
  copyFileSync(join(folder, "rule.mjs"), join(place, "main.js"));
  expect(study(folder, "new", "--plugin", "rules", "--jobs", "2").status).toBe(0);
  expect(study(folder, "new", "--plugin", place).status).toBe(0);
  expect(study(folder, "new", "--plugin", "rules/inner")).toMatchObject(refusal(/does not export that module/));
  expect(study(folder, "new", "--plugin", "absent")).toMatchObject(refusal(/not a file or an installed package/));
});
