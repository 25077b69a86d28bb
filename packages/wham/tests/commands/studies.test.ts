import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, startWham, succeed, wham } from "@wham-ts/tooling/command";
import { expect, test, vi } from "vitest";
import { edit, withExample } from "../in-folder.js";

test("a study that is interrupted resumes, unless it has changed", async () => {
  const folder = withExample("mse");
  edit(folder, "study.yaml", "years: 40", "years: 4");
  const run = (out) => ["mse", "study.yaml", "--out", out, "--replicates", "4", "--jobs", "1"];
  const lines = () =>
    readFileSync(join(folder, "stopped", "replicates.jsonl"), "utf8")
      .trim()
      .split("\n");
  const { child, ended } = startWham(folder, ...run("stopped"));
  await vi.waitFor(() => expect(lines().length).toBeGreaterThan(2), { timeout: 60_000, interval: 5 });
  child.kill("SIGINT");
  await ended;
  expect(existsSync(join(folder, "stopped", "result.json"))).toBe(false);
  for (const out of ["stopped", "whole"]) succeed(folder, ...run(out));
  expect(lines()).toHaveLength(1 + 16);
  expect(readJson(folder, "stopped", "result.json")).toEqual(readJson(folder, "whole", "result.json"));
  edit(folder, "study.yaml", "years: 4", "years: 5");
  expect(wham(folder, ...run("stopped"))).toMatchObject({ status: 1, stderr: expect.stringMatching(/--restart/) });
});
