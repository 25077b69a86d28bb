import { readStockSynthesis } from "@wham-ts/formats";
import { testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { data, imported, opened } from "./importing.js";
import { SYNTHESIS } from "./other-programs.js";

test("a Stock Synthesis file says what it left out, and cannot be fitted until its biology is given", () => {
  const { folder, notes, needs } = imported({ "data.ss": SYNTHESIS });
  expect(notes.map(({ message }) => message).join()).toMatch(/1 of 8 index records of Survey are switched off/);
  expect(needs.map(({ key }) => key)).toContain("stocks.stock.naturalMortality");
  expect(() => opened(folder)).toThrow(/naturalMortality: is still REQUIRED/);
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
