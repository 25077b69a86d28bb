import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { expectClose, temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, withExample } from "../in-folder.js";
import { edit, smallStock, start } from "../small-stock.js";

test("a fit prints its summary, and writes its result, tables, report and figures", () => {
  const folder = withExample("stock");
  expect(fit(folder)).toMatch(/Converged.*SSB +86,500.*F40%/s);
  expect(readdirSync(join(folder, "fit"))).toEqual(
    expect.arrayContaining(["result.json", "series.csv", "report.html"]),
  );
  succeed(folder, "report", "fit", "--figures", "figures");
  expect(readFileSync(join(folder, "figures", "spawning-biomass.svg"), "utf8")).toMatch(/^<svg.*<\/svg>\s*$/s);
});

test("faulty input is exit 1 with no stack trace, and wrong use exit 2", () => {
  const folder = withExample("basic");
  edit(folder, "trawl-catch.csv", /1990,[\d.]+/, "1990,lots");
  const { status, stderr } = wham(folder, "fit", "model.yaml", "--out", "fit");
  expect([status, existsSync(join(folder, "fit"))]).toEqual([1, false]);
  expect(stderr).toMatch(/^trawl-catch.csv:7: .*"lots" is not a number.*\n$/);
  expect(wham(folder, "fit", "missing.yaml", "--out", "fit")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^missing.yaml: .*\n$/),
  });
  expect(wham(folder, "fit", "model.yaml").status).toBe(2);
  expect(wham(folder, "fit", "model.yaml", "--out", "").status).toBe(2);
  expect(wham(folder, "retro", "fit", "--peels", "many").status).toBe(2);
});

test("a fit that does not converge is exit 3, and keeps the converged one", () => {
  const folder = withExample("basic");
  fit(folder, "--no-report");
  edit(folder, "model.yaml", "spring: { value: [2, 1] }", "spring: { form: age-specific }");
  const { status, stdout } = wham(folder, "fit", "model.yaml", "--out", "fit");
  expect(status).toBe(3);
  expect(stdout).toMatch(/NOT CONVERGED.*cannot tell apart/s);
  expect(readJson(folder, "fit", "last-converged", "result.json").converged).toBe(true);
});

test("nothing of the user's is overwritten", () => {
  const folder = withExample("basic");
  edit(folder, "model.yaml", "0.2", "0.25");
  writeFileSync(join(folder, "series.csv"), "mine");
  expect(wham(folder, "example", "basic", "--out", ".").status).toBe(1);
  expect(wham(folder, "fit", "model.yaml", "--out", ".").status).toBe(1);
  expect(readFileSync(join(folder, "series.csv"), "utf8")).toBe("mine");
});

test("a model can be reported at its starting values", () => {
  const folder = withExample("regions");
  fit(folder, "--no-fit");
  const { jointNll, start, converged } = readJson(folder, "fit", "result.json");
  expect([jointNll, converged]).toEqual([start.jointNll, false]);
});

test("a stored fit is projected without its model file", () => {
  const [source, folder] = [withExample("stock"), temporaryFolder()];
  succeed(source, "fit", "model.yaml", "--out", join(folder, "fit"), "--no-report");
  writeFileSync(join(folder, "scenarios.yaml"), "quota: { years: 2, fishing: { catch: 12000 } }\n");
  succeed(folder, "project", "fit", "scenarios.yaml", "--f", "0,0.2");
  const { projections, catchOptions } = readJson(folder, "fit", "result.json");
  expect(Object.keys(projections)).toEqual(["status-quo", "f40", "quota"]);
  expectClose(
    [projections.quota.catch.value, catchOptions.map(({ fullF }) => fullF.value)],
    [
      [12_000, 12_000],
      [0, 0.2],
    ],
  );
});

test("a command whose output nobody reads any longer, as after 2>&1 | head, still does all its work", async () => {
  const folder = smallStock();
  // Without an index there is a warning, so both streams are written to.
  edit(folder, "model.yaml", /indices:\n.*\n/, "");
  const { child, ended } = start(folder, "fit", "model.yaml", "--out", "new", "--retro", "1", "--no-report");
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  expect(await ended).toBe(0);
  expect(readJson(folder, "new", "result.json").retrospective.peels).toHaveLength(1);
});
