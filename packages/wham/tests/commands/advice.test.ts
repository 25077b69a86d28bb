import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { fit, withExample } from "../in-folder.js";

test("a REML fit is projected from its own retrospective pattern, and keeps that through other options", () => {
  const folder = withExample("basic");
  fit(folder, "--reml", "--retro", "1", "--no-report");
  writeFileSync(join(folder, "advice.yaml"), "catchOptions: { interim: last, f: [0.2], mohnsRho: retrospective }");
  succeed(folder, "project", "fit", "advice.yaml", "--no-report");
  const { reml, retrospective, catchOptions } = readJson(folder, "fit", "result.json");
  expect([reml.integrated, catchOptions[0].year]).toEqual([99, 2026]);
  expect(readJson(folder, "fit", "fit.json").model.advice.catchOptions[0].mohnsRho).toEqual([
    retrospective.mohnsRho.ssb,
  ]);
  succeed(folder, "project", "fit", "--f", "0.2", "--no-report");
  expect(readJson(folder, "fit", "result.json").catchOptions).toEqual(catchOptions);
});
