import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { load, rows, scale, set, swap, warnings } from "../slips.js";

const [CATCH, SURVEY, WARMTH] = ["trawl-catch.csv", "autumn.csv", "temperature.csv"];

test.each([
  ["a catch in kg", CATCH, scale(1, 1000, 1999), /^trawl-catch.csv:16: .* in 1999, .*kg for tonnes\? \[scale-jump\]$/],
  ["a doubled digit in the last catch", CATCH, scale(1, 10, 2024), /^trawl-catch.csv:41: .*2024.*digit.*scale-jump\]$/],
  [
    "a survey whose units change",
    SURVEY,
    scale(1, 1000, 2015, 2024),
    /^autumn.csv:25: .*2015–2019, 2021–2024.*scale-jump\]$/,
  ],
  ["a survey that steps tenfold", "spring.csv", scale(1, 10, 1995, 2024), /^spring.csv:12: .*stays there.*jump\]$/],
  [
    "CVs in percent",
    SURVEY,
    set(2, 20),
    /^autumn.csv:2: .*cv of 20 in 1992–2019, 2021–2024.*write 0.2. \[implausible-cv\]$/,
  ],
  ["a catch's CVs of 2", CATCH, set(2, 2), /write 0.02. \[implausible-cv\]$/],
  ["standard errors for CVs", SURVEY, rows(([y, x]) => [y, x, x / 5]), /divide a standard error.*implausible-cv/],
  ["swapped columns", SURVEY, rows(([y, x, cv]) => [y, cv, x]), /swapped/],
  ["one CV a tenth of the others", SURVEY, set(2, 0.02, 2000), /^autumn.csv:10: .*only 0.02 in 2000/],
  ["a CV of 0", SURVEY, set(2, 0, 2000), /^autumn.csv:10: .*\[zero-cv\]$/],
  ["9999 for a gap", CATCH, set(1, 9999, 1999), /^trawl-catch.csv:16: .*write NA. \[missing-code\]$/],
  ["a stray minus sign", SURVEY, scale(1, -1, 2000), /^autumn.csv:10: .*2000.*\[negative-value\]$/],
  ["a survey that found nothing", SURVEY, set(1, 0, 2024), /^autumn.csv:33: .*2024.*\[unused-row\]$/],
  ["a copied row", CATCH, set(1, 23620, 2000), /^trawl-catch.csv:17: .*both 1999 and 2000.*repeated-row\]$/],
  ["only a header", SURVEY, () => "year,value,cv\n", /^autumn.csv:1: .*no rows.*\[no-data\]$/],
  ["no value at all", SURVEY, set(1, "NA"), /^autumn.csv:2: .*\[no-data\]$/],
  ["a cv and another sd", SURVEY, (text) => rows((row) => [...row, 0.9])(text).replace("cv", "cv,sd"), /disagree/],
  ["-99 in a covariate", WARMTH, set(1, -99, 1998), /^temperature.csv:16: .*\[missing-code\]$/],
  ["a covariate in Fahrenheit", WARMTH, set(1, 45, 1998), /^temperature.csv:16: .*1998.*\[scale-jump\]$/],
  ["a covariate's sd in percent", WARMTH, set(2, 15), /^temperature.csv:2: .*\[implausible-cv\]$/],
])("%s is warned of, with its line and cause", (_, file, edit, message) => {
  expect(warnings({ [file]: edit })).toMatch(message);
});

test("a thousandfold slip in any year of any series is found at its line, and nothing else is", () => {
  const files = fc.constantFrom(CATCH, "gillnet-catch.csv", "spring.csv");
  const slips = fc.tuple(files, fc.integer({ min: 1985, max: 2019 }), fc.constantFrom(1000, 0.001));
  const isFound = ([file, year, factor]) =>
    expect(load({ [file]: scale(1, factor, year) }).warnings).toMatchObject([
      { file, line: year - 1983, years: [year], name: "scale-jump" },
    ]);
  forAll(slips, isFound, 40);
});

test.each([
  ["a survey in other units throughout", SURVEY, scale(1, 0.001)],
  ["a gap written as -999", SURVEY, set(1, -999, 2000)],
  ["a fishery that grows from nothing", CATCH, rows(([y, x, cv]) => [y, x / 4 ** (1990 - y), cv], 1985, 1989)],
  ["a rough survey", SURVEY, rows(([y, x, cv]) => [y, x * Math.exp(1.5 * Math.sin(y * y)), cv])],
])("%s is no slip", (_, file, edit) => {
  expect(warnings({ [file]: edit })).toBe("");
});

test("an inline series is warned of at its key", () => {
  const inline = "data: { year: [2001, 2002, 2003, 2004, 2005], value: [51, 62, 58000, 49, 55], cv: 0.2 }";
  expect(warnings(swap("data: autumn.csv", inline))).toMatch(/^model.yaml:\d+: indices.autumn.data: has 58000 in 2003/);
});
