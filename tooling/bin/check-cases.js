// Runs all the reference cases, if they are beside the repository. docs/agreement.md explains the exceptions.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root, shared } from "../src/command.js";
import { conclude } from "../src/workspace.js";

/** Where the recorded answer is the one at fault, and what ours must be. */
const EXCEPTIONS = {
  "core-state-space": /^parameters\.selectivity\.index-1\.se\[4\]: expected [\d.]+, got null$/,
  "growth-pollock-iid":
    /^parameters\.selectivity\.fishery\.se\[2\]: expected [\d.]+, got 0\.55\d+ \(and 1 more there\)$/,
  "growth-pollock-2dar1":
    /^parameters\.selectivity\.fishery\.se\[2\]: expected [\d.]+, got 0\.40\d+ \(and 1 more there\)$/,
};

const checker = join(shared, "check-cases.mjs");
if (existsSync(checker)) {
  const { stdout, stderr } = spawnSync(process.execPath, [checker, "--all"], { cwd: root, encoding: "utf8" });
  console.log(stdout + stderr);
  const problems = [...stdout.matchAll(/^FAIL (\S+).*\n((?: .*\n)*)/gm)].flatMap(([, name, lines]) =>
    lines
      .trim()
      .split(/\n */)
      .filter((line) => !EXCEPTIONS[name]?.test(line))
      .map((line) => `${name}: ${line}`),
  );
  if (!/^[1-9]\d* of \d+ cases agree/m.test(stdout)) problems.push("The cases did not run.");
  conclude(problems, "Every case agrees, apart from the documented exceptions.");
} else console.log("Skipped: the reference cases are not beside the repository.");
