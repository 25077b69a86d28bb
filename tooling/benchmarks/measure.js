import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bin, root } from "../src/command.js";

export const scratch = mkdtempSync(join(tmpdir(), "wham-benchmark-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A whole process of Node: its CPU and wall seconds and its peak megabytes, as medians of some runs. */
export function inNode(args, runs = 1) {
  const each = Array.from({ length: runs }, () => {
    const started = performance.now();
    const preload = ["--require", join(root, "tooling", "benchmarks", "usage.cjs")];
    const { status, stdout, stderr, output } = spawnSync(process.execPath, [...preload, ...args], {
      cwd: scratch,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe", "pipe"],
    });
    if (status !== 0 && status !== 3) throw new Error(`node ${args.join(" ")}:\n${stdout}${stderr}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
    return {
      cpu: (userCPUTime + systemCPUTime) / 1e6,
      wall: (performance.now() - started) / 1000,
      megabytes: Math.round(maxRSS / 1024),
    };
  });
  return Object.fromEntries(Object.keys(each[0]).map((key) => [key, median(each.map((run) => run[key]))]));
}

export const cold = (args, runs) => inNode([bin, ...args], runs);

export const coldFit = (model, runs) => cold(["fit", model, "--out", "fit", "--no-report"], runs);

/** The median CPU seconds of some calls in this process, after one to warm up. */
export function warm(work, runs = 5) {
  work();
  return median(
    Array.from({ length: runs }, () => {
      const before = process.cpuUsage();
      work();
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1e6;
    }),
  );
}
