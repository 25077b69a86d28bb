import { expect, test } from "vitest";
import { rows, scale, set, swap, warnings } from "../slips.js";

const [SHARES, COUNTS] = ["spring-ages.csv", "trawl-ages.csv"];

test.each([
  ["NA", SHARES, set(4, "NA", 1999), /^spring-ages.csv:16: .*age 3 in 1999.*read as 0.*\[gap-in-composition\]$/],
  ["-999", SHARES, set(4, -999, 1999), /^spring-ages.csv:16: .*\[gap-in-composition\]$/],
  ["a negative value", COUNTS, set(4, -3, 1999), /^trawl-ages.csv:16: .*-3 for age 3 in 1999.*\[negative-value\]$/],
  ["999", COUNTS, set(4, 999, 1999), /^trawl-ages.csv:16: .*\[missing-code\]$/],
  ["a slipped decimal point", SHARES, scale(4, 10, 1999), /^spring-ages.csv:16: .*adds up to 3.785.*\[odd-sum\]$/],
  ["a count that does not match n", COUNTS, scale(5, 10, 1999), /^trawl-ages.csv:16: .*its n, here 150.*odd-sum\]$/],
  ["one huge sample", SHARES, set(1, 4300, 1999), /^spring-ages.csv:16: .*4300.*\[implausible-sample-size\]$/],
  ["the fish measured for n", SHARES, set(1, 25000), /effective sample size.*\[implausible-sample-size\]$/],
  ["a CV for n", SHARES, set(1, 0.2), /below 1.*\[implausible-sample-size\]$/],
  ["no n", SHARES, set(1, "", 1999), /^spring-ages.csv:16: .*no sample size in 1999.*\[unused-row\]$/],
  ["an n of 0", SHARES, set(1, 0, 1999), /^spring-ages.csv:16: .*\[unused-row\]$/],
  ["one age", SHARES, rows(([y, n]) => [y, n, 1, 0, 0, 0, 0, 0, 0, 0], 1999), /only one age in 1999.*unused-row\]$/],
  ["a copied row", COUNTS, rows(([y]) => [y, 150, 2, 16, 27, 29, 23, 19, 8, 26], 1986), /:3: .*repeated-row\]$/],
  ["only a header", COUNTS, (text) => text.split("\n")[0], /^trawl-ages.csv:1: .*\[no-data\]$/],
])("a composition with %s is warned of", (_, file, edit, message) => {
  expect(warnings({ [file]: edit })).toMatch(message);
});

test("a sample size in the model file is warned of there, and ages that are left out are named", () => {
  const given = (more) => warnings(swap("data: trawl-ages.csv", `data: trawl-ages.csv, ${more}`));
  expect(given("sampleSize: 20000")).toMatch(/^model.yaml:\d+: fleets.trawl.ageComposition.sampleSize: /);
  expect(given("ages: [2, 3, 4, 5, 6, 7, 8]")).toMatch(/fish of age 1, which are not used/);
});

test("a row in percent, and the zeros that a long table leaves out, are no slips", () => {
  const inPercent = rows((row) => row.map((x, c) => (c > 1 ? 100 * x : x)), 1999);
  expect(warnings({ [SHARES]: inPercent })).toBe("");
  const cells = ([year, n, ...counts]) => counts.flatMap((x, a) => (x > 2 ? [[year, n, a + 1, x]] : [])).join("\n");
  const long = (text) => rows(cells)(text).replace(/.*/, "year,n,age,value");
  expect(warnings({ [COUNTS]: long })).not.toMatch(/gap/);
  expect(warnings({ [COUNTS]: (text) => long(text).replace("1985,150,3,27", "1985,150,3,NA") })).toMatch(
    /gap for age 3/,
  );
});
