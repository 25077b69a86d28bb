import { expect, test } from "vitest";
import { columnBlocks, valuesOf } from "../src/cells.js";

test("for a spreadsheet, numbers are numbers and an interval has its own columns", () => {
  const rows = [
    ["a", "12,300 (9,800 to 15,400)", "-0.5"],
    ["b", "0", "–"],
    ["c", "No answer."],
  ];
  expect(valuesOf({ columns: ["Option", "Catch", "ρ"], rows, stamp: "!" })).toEqual([
    ["Option", "Catch", "Catch low", "Catch high", "ρ", "Warning"],
    ["a", 12300, 9800, 15400, -0.5, "!"],
    ["b", 0, null, null, null, "!"],
    ["c", "No answer.", null, null, undefined, "!"],
  ]);
});

test("a table too wide for paper is cut into blocks that repeat its first column and lose nothing", () => {
  const ages = Array.from({ length: 30 }, (_, a) => a);
  const table = { columns: ["Year", ...ages.map(String)], rows: [["2000", ...ages.map((a) => 1e6 + a)]] };
  const blocks = columnBlocks(table);
  expect(blocks.map(({ rows }) => rows[0][0])).toEqual(["2000", "2000", "2000"]);
  expect(blocks.flatMap(({ rows }) => rows[0].slice(1))).toEqual(table.rows[0].slice(1));
});
