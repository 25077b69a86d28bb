import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { bin } from "@wham-ts/tooling/command";

/** Runs the command line with a mishap. See mishaps.cjs. */
export const whamWith = (mishap, cwd, ...args) =>
  spawnSync(process.execPath, ["--require", join(import.meta.dirname, "mishaps.cjs"), bin, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, MISHAP: JSON.stringify(mishap) },
  });
