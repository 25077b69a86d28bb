import { fuzz } from "@wham-ts/tooling/fuzzing";
import { expect, test } from "vitest";
import { readTable, writeCsv } from "../src/index.js";
import { workbook } from "./workbook.js";

const CLEAN = "year,1,2,3\n2001,0.5,1.25,20\n2002,0.75,,30\n";
const SHEET = [
  ["Year", "Age 1", "Age 2", "Age 3+"],
  [2001, 0.5, 1.25, 20],
  [2002, 0.75, null, 30],
];
const read = (content, sheet) => readTable(content, "weight.csv", { keys: ["year"], across: "age" }, sheet);
const headed = (header) => CLEAN.replace(/.*/, header);
const utf16 = Buffer.from(`\ufeff${CLEAN}`, "utf16le");

test.each(
  Object.entries({
    nothing: CLEAN,
    "a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
    "UTF-16": utf16,
    "big-endian UTF-16": Buffer.from(utf16).swap16(),
    "Windows-1252": Buffer.from(`Poids \xe0 l'\xe2ge\n${CLEAN}`, "latin1"),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    tabs: CLEAN.replaceAll(",", "\t"),
    semicolons: CLEAN.replaceAll(",", ";"),
    "decimal commas": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
    "quoted cells": CLEAN.replace(/[^,\n]+/g, '"$&"'),
    "headers in capitals and with spaces": headed(" YEAR , Age 1 , Age 2 , Age 3 "),
    "age_1 headers": headed("year,age_1,age_2,age_3"),
    "R's headers": headed("year,X1,X2,X3."),
    "A1 headers and a plus group": headed("year,A1,A2,3+"),
    "R's row names": '"","year","1","2","3"\n"1",2001,0.5,1.25,20\n"2",2002,0.75,NA,30\n',
    "a title": `Weights at age, in kg\n\n${CLEAN}`,
    "empty rows and trailing columns": `${CLEAN.replaceAll("\n", ",,\n\n")},,,,,\n`,
    "another order": "3,year,1,2\n30,2002,0.75,\n20,2001,0.5,1.25\n",
    "-999 for a gap": CLEAN.replace(",,", ",-999,"),
    "a long layout": "year,age,value\n2001,1,0.5\n2001,2,1.25\n2001,3,20\n2002,3,30\n2002,1,0.75\n",
    "an Excel sheet": workbook({ weight: SHEET }),
  }),
)("a table with %s gives the clean values", (_, content) => {
  const { categories, rows } = read(content);
  expect(categories).toEqual([1, 2, 3]);
  expect(rows.map(({ keys, values }) => [...keys, ...values])).toEqual(SHEET.slice(1));
});

test("one of several sheets must be named", () => {
  const book = workbook({ notes: [["hello"]], weight: SHEET });
  expect(read(book, "Weight").rows).toHaveLength(2);
  expect(() => read(book)).toThrow(/several sheets.*"notes", "weight"/);
});

test.each([
  ["a comma that could mark thousands", 'year,1\n2001,"1,234"\n', /weight.csv:2: .*1,234/],
  ["a year twice", `${CLEAN}2001,1,2,3\n`, /weight.csv:4: .*2001/],
  ["a year with a fraction", CLEAN.replace("2001", "-2001.5"), /weight.csv:2: needs a whole number for its year/],
  ["a word for a number", CLEAN.replace("20\n", "twenty\n"), /weight.csv:2: .*"twenty" is not a number/],
  ["an open quote", CLEAN.replace("20\n", '"20\n'), /weight.csv:2: .*quotation mark/],
  ["nothing", "", /weight.csv/],
])("a table with %s is refused by line", (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("text that is written stays text in a spreadsheet", () => {
  expect(writeCsv([["=1+1", 'a,"b"', -1.5, null, Number.NaN]])).toBe(`'=1+1,"a,""b""",-1.5,,\n`);
});

test("damaged tables end in a value or an input error", () => {
  fuzz(CLEAN.replace(/[^,\n]+/g, '"$&"'), read);
  fuzz(CLEAN, read);
  fuzz(workbook({ weight: SHEET }), read);
});
