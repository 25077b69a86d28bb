import { copyFileSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { carriedOver, lostBetween } from "../../src/carry-over.js";
import { readFit, writeFit } from "../../src/disk/fits.js";
import { fit } from "../../src/disk/models.js";
import { project } from "../../src/project.js";
import { packFit, savedFit, unpackFit } from "../../src/stored.js";
import { contentsOf, edit, refusal, smallStock } from "../small-stock.js";
import { whamWith } from "./mishaps.js";

const refit = (folder, model, ...flags) => succeed(folder, "fit", model, "--out", "fit", "--no-report", ...flags);
const filesIn = (...path) => readdirSync(join(...path)).sort();

test("a fit of release 0.1.0 opens whole, and its analyses stay as they are when more is added", () => {
  const folder = smallStock();
  const analyses = contentsOf(folder, "fit");
  for (const name of ["fit.json", "result.json", "wham-files.json"]) delete analyses[name];
  succeed(folder, "project", "fit", "--f", "0.1", "--no-report");
  expect(contentsOf(folder, "fit")).toMatchObject(analyses);
  expect(readFit(join(folder, "fit")).result.retrospective.peels).toHaveLength(1);
});

test("a refit keeps what still holds, and says what goes", () => {
  const folder = smallStock();
  refit(folder, "model.yaml");
  for (const command of [
    "retro fit --peels 1",
    "self-test fit --replicates 2",
    "simulate fit --projections --replicates 2",
  ])
    succeed(folder, ...command.split(" "), "--no-report");
  const before = contentsOf(folder, "fit");
  edit(folder, "model.yaml", "format: 1", "# A comment\nformat: 1");
  expect(refit(folder, "model.yaml")).toMatch(
    /unchanged, so it keeps the retro.*self-test and the stochastic projections\.\n$/,
  );
  const dated = { "fit.json": expect.any(String), "wham-files.json": expect.any(String) };
  expect(contentsOf(folder, "fit")).toEqual({ ...before, ...dated });

  edit(folder, "model.yaml", "last: { years: 1 }", "next: { years: 2 }");
  expect(refit(folder, "model.yaml", "--from", "fit")).toMatch(
    /keeps .*the self-test\.\nRemoved.*: the stochastic projections and the projection "last"\./,
  );
  expect(refit(folder, "other.yaml")).toMatch(
    /Removed with the earlier fit: the retro.*self-test.*the stored replicates\./,
  );
  expect(filesIn(folder, "fit")).toEqual(["fit.json", "result.json", "wham-files.json"]);
  expect(readJson(folder, "fit", "result.json").retrospective).toBeUndefined();
});

test("writeFit keeps an unchanged fit's analyses, but not where only the estimates are the same", async () => {
  const folder = smallStock();
  const [out, path] = [join(folder, "new"), join(folder, "model.yaml")];
  const first = await fit(path);
  const { selfTest } = readFit(join(folder, "fit")).analyses;
  await writeFit(out, savedFit(first, {}, { selfTest }), { report: false });
  await Promise.all([writeFit(out, await fit(path)), writeFit(out, first)]);
  expect(readFit(out).analyses.selfTest).toEqual(selfTest);

  edit(folder, "model.yaml", "maturity: [0, 1, 1]", "maturity: [0, 0, 1]");
  const second = await fit(path);
  expect(second.result.nll).toBeCloseTo(first.result.nll, 9);
  await writeFit(out, second, { report: false });
  expect(readFit(out).analyses.selfTest).toBeUndefined();
});

test("new reference points drop the status of a posterior sample, and keep the rest of it", async () => {
  const assessment = project(await fit(join(smallStock(), "model.yaml")), { referencePoints: { percentSpr: 40 } });
  const before = savedFit(assessment, {}, { samples: { draws: 10, status: { overfished: 0.1 } } });
  const under = (advice) => carriedOver(before, savedFit(project(assessment, advice)));
  expect(under({ catchOptions: { f: [0.1] } }).analyses.samples).toEqual(before.analyses.samples);
  const after = under({ referencePoints: { percentSpr: 30 } });
  expect([after.analyses.samples, lostBetween(before, after)]).toEqual([
    { draws: 10 },
    ["the posterior sample's stock status"],
  ]);
});

test("every analysis names its fit, and beside another is left out", async () => {
  const folder = smallStock();
  const [one, other] = await Promise.all(["model.yaml", "other.yaml"].map((name) => fit(join(folder, name))));
  const additions = { retrospective: { peels: [] }, residuals: { fleets: {} } };
  const analyses = { selfTest: { seed: 1 }, profiles: { m: { estimate: 1 } }, biasCorrection: { ssb: { mean: [1] } } };
  const files = packFit(savedFit(one, additions, analyses));
  expect(unpackFit((name) => files[name])).toMatchObject({ result: additions, analyses });
  expect(unpackFit((name) => files[name]).analyses).toEqual(analyses);
  expect(Object.keys(JSON.parse(files["profiles.json"]))).toEqual(["m"]);

  const notices = [];
  const mixed = { ...files, ...packFit(savedFit(other)) };
  expect(unpackFit((name) => mixed[name], { onNotice: (each) => notices.push(each) }).analyses).toEqual({});
  expect(notices).toHaveLength(3);
});

test("the command line warns of an analysis that was copied from another fit", () => {
  const folder = smallStock();
  succeed(folder, "fit", "other.yaml", "--out", "new", "--residuals", "--no-report");
  copyFileSync(join(folder, "new", "process-residuals.json"), join(folder, "fit", "process-residuals.json"));
  expect(wham(folder, "report", "fit").stderr).toMatch(/process-residuals.json: belongs to another fit/);
});

test("figures come from a fit that cannot be written, and other work on it is refused before it starts", () => {
  const folder = smallStock();
  const run = (...args) => whamWith({ readOnly: "fit" }, folder, ...args);
  expect(run("report", "fit", "--figures", "figures").status).toBe(0);
  expect(filesIn(folder, "figures")).toContain("spawning-biomass.svg");
  expect(run("jitter", "fit", "--replicates", "1000000")).toMatchObject(refusal(/^fit: is on a disk that cannot/));
});

test("a file of the user's that is in the way is named before the work", () => {
  const folder = smallStock();
  const mine = (...path) => {
    mkdirSync(join(folder, path[0]), { recursive: true });
    writeFileSync(join(folder, ...path), "mine");
  };
  mine("a", "projections.csv");
  mine("b", "trajectories.csv");
  mine("fit", "report.html");
  const before = contentsOf(folder);
  for (const [command, message] of [
    ["fit model.yaml --out a", /already has projections.csv/],
    ["mse plain.yaml --out b --replicates 100000", /already has trajectories.csv/],
    ["self-test fit --replicates 1000000", /already has report.html/],
    ["report fit --figures plain", /holds a study/],
  ])
    expect(wham(folder, ...command.split(" "))).toMatchObject(refusal(message));
  expect(contentsOf(folder)).toEqual(before);
});

test("simulated data sets are written all or none, and ones that are left over are pointed out", () => {
  const folder = smallStock();
  const simulate = (...flags) => wham(folder, "simulate", "fit", "--out", "data", ...flags);
  mkdirSync(join(folder, "data", "replicate-2"), { recursive: true });
  writeFileSync(join(folder, "data", "replicate-2", "model.yaml"), "mine");
  expect(simulate("--replicates", "2")).toMatchObject(refusal(/replicate-2: already has model.yaml/));
  expect(filesIn(folder, "data")).toEqual(["replicate-2"]);
  expect(simulate("--replicates", "2", "--force")).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/left/),
  });
  expect(simulate("--seed", "2", "--force").stderr).toMatch(/replicate-2 and any after it are left from an earlier/);
});

test.runIf(process.platform !== "darwin")("a folder on a missing drive is refused", () => {
  const folder = smallStock();
  const drive = [..."ZYXWV"].map((letter) => `${letter}:\\`).find((each) => !existsSync(each));
  const places = [join(process.platform === "win32" ? drive : "/proc/unmounted", "out")];
  if (process.platform !== "win32") {
    symlinkSync(join(folder, "unmounted"), join(folder, "share"));
    places.push(join("share", "out"));
  }
  for (const out of places)
    for (const command of ["fit model.yaml", "example basic"])
      expect(wham(folder, ...command.split(" "), "--out", out)).toMatchObject(refusal(/its drive is missing/));
});
