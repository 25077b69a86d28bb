import { appendFileSync, copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fixture } from "../../importers/tests/r-wham-objects.js";
import { fit } from "../src/index.js";

function folderWith(...names) {
  const folder = temporaryFolder();
  for (const name of names) writeFileSync(join(folder, name), fixture(name).content);
  return folder;
}

test("an import prints its nll beside R's, and its warnings, and asks which of several models is meant", () => {
  const cwd = folderWith("fits.rds");
  const several = wham(cwd, "import", "fits.rds", "--out", "cod");
  expect([several.status, existsSync(join(cwd, "cod"))]).toEqual([1, false]);
  expect(several.stderr).toContain("Choose one, as with --object plain.");
  const { stdout, stderr } = wham(cwd, "import", "fits.rds", "--out", "cod", "--object", "edited_table");
  expect(stdout).toMatch(/and R's is -?[\d.]+\. They agree\./);
  expect(stderr).toContain("Warning: fits.rds: fleets.trawl.catch: data$agg_catch differs in 2003");
  expect(wham(cwd, "check", "fits.rds", "--object", "edited_table", "--strict").status).toBe(1);
  expect(wham(cwd, "check", "cod/model.yaml", "--object", "m").stderr).toContain("is not a saved R object");
});

test("a fit imports first, and keeps the model file, which it never replaces once that is edited", async () => {
  const cwd = folderWith("workspace.RData", "nested.rds");
  copyFileSync(join(cwd, "workspace.RData"), join(cwd, "unnamed"));
  expect(succeed(cwd, "fit", "unnamed", "--out", "fit", "--no-report")).toContain(
    "An input has no nll to compare with.",
  );
  const { nll } = readJson(cwd, "fit", "result.json");
  expect((await fit(join(cwd, "nested.rds"), { object: "first" })).result.nll).toBeCloseTo(nll, 8);

  succeed(cwd, "fit", "nested.rds", "--object", "deep", "--out", "fit", "--no-report", "--no-fit");
  const model = join(cwd, "fit", "model", "model.yaml");
  expect(readFileSync(model, "utf8")).toContain("Imported from nested.rds (runs/2/deep)");
  appendFileSync(model, "# Mine\n");
  const { status, stderr } = wham(cwd, "fit", "workspace.RData", "--out", "fit");
  expect([status, stderr]).toEqual([1, expect.stringContaining("has edits in model.yaml")]);
  expect(readFileSync(model, "utf8")).toContain("# Mine");
});
