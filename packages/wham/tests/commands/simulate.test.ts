import { succeed } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { fit, withExample } from "../in-folder.js";

test("simulated data sets can be fitted", () => {
  const folder = withExample("growth");
  fit(folder, "--no-report");
  succeed(folder, "simulate", "fit", "--out", "data");
  expect(succeed(folder, "fit", "data/replicate-1/model.yaml", "--out", "again", "--no-report")).toMatch(/^Converged/m);
});
