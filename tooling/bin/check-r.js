// Runs R CMD check on the R package. If R WHAM's saved objects are beside the repository, imports and fits them too:
// by the command line against R's results, and by the R package against R's parameters. Needs R, and a build.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bin, root, shared } from "../src/command.js";
import { conclude } from "../src/workspace.js";

const scratch = mkdtempSync(join(tmpdir(), "wham-r-"));
// R CMD check asks a repository about the package's dependencies. It has none, so an empty local one will do.
mkdirSync(join(scratch, "src", "contrib"), { recursive: true });
writeFileSync(join(scratch, "src", "contrib", "PACKAGES"), "");
writeFileSync(join(scratch, "profile.R"), `options(repos = c(CRAN = "${pathToFileURL(scratch)}"))\n`);
const env = {
  ...process.env,
  WHAM_COMMAND: bin,
  R_LIBS: join(scratch, "whamts.Rcheck"),
  R_PROFILE_USER: join(scratch, "profile.R"),
  _R_CHECK_TESTS_NLINES_: "0",
};
const problems = [];

/** It must end well, and print a line like `success`. */
function check(what, success, cwd, program, ...args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  console.log(error?.message ?? stdout + stderr);
  if (status !== 0 || !success.test(stdout)) problems.push(`Failed: ${what}`);
}

try {
  check("R CMD build", /building/, scratch, "R", "CMD", "build", join(root, "packages", "r"));
  const tarballs = readdirSync(scratch).filter((name) => name.endsWith(".tar.gz"));
  check("R CMD check", /^Status: OK$/m, scratch, "R", "CMD", "check", "--no-manual", ...tarballs);
  const checker = join(shared, "check-objects.mjs");
  if (existsSync(checker)) {
    check("the saved objects", /^([1-9]\d*) of \1 objects agree/m, root, process.execPath, checker);
    const script = [join(root, "tooling", "bin", "check-parameters.R"), join(shared, "data", "r-wham-objects")];
    check("their parameters", /^([1-9]\d*) of \1 objects give/m, scratch, "Rscript", ...script);
  } else console.log("Skipped: R WHAM's saved objects are not beside the repository.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
conclude(problems, "The R package and the import of R WHAM's objects are in order.");
