import { readTable } from "@wham-ts/formats";
import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/engine/loading.js";
import { cellOf, cellsOf, csvOf, pastedRows, withBlock } from "../../src/tables/cells.js";
import { example } from "../projects.js";

const valuesOf = (text) =>
  readTable(text, "", { keys: ["year"], across: "age" }).rows.map(({ keys, values }) => [...keys, ...values]);

test.each([
  "year,1,2\n2001,-0.5,2\n2002,3,4\n",
  "sep=;\nyear;1;2\n2001;-0,5;2\n2002;3;4\n",
  "Weights, kg\n\nYear\tAge 1\tAge 2\r\n2001\t-.5\t2\r\n2002\t3\t4",
  '"year" "X1" "X2"\n"1" 2001 -0.5 2\n"2" 2002 3 4\n',
  'year,1,2,note\n2001,-0.5,2,"wet, ""cold"""\n2002,3,4,=1+1\n',
])("a change of one cell changes no other in %j", (text) => {
  const cells = cellsOf(text, "a.csv");
  const place = [cells.rows.length - 1, cells.rows.at(-1).indexOf("3")];
  expect(valuesOf(csvOf(withBlock(cells.rows, place, [["0.25"]]), cells))).toEqual([
    [2001, -0.5, 2],
    [2002, 0.25, 4],
  ]);
});

test("comments stay in their places, and a short row stays short until it is mended", () => {
  const cells = cellsOf("# source\nyear,1,2\n2001,1\n# revised\n2002,3,4\n", "a.csv");
  expect(csvOf(withBlock(cells.rows, [3, 0], [["2003", "5"]]), cells)).toBe(
    "# source\nyear,1,2\n2001,1\n# revised\n2002,3,4\n2003,5,\n",
  );
});

test("any numbers and gaps that a spreadsheet copies land in their own cells", () => {
  const cell = fc.oneof(fc.constant(""), fc.double({ noNaN: true, noDefaultInfinity: true }).map(String));
  const block = fc
    .integer({ min: 1, max: 4 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }));
  forAll(block, (rows) => expect(pastedRows(rows.map((row) => `${row.join("\t")}\r\n`).join(""))).toEqual(rows));
});

test.each([
  ["0,5\n\n1,25\n", [["0,5"], [""], ["1,25"]]],
  ["1234,5\n2001,25\n", [["1234,5"], ["2001,25"]]],
  ["1 234 567\n", [["1 234 567"]]],
  ["1\n#DIV/0!\n", [["1"], ["#DIV/0!"]]],
  [
    "year,value\n2001,5\n",
    [
      ["year", "value"],
      ["2001", "5"],
    ],
  ],
  ["2001,5,0.1\n", [["2001", "5", "0.1"]]],
])("%j is pasted as %j", (text, rows) => expect(pastedRows(text)).toEqual(rows));

test.each([
  ["trawl-catch.csv", "1999,23620,0.05", "1999,23620000,0.05", "23620000"],
  ["trawl-catch.csv", "1999,23620,0.05", "1999,23620,5", "5"],
  ["trawl-catch.csv", "1999,23620,0.05", "1999,23620,low", "low"],
  ["trawl-catch.csv", "1999,23620,0.05", "1998,23620,0.05", "1998"],
  ["trawl-ages.csv", "1986,150,5,9,32,35", "1986,150,5,9,3-May,35", "3-May"],
  ["trawl-ages.csv", "1986,150,5,9,32,35", "1986,150,5,9,-32,35", "-32"],
  ["trawl-ages.csv", "1986,150,5,9,32,35", "1986,150,5,9,NA,35", "NA"],
  ["trawl-ages.csv", "1986,150,5", "1986,15000,5", "15000"],
  ["weight.csv", "1986,0.1771,0.6247,1.284", "1986,0.1771,0.6247,1284", "1284"],
  ["weight.csv", "1986,0.1771,0.6247,1.284", "1986,0.1771,0.6247,-1.284", "-1.284"],
])("the slip in %s from %s to %s leads to its cell", (name, from, to, slip) => {
  const project = example("basic");
  const text = project.files[name].replace(from, to);
  const { faults, warnings } = check({ ...project, files: { ...project.files, [name]: text } });
  const fault = [...faults, ...warnings].find(({ file }) => file === name);
  const cells = cellsOf(text, name);
  const [r, c] = cellOf(fault, cells);
  expect([cells.rows[r].join().startsWith(to), cells.rows[r][c]], fault.message).toEqual([true, slip]);
});
