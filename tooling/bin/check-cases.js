// Runs all the reference cases and the known wrong numbers, if they are beside the repository.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root, shared } from "../src/command.js";
import { conclude } from "../src/workspace.js";

const CHECKS = [
  ["check-cases.mjs"],
  ["check-cases.mjs", "sam"],
  ["check-cases.mjs", "sam", "--import"],
  ["check-cases.mjs", "discards", "sexes", "apportion", "tags", "all-together"],
  [join("faults", "numbers.mjs")],
];

if (existsSync(shared)) {
  const failed = CHECKS.filter(
    ([script, ...flags]) =>
      spawnSync(process.execPath, [join(shared, script), ...flags], { cwd: root, stdio: "inherit" }).status !== 0,
  );
  conclude(
    failed.map((check) => `This failed: ${check.join(" ")}`),
    "Every case agrees.",
  );
} else console.log("Skipped: the reference cases are not beside the repository.");
