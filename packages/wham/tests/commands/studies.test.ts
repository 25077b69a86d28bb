import { existsSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { heldStudy } from "../disk/mishaps.js";
import { withExample } from "../in-folder.js";
import { edit, linesOf } from "../small-stock.js";

test("a study that is interrupted resumes, unless it has changed", async () => {
  const folder = withExample("mse");
  edit(folder, "study.yaml", "years: 40", "years: 4");
  const run = (out) => ["mse", "study.yaml", "--out", out, "--replicates", "4", "--jobs", "1"];
  const lines = () => linesOf(folder, "stopped", "replicates.jsonl");
  const { child, ended } = await heldStudy(folder, ...run("stopped"));
  child.kill("SIGINT");
  await ended;
  expect(lines()).toHaveLength(1 + 2);
  expect(existsSync(join(folder, "stopped", "result.json"))).toBe(false);
  for (const out of ["stopped", "whole"]) succeed(folder, ...run(out));
  expect(lines()).toHaveLength(1 + 16);
  expect(readJson(folder, "stopped", "result.json")).toEqual(readJson(folder, "whole", "result.json"));
  edit(folder, "study.yaml", "years: 4", "years: 5");
  expect(wham(folder, ...run("stopped"))).toMatchObject({ status: 1, stderr: expect.stringMatching(/--restart/) });
});
