import { readFileSync } from "node:fs";
import { join } from "node:path";
import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../src/index.js";

const SERIES = { keys: ["year"], fields: ["value", "cv"] };
const fixture = (name, shape = SERIES) =>
  readTable(readFileSync(join(import.meta.dirname, "fixtures", name)), name, shape);
const series = (text) =>
  readTable(text, "catch.csv", SERIES).rows.map(({ line, keys, fields }) => [line, keys[0], fields.value]);

test.each([
  "hidden-sheet.xlsx",
  "line-break-in-header.xlsx",
  "return-in-header.xlsx",
  "shared-strings-case.xlsx",
  "notes-column.csv",
])("%s gives its numbers", (name) => {
  const { rows } = fixture(name);
  expect(rows).toHaveLength(40);
  expect(rows[1]).toMatchObject({ line: 3, keys: [1986], fields: { value: 17210, cv: 0.05 } });
});

test("a header of two rows, with the ages under a merged cell, is one header", () => {
  const { categories, rows } = fixture("merged-header.xlsx", { keys: ["year"], fields: ["n"], across: "age" });
  expect(categories).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect([rows[0].keys, rows[0].fields.n, rows[0].values[1]]).toEqual([[1985], 100, 0.2108]);
});

test.each([
  ["thousands-unquoted.csv", /^thousands-unquoted.csv:2: .*thousands mark in 13,440/],
  ["date-in-value.xlsx", /^date-in-value.xlsx:6: in column "cv", "2024-05-01" is a date/],
])("%s is refused with its cause", (name, message) => {
  expect(() => fixture(name)).toThrow(message);
});

test.each([
  'year,value,source\n2001,5,logbooks\n2002,6,"\n2003,7,"\n',
  'year,source,value,gear\n2001,"logs, revised",5,trawl\n2002,",6,"\n2003, " ,7,"\n',
  'year;source;value;gear\n2001;logs;5;6" mesh\n2002;";6;"otter; 6"" mesh"\n2003;"logs" again;7;"\n',
  'year value source\n2001 5 logbooks\n2002 6 "\n2003 7 "\n',
])("ditto marks and inches lose no row (%#)", (text) => {
  expect(series(text)).toEqual([
    [2, 2001, 5],
    [3, 2002, 6],
    [4, 2003, 7],
  ]);
});

test("any note that is quoted as the standard says leaves the numbers and their lines as they are", () => {
  const note = fc.string({ unit: fc.constantFrom("a", " ", ",", ";", '"', "\n", "#"), maxLength: 8 });
  forAll(
    fc.array(note, { minLength: 1, maxLength: 5 }),
    (notes) => {
      const written = notes.map((text, k) => `${2001 + k},"x${text.replaceAll('"', '""')}",${k}\n`);
      const lineOf = (k) => 1 + written.slice(0, k).join("").split("\n").length;
      expect(series(`year,note,value\n${written.join("")}`)).toEqual(notes.map((_, k) => [lineOf(k), 2001 + k, k]));
    },
    300,
  );
});

test.each([
  ['year,value,note\n2001,5,"see\n2002,6,below\n2003,7,mesh 6"\n', /catch.csv:2: .*quotation mark/],
  ['year,value,cv\n2001,5,0.1\n2002,6,"\n', /catch.csv:3: .*ditto mark/],
  ["year,value,cv\n2001,5,20%\n", /catch.csv:2: .*proportion, 0.2\./],
  ["year;value;cv\n2001;01. Mai;0,1\n", /catch.csv:2: .*is a date/],
  ["year,2001,2002,2003\nvalue,5,6,7\n", /catch.csv:1: .*Transpose/],
  ["age,2001,2002,2003\n1,5,6,7\n", /catch.csv:1: .*Transpose/],
  [`year,${"x,".repeat(20_000)}\n`, /more than 16,384 columns/],
])("a table that would be misread is refused with its cause (%#)", (text, message) => {
  expect(() => series(text)).toThrow(message);
});

test("rows far outside the wanted years are counted, and not kept", () => {
  const text = `year,value\n${Array.from({ length: 50_000 }, (_, k) => `${k},1\n`).join("")}`;
  const { rows, skipped } = readTable(text, "catch.csv", { ...SERIES, within: [2001, 2010] });
  expect(rows.length).toBeLessThan(50);
  expect(rows.length + skipped.length).toBe(50_000);
});
