// Each folder of fixtures was written by the release that introduced its format, and is never written again.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { disagreements } from "@wham-ts/tooling/agreement";
import { readJson, succeed } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";

const fixtures = join(import.meta.dirname, "fixtures");

test.each(readdirSync(fixtures))("the model and the fit of %s still give their result", (name) => {
  const [folder, stored] = [temporaryFolder(), readJson(fixtures, name, "result.json")];
  cpSync(join(fixtures, name), folder, { recursive: true });
  succeed(folder, "report", ".");
  rmSync(join(folder, "result.json"));
  succeed(folder, "residuals", ".");
  succeed(folder, "fit", "model.yaml", "--out", "refit");
  for (const place of [".", "refit"]) expect(disagreements(stored, readJson(folder, place, "result.json"))).toEqual([]);
});
