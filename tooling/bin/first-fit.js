// Copies the built-in example into first-fit/, unless it is there already, and fits it.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const wham = (...args) =>
  spawnSync(process.execPath, [join("packages", "wham", "bin", "wham.js"), ...args], {
    stdio: ["ignore", args[0] === "fit" ? "inherit" : "ignore", "inherit"],
  }).status;
const model = join("first-fit", "model.yaml");

if (!existsSync(model)) wham("example", "example-stock", "--out", "first-fit");
process.exitCode = wham("fit", model, "--out", join("first-fit", "fit"));
console.log(`Edit ${model} and run this again, or see the other commands with: npm run wham -- --help`);
