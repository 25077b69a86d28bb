import { readAsap3 } from "@wham-ts/formats";
import { filesIn } from "@wham-ts/model";
import { readJson } from "@wham-ts/tooling/command";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitModel } from "../../assessment/src/index.js";
import { total } from "../../assessment/tests/examples.js";
import { loadModel } from "../src/index.js";
import { data, imported, opened, startOf } from "./importing.js";
import { asap3, LOWESTOFT } from "./other-programs.js";

test.each(["ignore", "fleet"])("an import with discards: %s is the model of its ASAP3 file", (discards) => {
  const direct = loadModel({ name: "cod.dat", content: asap3() }, { discards });
  const { folder, notes } = imported({ "cod.dat": asap3() }, { discards });
  expect(direct.fleets.map(({ name }) => name)).toEqual(discards === "fleet" ? ["trawl", "trawl-discards"] : ["trawl"]);
  expectClose(startOf(opened(folder)).jointNll, startOf(direct).jointNll);
  expect(notes.map(({ message }) => message).join()).toMatch(/discards.* 88 in all/);
  expect(direct.warnings.map(({ message }) => message)).toEqual(
    expect.arrayContaining(notes.map(({ message }) => message)),
  );
});

test("an import writes no key that changes nothing, and keeps the weights of an index in biomass", () => {
  const withoutDiscardAges = asap3().replace(/^20$/gm, "0");
  expect(opened(imported({ "cod.dat": withoutDiscardAges }, { discards: "fleet" }).folder).warnings).toEqual([]);
  for (const units of ["1 2", "2 1"]) {
    const { folder } = imported({ "cod.dat": asap3().replace("2 2 1 4 -1", `${units} 1 4 -1`) });
    expect(opened(folder).origin.settings.indices["spring-survey"].weight).toEqual([0.2, 0.6, 1.1]);
  }
});

test.each([
  ["a biomass index's weight pointer", ["2 2 1 4 -1", "1 2 7 4 -1"], "indices.spring-survey.weight"],
  ["the discards' weight pointer", ["1 1 1 1 1 1\n", "1 7 1 1 1 1\n"], "fleets.trawl-discards.weight"],
])("%s that names no table is noted", (_, edit, key) => {
  const keysOf = (text) => imported({ "cod.dat": text }, { discards: "fleet" }).notes.map((note) => note.key);
  expect(keysOf(asap3())).not.toContain(key);
  expect(keysOf(asap3().replace(...edit))).toContain(key);
});

test("discards that are multiplied by a release mortality say what that assumes", () => {
  const said = (text) =>
    imported({ "cod.dat": text }, { discards: "fleet" }).notes.find(({ key }) => key === "fleets.trawl-discards.catch");
  expect(said(asap3()).message).toMatch(/live and dead, and are multiplied by 0.5/);
  expect(said(asap3().replace("1 3 2 3 1 0 0.5", "1 3 2 3 1 0 1"))).toBeUndefined();
});

test("an index's row that is headed by another year is noted, and rows that are numbered from 1 are not", () => {
  const said = (text) => imported({ "cod.dat": text }).notes.filter(({ key }) => key === "indices.spring-survey.data");
  expect(said(asap3().replace("2003 820", "2004 820"))).toMatchObject([
    { message: expect.stringMatching(/headed 2004 is used for 2003/) },
  ]);
  expect([said(asap3()), said(asap3().replace(/^200(\d \d+ 0.2)/gm, "$1"))]).toEqual([[], []]);
});

test("a choice for ASAP3 files says that it has no effect on other input", () => {
  const { folder, notes } = imported(LOWESTOFT, { discards: "fleet" });
  expect(notes.at(-1).message).toMatch(/^--discards fleet has no effect/);
  const source = { name: "model.yaml", content: folder["model.yaml"] };
  const idle = (options) =>
    loadModel(source, { files: filesIn(folder), ...options }).warnings.filter(({ message }) =>
      /no effect/.test(message),
    );
  expect([idle({ reading: "asap" }).length, idle({ reading: "wham" }).length]).toEqual([1, 0]);
});

test("ages of Fbar that differ among the files are warned of, until the model file chooses", () => {
  const files = filesIn({ "north.dat": asap3(), "south.dat": asap3().replace("1 3 2 3 1 0", "1 3 1 2 1 0") });
  const warningsOf = (more) =>
    loadModel({ format: 1, asap3: ["north.dat", "south.dat"], ...more }, { files }).warnings.filter(
      ({ key }) => key === "fbarAges",
    );
  expect(warningsOf({})).toMatchObject([{ file: "south.dat", message: expect.stringMatching(/1 to 2.*2 to 3/) }]);
  expect(warningsOf({ fbarAges: [2] })).toEqual([]);
});

test("ASAP3 files whose years differ are refused by name", () => {
  const files = filesIn({ "north.dat": asap3(), "south.dat": asap3(2002) });
  expect(() => loadModel({ format: 1, asap3: ["north.dat", "south.dat"] }, { files })).toThrow(/south.*2002/);
});

test("ASAP 4 is refused by name", () => {
  expect(() => loadModel({ name: "cod.dat", content: `# ASAP VERSION 4.0\n${asap3()}` })).toThrow(/ASAP 4/);
});

testWithSharedData(
  "each ASAP3 sample has its totals, and fits as its import does or asks for its survey's month",
  () => {
    const samples = Object.entries(readJson(shared, "data", "asap3-samples", "expected.json").files).filter(
      ([name]) => !name.includes("asap4"),
    );
    expect(samples).toHaveLength(6);
    for (const [name, expected] of samples) {
      const content = data("asap3-samples", name);
      const { years, fleets, indices } = readAsap3(content, name);
      expect(years).toEqual(expected.years);
      expectClose(
        fleets.map((fleet) => total(fleet.catch.rows.map((row) => row.at(-1)))),
        expected.catchByFleet,
        1e-6,
      );
      expectClose(
        fleets.map((fleet) => total(fleet.discards.rows.map((row) => row.at(-1)))),
        expected.discardsByFleet,
        1e-6,
      );
      expectClose(
        indices.map((index) => total(index.data.rows.map((row) => Math.max(0, row[1])))),
        expected.indexSums,
        1e-5,
      );
      if (indices.some(({ used, month }) => used && month === 0))
        expect(() => loadModel({ name, content })).toThrow(/time: .*month 0/);
      else
        expectClose(
          fitModel(opened(imported({ [name]: content }).folder)).fit.nll,
          fitModel(loadModel({ name, content })).fit.nll,
          1e-8,
        );
    }
  },
);
