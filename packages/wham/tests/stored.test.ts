import { wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { edit, fit, withExample } from "./in-folder.js";

test("a damaged fit, and one of a later format, say so", () => {
  const folder = withExample("basic");
  fit(folder, "--no-report");
  edit(folder, "fit/fit.json", '"format":1', '"format":2');
  expect(wham(folder, "report", "fit").stderr).toMatch(/later version/);
  edit(folder, "fit/fit.json", /.{100}\s*$/, "");
  expect(wham(folder, "report", "fit").stderr).toMatch(/fit.json: is damaged/);
});
