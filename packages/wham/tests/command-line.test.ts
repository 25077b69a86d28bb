import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, startWham, succeed, wham } from "@wham-ts/tooling/command";
import { expectClose, temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";

function withExample(name) {
  const folder = temporaryFolder();
  succeed(folder, "example", name, "--out", ".");
  return folder;
}

function edit(folder, file, from, to, target = file) {
  writeFileSync(join(folder, target), readFileSync(join(folder, file), "utf8").replace(from, to));
}

const fit = (folder, ...flags) => succeed(folder, "fit", "model.yaml", "--out", "fit", ...flags);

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

test("a damaged fit, and one of a later format, say so", () => {
  const folder = withExample("basic");
  fit(folder, "--no-report");
  edit(folder, "fit/fit.json", '"format":1', '"format":2');
  expect(wham(folder, "report", "fit").stderr).toMatch(/later version/);
  edit(folder, "fit/fit.json", /.{100}\s*$/, "");
  expect(wham(folder, "report", "fit").stderr).toMatch(/fit.json: is damaged/);
});

test("results are the same for any number of threads", () => {
  const folder = withExample("basic");
  fit(folder, "--no-report");
  const [one, two] = ["1", "2"].map((jobs) => {
    for (const command of [
      ["retro", "fit", "--peels", "3"],
      ["jitter", "fit", "--replicates", "3"],
      ["self-test", "fit", "--replicates", "3", "--restart"],
    ])
      succeed(folder, ...command, "--jobs", jobs, "--no-report");
    return ["result", "jitter", "self-test"].map((name) => readJson(folder, "fit", `${name}.json`));
  });
  expect(two).toEqual(one);
});

test("simulated data sets can be fitted", () => {
  const folder = withExample("growth");
  fit(folder, "--no-report");
  succeed(folder, "simulate", "fit", "--out", "data");
  expect(succeed(folder, "fit", "data/replicate-1/model.yaml", "--out", "again", "--no-report")).toMatch(/^Converged/m);
});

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
