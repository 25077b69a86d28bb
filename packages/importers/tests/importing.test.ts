import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readAsap3, readStockSynthesis } from "@wham-ts/formats";
import { exportModel, filesIn } from "@wham-ts/model";
import { readJson } from "@wham-ts/tooling/command";
import { fuzz } from "@wham-ts/tooling/fuzzing";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitModel, Prepared } from "../../assessment/src/index.js";
import { fitOf, total } from "../../assessment/tests/examples.js";
import { importData, loadModel } from "../src/index.js";
import { asap3, LOWESTOFT, SYNTHESIS } from "./other-programs.js";

const imported = (files, options) => importData(filesIn(files), Object.keys(files), options);
const opened = (folder) => loadModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
const startOf = (model) => new Prepared(model).unfitted().result;
const data = (...path) => readFileSync(join(shared, "data", ...path));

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

test("ASAP3 files whose years differ are refused by name", () => {
  const files = filesIn({ "north.dat": asap3(), "south.dat": asap3(2002) });
  expect(() => loadModel({ format: 1, asap3: ["north.dat", "south.dat"] }, { files })).toThrow(/south.*2002/);
});

test("ASAP 4 is refused by name", () => {
  expect(() => loadModel({ name: "cod.dat", content: `# ASAP VERSION 4.0\n${asap3()}` })).toThrow(/ASAP 4/);
});

test("a Lowestoft folder gives catches in weight, and a survey per unit of effort over its own ages", () => {
  const { fleets, indices } = opened(imported(LOWESTOFT).folder);
  expectClose(fleets[0].totals[0].value, 200 * 0.2 + 400 * 0.6 + 150 * 1.1);
  expect(indices[0].totals[0]).toMatchObject({ year: 2002, value: 80 });
});

test("a Stock Synthesis file says what it left out, and cannot be fitted until its biology is given", () => {
  const { folder, notes, needs } = imported({ "data.ss": SYNTHESIS });
  expect(notes.map(({ message }) => message).join()).toMatch(/1 of 8 index records of Survey are switched off/);
  expect(needs.map(({ key }) => key)).toContain("stocks.stock.naturalMortality");
  expect(() => opened(folder)).toThrow(/naturalMortality: is still REQUIRED/);
});

test.each(["stock", "regions", "growth"])("%s, written out and read again, is the same model", (name) => {
  const { model, result } = fitOf(name);
  expectClose(startOf(opened(exportModel(model, "A copy"))).jointNll, result.start.jointNll);
});

test("damaged files of other programs end in a value or an input error", () => {
  fuzz(asap3(), (content) => loadModel({ name: "cod.dat", content }));
  fuzz(asap3(), (content) => imported({ "cod.dat": content }, { discards: "fleet", reading: "asap" }));
  fuzz(SYNTHESIS, (content) => imported({ "data.ss": content }));
  for (const name of ["cn.dat", "survey.dat"])
    fuzz(LOWESTOFT[name], (content) => imported({ ...LOWESTOFT, [name]: content }));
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

testWithSharedData("North Sea cod goes from its Lowestoft folder to a converged state-space fit", () => {
  const names = readdirSync(join(shared, "data", "north-sea-cod"));
  const { result } = fitModel(
    opened(imported(Object.fromEntries(names.map((name) => [name, data("north-sea-cod", name)]))).folder),
  );
  expect(result).toMatchObject({ converged: true, years: [1963, 2015], randomEffects: 52 * 6 });
});

testWithSharedData("both Stock Synthesis samples have their known counts", () => {
  const counts = (...path) => {
    const { catches, indices, lengths, ages, lengthBins } = readStockSynthesis(data(...path), path[1]);
    const used = (records) => [records.filter(({ year, fleet }) => year > 0 && fleet > 0).length, records.length];
    expect(imported({ [path[1]]: data(...path) }).format).toBe("Stock Synthesis");
    return [lengthBins.length, catches.length, ...[indices, lengths, ages].flatMap(used)];
  };
  expect(counts("ebs-cod", "BSPcod22_OCT.dat")).toEqual([117, 47, 40, 40, 86, 86, 27, 27]);
  expect(counts("goa-cod", "GOAPcod2022Oct25_wADFG.dat")).toEqual([117, 141, 48, 221, 169, 171, 2825, 3261]);
});
