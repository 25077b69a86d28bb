import { expect, test } from "vitest";
import { load, rows, scale, scaleAll, set, swap, warnings } from "../slips.js";

test.each([
  ["a year in grams", scaleAll(1000, 1999), /^weight.csv:16: .*in 1999.*grams for kg\? \[scale-jump\]$/],
  ["a year in pounds", scaleAll(2.2, 1999), /^weight.csv:16: .*pounds.*\[scale-jump\]$/],
  ["the first age in grams", scale(1, 1000), /^weight.csv:2: .*at age 1 .*grams.*\[scale-jump\]$/],
  ["the last age in grams", scale(8, 1000), /^weight.csv:2: .*at age 8.*grams.*\[scale-jump\]$/],
  ["all in grams", scaleAll(1000), /"units" says kg.*\[mixed-units\]$/],
  ["a slipped decimal point", scale(4, 10, 1999), /^weight.csv:16: .*age 4 in 1999.*\[scale-jump\]$/],
  ["a code for a gap", set(4, 999, 1999), /^weight.csv:16: .*stands for a gap/],
  ["a zero", set(5, 0, 1999), /^weight.csv:16: .*age 5 in 1999.*\[zero-weight\]$/],
  ["a slipped row", rows((row) => [...row.toSpliced(1, 1), row[8]], 1999), /^weight.csv:16: .*left\? \[shifted-row\]$/],
  ["the ages reversed", rows(([year, ...rest]) => [year, ...rest.reverse()]), /reversed.*\[implausible-weight\]$/],
])("weights with %s are warned of", (_, edit, message) => {
  expect(warnings({ "weight.csv": edit })).toMatch(message);
});

const maturity = (list) => swap(/maturity: .*/, `maturity: ${list}`);
const mortality = (value) => swap("naturalMortality: 0.2", `naturalMortality: ${value}`);

test.each([
  [maturity("[0.02, 0.15, 0.55, 0.9, 0.098, 1, 1, 1]"), /falls from 0.9 to 0.098 at age 5.*implausible-maturity\]$/],
  [maturity("[0, 0, 0.005, 0.009, 0.01, 0.01, 0.01, 0.01]"), /at most 0.01.*implausible-maturity\]$/],
  [mortality(2), /naturalMortality: is 2, .*decimal point.*\[implausible-m\]$/],
  [mortality("{ value: 20, estimate: false }"), /If 20% a year is meant, write about 0.22. \[implausible-m\]$/],
  [mortality(0.02), /is only 0.02.*\[implausible-m\]$/],
  [mortality("[0.4, 0.3, 0.2, 0.2, 2, 0.2, 0.2, 0.2]"), /is 2 at age 5.*\[implausible-m\]$/],
  [
    swap("selectivity: trawl", "selectivity: trawl\n    weight: [170, 650, 1300, 2000, 2900, 3700, 4300, 4900]"),
    /mixed-units/,
  ],
  [swap("catch: gillnet-catch.csv", "catch: trawl-catch.csv"), /same numbers as fleets.trawl.catch.*repeated-data\]$/],
  [swap("data: autumn-ages.csv", "data: spring-ages.csv"), /\[repeated-data\]$/],
  [{ "gillnet-catch.csv": scale(1, 1000) }, /gillnet.catch: is about \d+ times that of trawl.*\[mixed-units\]$/],
])("biology and fleets that cannot be meant are warned of (%#)", (edits, message) => {
  expect(warnings(edits)).toMatch(message);
});

test("a high M of young fish is no slip", () => {
  expect(warnings(mortality("[1.9, 0.9, 0.4, 0.2, 0.2, 0.2, 0.2, 0.2]"))).toBe("");
});

test("maturity in percent, and a transposed table, are refused with their cause", () => {
  expect(() => load(maturity("[2, 15, 55, 90, 98, 100, 100, 100]"))).toThrow(/If 2% is meant, write 0.02/);
  const byAge = JSON.stringify(Array(8).fill(Array(40).fill(1)));
  expect(() => load(maturity(byAge))).toThrow(/transpose it/);
});

test("an ageing error that is transposed is warned of", () => {
  const matrix = Array.from({ length: 8 }, (_, a) =>
    Array.from({ length: 8 }, (_, b) => (a === 0 ? Number(b === 0) : b === a ? 0.8 : b === a - 1 ? 0.2 : 0)),
  );
  const given = (rows) => swap("selectivity: trawl", `selectivity: trawl\n    ageingError: ${JSON.stringify(rows)}`);
  expect(warnings(given(matrix))).toBe("");
  expect(warnings(given(matrix.map((_, a) => matrix.map((row) => row[a]))))).toMatch(/transposed.*\[odd-sum\]$/);
});
