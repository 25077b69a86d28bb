import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@wham-ts/tooling/command";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { filesIn, importData } from "wham/browser";
import { asap3, LOWESTOFT, SYNTHESIS } from "../../../../packages/importers/tests/other-programs.js";
import { fixture } from "../../../../packages/importers/tests/r-wham-objects.js";
import { modelOf } from "../../src/engine/loading.js";
import { openFiles } from "../../src/engine/opening.js";
import { example, small } from "../projects.js";

const inFolder = (folder, files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, content]) => [
      folder + name,
      typeof content === "string" ? strToU8(content) : content,
    ]),
  );
const open = (files, options = {}, current = undefined) =>
  openFiles({ dropped: inFolder("", files), options, current });
const whole = ({ main, text, files }) => ({ ...files, [main]: text });

test.each([
  ["a Lowestoft folder", LOWESTOFT, {}],
  ["one as SAM's model", LOWESTOFT, { as: "sam" }],
  ["two ASAP3 files", { "north.dat": asap3(), "south.dat": asap3() }, { discards: "fleet" }],
  ["a data file of Stock Synthesis", { "data.ss": SYNTHESIS }, {}],
])("%s gives what the importer gives, in a folder or zipped", async (_, files, options) => {
  const { folder } = importData(filesIn(files), Object.keys(files), options);
  for (const given of [inFolder("stock/", files), { "all.zip": zipSync(inFolder("a/b/", files)) }]) {
    const { project } = await open(given, options);
    expect(whole(project)).toEqual(folder);
    expect(project.imported.ledger[0]).toMatch(/In the file/);
  }
});

test("of a folder of Stock Synthesis the data file is read, the others are named, and nothing is fitted yet", async () => {
  const { project, isReady } = await open(
    inFolder("run/", { "control.ss": "#V3.30\n0 1\n", "data.ss": SYNTHESIS, "notes.pdf": "%PDF" }),
  );
  expect(isReady).toBe(false);
  expect(project.imported.notes.map(({ message }) => message)).toContain("Not read: control.ss, notes.pdf.");
});

test("a Lowestoft file with another name is asked for, and then taken", async () => {
  const { "sw.dat": weights, ...others } = LOWESTOFT;
  const files = { ...others, "mine.txt": weights };
  expect(await open(files)).toMatchObject({ kind: "refusal", source: { names: expect.arrayContaining(["mine.txt"]) } });
  expect((await open(files, { file: { sw: ["mine.txt"] } })).kind).toBe("model");
});

test("a folder with several assessments asks which, and a family file comes along with its model", async () => {
  const sam = inFolder("whiting/", whole(example("sam")));
  const { answers } = await open(sam);
  expect(answers.map(([label]) => label)).toEqual(["model.yaml", "The Lowestoft or SAM files"]);
  expect((await open(sam, answers[1][1])).source.format).toBe("SAM");
  const { project } = await open(whole(example("family")));
  expect([project.main, "family.yaml" in project.files]).toEqual(["basic.yaml", true]);
});

test("a model and its base keep their own tables of one name", async () => {
  const { text, files } = small();
  const doubled = files["weight.csv"].replace(/(?<=,)\d\.\d+/g, (x) => 2 * x);
  const own = {
    "model.yaml": "extends: ../old/model.yaml\nfleets: { trawl: { weight: weight.csv } }",
    "weight.csv": doubled,
  };
  const { project } = await open({
    ...inFolder("cod/old/", { ...files, "model.yaml": text }),
    ...inFolder("cod/new/", own),
  });
  const { fleets, stocks } = modelOf(project);
  expect(fleets[0].weight[0][3]).toBe(2 * stocks[0].weight.table[0][3]);
  expect(Object.keys((await open({ "weight.csv": doubled }, {}, project)).files)).toEqual(["new/weight.csv"]);
});

test("R's files open in every compression, or say what they lack", async () => {
  expect((await open({ "workspace.RData": fixture("workspace.RData").content })).project.imported.title).toMatch(
    /An input has no nll/,
  );
  const data = readFileSync(join(root, "packages/formats/tests/fixtures/r/data-bzip2.rds"));
  await expect(open({ "data.rds": data })).rejects.toThrow("holds no model of R WHAM");
});

test.each([
  [{ "paper.pdf": "%PDF" }, /is not what the workbench opens/],
  [{ "result.json": "{}" }, /only part of a fit/],
  [{ "all.zip": "PK" }, /is damaged/],
])("%j is refused", (files, message) => expect(open(files, {}, small())).rejects.toThrow(message));
