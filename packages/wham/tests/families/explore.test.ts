import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { BASE, cod, HOPELESS, MORTALITY } from "../../../families/tests/cod.js";
import { fitFolder } from "../../src/disk/fits.js";
import { contentsOf, edit, linesOf, refusal } from "../small-stock.js";

const EXPLORE = ["explore", "family.yaml", "--out", "out", "--no-report"];

function write(folder, keys) {
  writeFileSync(join(folder, "family.yaml"), JSON.stringify({ format: 1, model: "base.yaml", ...keys }));
}

function started(keys = { choices: { m: MORTALITY } }) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "base.yaml"), BASE);
  write(folder, keys);
  return folder;
}

test("each model gets the folder that a fit of it would, on threads as inline", () => {
  const folder = started({ choices: { m: MORTALITY }, diagnostics: { retro: 1, hindcast: 1 }, ensemble: "aic" });
  succeed(folder, ...EXPLORE, "--jobs", "1");
  succeed(folder, ...EXPLORE.with(3, "threads"), "--jobs", "2");
  expect(linesOf(folder, "threads", "models.csv")).toEqual(linesOf(folder, "out", "models.csv"));
  writeFileSync(join(folder, "low.yaml"), `extends: base.yaml\nstocks: ${JSON.stringify(MORTALITY.low.stocks)}`);
  succeed(folder, "fit", "low.yaml", "--out", "low", "--retro", "1", "--no-report");
  const [alone, member] = ["low", "out/models/low"].map((fit) => readJson(folder, fit, "result.json"));
  expect(member).toEqual({ ...alone, name: "cod (low)" });
  for (const name of ["base.yaml", "low.yaml"]) rmSync(join(folder, name));
  for (const [k, fit] of ["low", "out/models/low"].entries()) {
    succeed(folder, "simulate", fit, "--out", `data${k}`);
    const model = readdirSync(join(folder, `data${k}`), { recursive: true }).find((name) =>
      name.endsWith("model.yaml"),
    );
    const { origin } = JSON.parse(succeed(folder, "check", join(`data${k}`, model), "--json"));
    expect(origin.settings.stocks.cod.naturalMortality).toBe(0.3);
  }
});

test("an edited family keeps what still holds, and leaves nothing of what does not", () => {
  const folder = started({ choices: { m: { ...MORTALITY, old: cod({ naturalMortality: 0.45 }) } }, ensemble: "equal" });
  succeed(folder, ...EXPLORE);
  succeed(folder, "hindcast", "out/models/low", "--peels", "1", "--no-report");
  writeFileSync(join(folder, "out/models/high/notes.txt"), "mine");
  const stored = linesOf(folder, "out", "fits.jsonl").length;
  write(folder, { choices: { m: { low: MORTALITY.low, free: HOPELESS } } });
  expect(wham(folder, ...EXPLORE)).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/free did not converge/),
    stderr: expect.stringMatching(/no longer of this family: high, old/),
  });
  // The new model, from its own start and from its neighbour's.
  expect(linesOf(folder, "out", "fits.jsonl").length).toBe(stored + 2);
  expect(Object.keys(contentsOf(folder, "out")).filter((name) => /ensemble|high|old|hindcast/.test(name))).toEqual([
    join("models", "high", "notes.txt"),
    join("models", "low", "hindcast.json"),
  ]);
});

test("a faulty model, a locked fit or a file of the user's stops it before any work", () => {
  const folder = started({ choices: { m: { ...MORTALITY, odd: { fbarAges: [9] } } } });
  expect(wham(folder, ...EXPLORE)).toMatchObject(refusal(/fbarAges.*In the model odd/));
  expect(existsSync(join(folder, "out"))).toBe(false);
  write(folder, { choices: { m: MORTALITY } });
  mkdirSync(join(folder, "out/models/high"), { recursive: true });
  fitFolder(join(folder, "out/models/high")).use(() =>
    expect(wham(folder, ...EXPLORE)).toMatchObject(refusal(/another run/)),
  );
  writeFileSync(join(folder, "out/models/high/result.json"), "mine");
  expect(wham(folder, ...EXPLORE)).toMatchObject(refusal(/already has result.json/));
  expect(Object.values(contentsOf(folder, "out"))).toEqual(["mine"]);
  expect(wham(folder, "fit", "family.yaml", "--out", "fit")).toMatchObject(refusal(/wham explore/));
});

test("a plugin is part of what the stored fits are of", () => {
  const folder = started({ choices: { form: { own: { selectivity: { all: { form: "ramp" } } } } } });
  const ramp = '{ over: "age", parameters: () => ({}), curve: () => [0.5, 0.8, 1] }';
  writeFileSync(join(folder, "ramp.mjs"), `export default { selectivity: { ramp: ${ramp} } };`);
  const run = (...flags) => wham(folder, ...EXPLORE, "--plugin", "./ramp.mjs", ...flags);
  expect(run("--jobs", "2")).toMatchObject({ status: 0 });
  const before = contentsOf(folder, "out");
  edit(folder, "ramp.mjs", "0.5", "0.6");
  expect(run()).toMatchObject(refusal(/another version of the plugin for selectivity.ramp/));
  expect(contentsOf(folder, "out")).toEqual(before);
  expect(run("--restart").status).toBe(0);
  expect(linesOf(folder, "out", "models.csv").join("\n")).not.toBe(before["models.csv"].trim());
});
