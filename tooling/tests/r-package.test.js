// The R package's own tests, and the manual's page about it, whose `R` blocks run in one session. R CMD check is in .ci/run.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { bin, findProgram, root, succeed } from "../src/command.js";
import { temporaryFolder, testWith } from "../src/testing.js";
import { codeBlocks } from "../src/workspace.js";

const source = join(root, "packages", "r");

const withR = testWith("R", findProgram("Rscript"));

withR("the R package passes its tests, and does what the manual shows", () => {
  const cwd = temporaryFolder();
  const env = { ...process.env, R_LIBS: cwd, WHAM_COMMAND: bin };
  const run = (program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  run("R", "CMD", "INSTALL", "--no-docs", "--no-byte-compile", "--no-test-load", `--library=${cwd}`, source);
  run("Rscript", join(source, "tests", "json.R"));
  expect(run("Rscript", join(source, "tests", "fit.R"))).toContain("The tests of fitting passed.");

  const blocks = codeBlocks(join(root, "docs", "calling-from-r.md")).filter(({ language }) => language === "R");
  writeFileSync(join(cwd, "manual.R"), blocks.map(({ code }) => code).join(""));
  const printed = run("Rscript", "manual.R").split(/ *\r?\n */);
  const shown = blocks.flatMap(({ output }) => output?.trim().split(/ *\n */) ?? []);
  expect(shown.length).toBeGreaterThan(0);
  for (const line of shown) expect(printed).toContain(line);
});

/** Each place of a model file that takes a single number or a list of numbers, but not both, and which it takes. */
function* placesIn(schema, node = schema, path = []) {
  const forms = (each) => {
    const target = each?.$ref
      ?.split("/")
      .slice(1)
      .reduce((within, key) => within[key], schema);
    return target ? forms(target) : ((each?.anyOf ?? each?.oneOf ?? each?.allOf)?.flatMap(forms) ?? [each ?? {}]);
  };
  const takesNumber = (each) => forms(each).some(({ type }) => type === "number" || type === "integer");
  const takesList = forms(node).some(({ items, minItems = 0 }) => minItems < 2 && takesNumber(items));
  if (takesNumber(node) !== takesList) yield { path, takesList };
  for (const { properties, additionalProperties: named } of forms(node))
    for (const [key, inner] of Object.entries({ ...properties, ...(named && { any: named }) }))
      yield* placesIn(schema, inner, [...path, key]);
}

withR(
  "one number in an R list is written as a list where a model file needs one, and nowhere that it cannot be",
  () => {
    const cwd = temporaryFolder();
    const places = [...placesIn(JSON.parse(succeed(cwd, "schema")))];
    writeFileSync(join(cwd, "paths.txt"), places.map(({ path }) => `${path.join(" ")}\n`).join(""));
    const script = 'source(commandArgs(TRUE)); cat(sapply(strsplit(readLines("paths.txt"), " "), is_list_key, x = 1))';
    const answers = execFileSync("Rscript", ["-e", script, join(source, "R", "json.R")], {
      cwd,
      encoding: "utf8",
    }).split(" ");
    expect(places.length).toBeGreaterThan(100);
    const wrong = places.filter(({ takesList }, k) => answers[k] !== String(takesList).toUpperCase());
    expect(wrong.map(({ path }) => path.join("."))).toEqual([]);
  },
);
