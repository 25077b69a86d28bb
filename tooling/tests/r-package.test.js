// The R package's own tests, and the manual's page about it, whose `R` blocks run in one session. R CMD check is in .ci/run.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { bin, findProgram, root } from "../src/command.js";
import { temporaryFolder, testWith } from "../src/testing.js";
import { codeBlocks } from "../src/workspace.js";

const source = join(root, "packages", "r");

testWith("R", findProgram("Rscript"))("the R package passes its tests, and does what the manual shows", () => {
  const cwd = temporaryFolder();
  const env = { ...process.env, R_LIBS: cwd, WHAM_COMMAND: bin };
  const run = (program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  run("R", "CMD", "INSTALL", "--no-docs", "--no-byte-compile", "--no-test-load", `--library=${cwd}`, source);
  expect(run("Rscript", join(source, "tests", "fit.R"))).toContain("The tests of fitting passed.");

  const blocks = codeBlocks(join(root, "docs", "calling-from-r.md")).filter(({ language }) => language === "R");
  writeFileSync(join(cwd, "manual.R"), blocks.map(({ code }) => code).join(""));
  const printed = run("Rscript", "manual.R").split(/ *\r?\n */);
  const shown = blocks.flatMap(({ output }) => output?.trim().split(/ *\n */) ?? []);
  expect(shown.length).toBeGreaterThan(0);
  for (const line of shown) expect(printed).toContain(line);
});
