// What each release stored, in release-VERSION/fixtures, must still work. tooling/release/store-fixtures.js writes those
// once, with the commands of their studies in resumable.json. They are never written again.
import { cpSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readJson, root, succeed } from "@wham-ts/tooling/command";
import { expectClose, temporaryFolder } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { fitReport, Prepared, packFit, readFit, readModel, tables, VERSION } from "../src/index.js";
import { linesOf } from "./small-stock.js";

const releases = readdirSync(import.meta.dirname).filter((name) => name.startsWith("release-"));
const pathsIn = (folder, pattern) => readdirSync(folder, { recursive: true }).filter((path) => pattern.test(path));

test("the latest release has its fixtures, and its record of the API", () => {
  expect(releases).toContain(`release-${VERSION}`);
  expect(readdirSync(join(root, "tooling", "released"))).toContain(VERSION);
});

describe.each(releases)("%s", (release) => {
  const fixtures = join(import.meta.dirname, release, "fixtures");

  test.each(pathsIn(fixtures, /\bfit\.json$/).map(dirname))("its %s opens whole, and is the same model", (path) => {
    const folder = join(fixtures, path);
    const saved = readFit(folder, { onNotice: expect.fail });
    const [stored, estimates] = [readJson(folder, "result.json"), saved.assessment.values];
    const files = readdirSync(folder).filter((name) => name.endsWith(".json") && name !== "wham-files.json");
    expect(Object.keys(packFit(saved)).sort()).toEqual(files.sort());
    expect(Object.keys(saved.result)).toEqual(expect.arrayContaining(Object.keys(stored)));
    expect(tables(saved)).toHaveProperty(["series.csv"]);
    expect(fitReport(saved).sections.length).toBeGreaterThan(0);

    // The stored model, and the model file beside a folder called `fit`, give the stored nll at the stored estimates.
    const file = join(dirname(folder), "model.yaml");
    const models = [saved.model, ...(basename(folder) === "fit" ? [readModel(file)] : [])];
    for (const model of models) expectClose(new Prepared(model).unfitted(estimates).fit.nll, stored.nll, 1e-8);
  });

  test.each(readJson(fixtures, "..", "resumable.json"))("its study resumes: %s", (command) => {
    const folder = temporaryFolder();
    cpSync(fixtures, folder, { recursive: true });
    succeed(folder, ...command.split(" "), "--no-report", "--jobs", "1");
    expect(pathsIn(folder, /\.jsonl$/).sort()).toEqual(pathsIn(fixtures, /\.jsonl$/).sort());
    for (const file of pathsIn(fixtures, /\.jsonl$/)) {
      const [before, after] = [fixtures, folder].map((each) => linesOf(each, file).slice(1));
      expect(after).toHaveLength(before.length);
      // Each is there as it was, unless a correction has had it run again.
      const corrected = after.map((line) => JSON.parse(line)).flatMap(({ item, revision }) => (revision ? [item] : []));
      for (const line of before) if (!after.includes(line)) expect(corrected).toContainEqual(JSON.parse(line).item);
    }
  });
});
