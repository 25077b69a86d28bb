import { spawn, spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bin, watched } from "@wham-ts/tooling/command";
import { expect, onTestFinished } from "vitest";
import { until } from "../small-stock.js";

const invocation = (mishap, cwd, args) => [
  process.execPath,
  ["--require", join(import.meta.dirname, "mishaps.cjs"), bin, ...args],
  { cwd, encoding: "utf8", env: { ...process.env, MISHAP: JSON.stringify(mishap) } },
];

/** Runs the command line with a mishap. See mishaps.cjs. */
export const whamWith = (mishap, cwd, ...args) => spawnSync(...invocation(mishap, cwd, args));

/** Starts a study, and returns once it stands still after appending one replicate. It cannot end until `letGo` is called. */
export async function heldStudy(cwd, ...args) {
  const started = watched(spawn(...invocation({ heldAfter: 1 }, cwd, args)));
  onTestFinished(() => started.child.kill("SIGKILL"));
  await until(() => expect(existsSync(join(cwd, "held")), started.output()).toBe(true));
  return { ...started, letGo: () => rmSync(join(cwd, "held")) };
}
