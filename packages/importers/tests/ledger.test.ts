import { filesIn } from "@wham-ts/model";
import { expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fitModel } from "../../assessment/src/index.js";
import { total } from "../../assessment/tests/examples.js";
import { describeLedger, loadModel } from "../src/index.js";
import { entryOf, expectBalanced, imported, lost, opened } from "./importing.js";
import { asap3, LOWESTOFT } from "./other-programs.js";

const WEIGHTS = [0.2, 0.6, 1.1];
const cell = fc.oneof({ weight: 8, arbitrary: fc.integer({ min: 1, max: 900 }) }, fc.constantFrom(0, "NA", -1));
const grid = (width) =>
  fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 8, maxLength: 8 });
const written = (rows, lead = "") => rows.map((row) => lead + row.join(" ")).join("\n");
const numbers = (rows) => rows.flat().filter((x) => x >= 0);

test("the ledger of a Lowestoft folder has the sums of its files, and those of its model", () => {
  const property = ([caught, seen, firstYear, as]) => {
    const result = imported(
      {
        ...LOWESTOFT,
        "cn.dat": `Catch\n1 2\n2001 2008\n1 3\n1\n${written(caught)}`,
        "survey.dat": `Title\n101\nSpring\n${firstYear} ${firstYear + 7}\n1 1 0 1\n1 3\n${written(seen, "1 ")}`,
      },
      { as },
    );
    const { fleets, indices } = opened(result.folder);
    const [catches, index] = [entryOf(result, "cn.dat"), entryOf(result, "Spring")];
    const weighed = caught.flatMap((row) => row.map((n, a) => (n > 0 ? n * WEIGHTS[Math.min(a, 2)] : 0)));
    const inModel = (source, weightOf) =>
      total(
        source.numbersAtAge?.observations.map(({ age, value }) => value * weightOf(age)) ??
          source.totals.map(({ value }) => value),
      );
    expectBalanced(result);
    expect([catches.inFile.records, index.inFile.records]).toEqual([numbers(caught).length, numbers(seen).length]);
    expectClose(
      [catches.inFile.amount, catches.inModel.amount],
      [total(weighed), inModel(fleets[0], (age) => WEIGHTS[age - 1])],
    );
    const early = as === "sam" ? [] : numbers(seen.slice(0, 2001 - firstYear)).filter(Boolean);
    expect(total(index.leftOut.map(({ isLoss, records }) => (isLoss ? records : 0)))).toBe(early.length);
    expectClose(
      inModel(indices[0], () => 1),
      total(numbers(seen)) - total(early),
    );
  };
  forAll(
    fc.tuple(fc.oneof(grid(3), grid(4)), grid(3), fc.integer({ min: 1999, max: 2001 }), fc.constantFrom("wham", "sam")),
    property,
    40,
  );
});

test("ASAP3's dead discards are a loss unless they are made a fleet", () => {
  const [without, whole] = ["ignore", "fleet"].map((discards) => imported({ "cod.dat": asap3() }, { discards }));
  expect(entryOf(without, "trawl", "catch").inModel).toEqual({ records: 8, amount: 8 * 450 + 15 * 12 });
  expect(lost(without)).toMatchObject([{ records: 8, amount: 8 * 22 * 0.5 }, { records: 8 }]);
  expect([lost(whole), entryOf(whole, "trawl", "dead discards").inModel.amount]).toEqual([[], 88]);
});

test("a loss is in the model file's comments, and is a warning in every fit until it is acknowledged", () => {
  const { folder, ledger } = imported({ "cod.dat": asap3() });
  const text = folder["model.yaml"];
  for (const line of describeLedger(ledger)) expect(text).toContain(`\n# ${line}\n`);
  const load = (content, options) => loadModel({ name: "a.yaml", content }, { files: filesIn(folder), ...options });
  const losses = ({ warnings = [] }) => warnings.filter(({ name }) => name === "left-out").map(({ key }) => key);
  const both = ["leftOut.trawl-dead-discards", "leftOut.trawl-ages-of-discards"];
  expect(losses(fitModel(load(text)).result)).toEqual(both);
  expect(losses(load("extends: model.yaml"))).toEqual(both);
  expect(() => load(text, { strict: true })).toThrow(/lost 8 of 8 records \(88 t\) in 2001–2008/);
  expect(losses(load(`${text}acknowledge: [left-out ${both[0]}]`))).toEqual([both[1]]);
  expect(losses(load(`${text}acknowledge: [left-out]`))).toEqual([]);
});

test("a name stays text in the ledger", () => {
  const files = {
    ...LOWESTOFT,
    "survey.dat": LOWESTOFT["survey.dat"].replace("Spring", "Spring\u0085years: [1, 2] \x1b"),
  };
  expect(opened(imported(files).folder).years).toEqual([2001, 2008]);
});
