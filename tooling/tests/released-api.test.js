import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { lostFrom } from "../src/released-api.js";
import { temporaryFolder } from "../src/testing.js";

const RECORD = `# fish

Stock: interface Stock {
    readonly name: string;
    weigh(age: number): number;
}
count: function count(stock: Stock, year?: number): number;
moved: from elsewhere
`;

function lostIn(source) {
  const file = join(temporaryFolder(), "fish.d.ts");
  writeFileSync(file, source);
  const program = ts.createProgram([file], { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return lostFrom(RECORD, checker, () =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  );
}

test("what is added to an API is no loss", () => {
  expect(
    lostIn(`export interface Stock { name: string; home: string; weigh(age: number, time?: number): number }
      export function count(stock: Stock, year?: number, age?: number): number; export const moved: 1;`),
  ).toEqual([]);
});

test("a lost name, member or argument is named, and so is a new argument that is required", () => {
  expect(
    lostIn(
      "export interface Stock { weigh(age: number, time: number): number } export function count(stock: Stock): number;",
    ),
  ).toEqual([
    "fish: Stock has lost name",
    "fish: Stock .weigh takes other arguments",
    "fish: count takes other arguments",
    "fish no longer exports moved",
  ]);
});
