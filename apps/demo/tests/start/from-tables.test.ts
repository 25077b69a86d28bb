import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitModel } from "wham/browser";
import { modelOf } from "../../src/engine/loading.js";
import { begun, EMPTY_FORM } from "../../src/start/from-tables.js";
import { example } from "../projects.js";

const { files } = example("basic");
/** The last 15 years of some columns, as a spreadsheet copies them. */
function copied(name, change = (row) => row) {
  const [head, ...rows] = files[name]
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return [head, ...rows.slice(-15)].map((row, r) => `${change(row, r).join("\t")}\r\n`).join("");
}

const FORM = {
  ...EMPTY_FORM,
  "fleets.0.totals": copied("trawl-catch.csv"),
  "fleets.0.ages": copied("trawl-ages.csv"),
  "indices.0.totals": copied("spring.csv"),
  "indices.0.ages": copied("spring-ages.csv"),
  weight: copied("weight.csv"),
  maturity: "0.02\t0.15\t0.55\t0.9\t0.98\t1\t1\t1\r\n",
};
const modelFrom = (boxes) => modelOf(begun({ ...FORM, ...boxes }).project);

test("the fit does not depend on the unit of the catch, on headings, or on decimal commas", () => {
  const ssbOf = (boxes) => {
    const { result } = fitModel(modelFrom(boxes));
    expect(result.converged).toBe(true);
    return result.ssb.value.at(-1);
  };
  const other = {
    "fleets.0.totals": copied("trawl-catch.csv", ([year, value]) => [year, 1000 * value]).replace(/.*\r\n/, ""),
    "fleets.0.cv": "0.05",
    "indices.0.totals": copied("spring.csv").replace("year\tvalue\tcv", "Yr\tFish per tow\tCV").replaceAll(".", ","),
    maturity: "age\tmature\n1\t0.02\n2\t0.15\n3\t0.55\n4\t0.9\n5\t0.98\n6\t1\n7\t1\n8\t1\n",
  };
  expectClose(ssbOf(other), 1000 * ssbOf({}), 1e-3);
});

test("a survey may have some ages or none, and numbers at age need no totals", () => {
  const numbers = copied("trawl-ages.csv", ([year, _, ...ages], r) => [
    year,
    ...ages.map((x) => (r === 0 ? x : x * (r + 20))),
  ]);
  const { fleets, indices, years, ages } = modelFrom({
    "fleets.0.totals": "",
    "fleets.0.ages": numbers,
    "indices.0.ages": copied("spring-ages.csv", (row) => row.slice(0, 6)),
    indices: "3",
    "indices.2.totals": copied("autumn.csv"),
    "indices.2.units": "biomass",
  });
  expect([years, ages, fleets[0].numbersAtAge.ages.length]).toEqual([[2010, 2024], [1, 8], 8]);
  expect(
    indices.map(({ name, covered, selectivity, inBiomass }) => [name, covered.length, selectivity[0], inBiomass]),
  ).toEqual([
    ["survey", 4, "survey", false],
    ["survey-3", 8, "fishery", true],
  ]);
});

test("a title above a table, and its columns' order, change nothing", () => {
  const totals = `Trawl catch\n\n${copied("trawl-catch.csv", (row) => row.toReversed()).replaceAll("\t", ",")}`;
  expect(modelFrom({ "fleets.0.totals": totals }).fleets).toEqual(modelFrom({}).fleets);
});

test.each([
  ["2010\t1250\n2011\t1300", "year,value,cv\n2010,1250,0.1\n2011,1300,0.1\n"],
  ["2010\t2011\n2011\t2012", "year,value,cv\n2010,2011,0.1\n2011,2012,0.1\n"],
  ["2010\t12\n2011\t13\t0.4", "year,value,cv\n2010,12\n2011,13,0.4\n"],
])("totals without headings keep every number, even one that looks like a year: %j", (text, csv) => {
  expect(begun({ ...FORM, "fleets.0.totals": text }).project.files["fishery-catch.csv"]).toBe(csv);
});

test.each(["\n", "\t"])("weights in grams, set apart by %j, are not taken for years", (mark) => {
  const grams = [1100, 1500, 1990, 2000, 2500, 3000, 3400, 3700];
  expect(Array.from(modelFrom({ weight: grams.join(mark) }).stocks[0].weight.table[0])).toEqual(grams);
});

test.each([
  ["indices.0.totals", "year\tvalue\tse\n2010\t12\t3", /with a CV of 0.3\. .*"se" is not used/],
  ["indices.0.totals", "year\tvalue\tsd of logs\n2010\t12\t3", /with a CV of 0.3\. .*"sd of logs" is not used/],
  ["indices.0.totals", "2010\t12\t0.2", /the year 2010, with the third column as the CVs/],
  ["indices.0.ages", "year\t1\t2\tplus\n2010\t1\t2\t3", /ages 1–2\. .*"plus" is not used/],
])("the note under %s says what became of each column of %j", (id, text, note) => {
  expect(begun({ ...FORM, [id]: text }).notes[id].text).toMatch(note);
});

test.each([
  ["fleets.0.totals", "", /Paste the totals too/],
  ["fleets.0.totals", "year\tlandings\tdiscards\n2001\t1\t2", /not clear which column has the totals/],
  ["fleets.0.totals", "year\tvalue\n2001\t1,234", /^The row for 2001: .*could be 1234 or 1.234/],
  ["fleets.0.totals", "year\t2001\t2002\t2003\ncatch\t1\t2\t3", /years across the top/],
  ["fleets.0.totals", "2001\t2002\t2003\n1250\t1300\t1100", /years across the top/],
  ["fleets.0.totals", "Catch\n\nyear\tvalue\n2001\t5\n\n2002\tx", /^The row for 2002: .*"x" is not a number/],
  ["fleets.0.totals", "year\tvalue\n2001\t125\t0.3", /^The row for 2001 has "0.3" in a column without a heading/],
  ["fleets.0.ages", "2001\t1250\t600\t70", /has no headings/],
  ["maturity", "NA\t0\t0.2\t0.5\t1\t1\t1\t1\t1", /has a gap/],
  ["fleets.0.ages", '""', /nothing in its cells/],
  ["fleets.0.ages", "2001\t5\t6\t7", /has no headings/],
  ["indices.0.ages", "year\t0\t1\n2001\t5\t6", /The catch has the ages 1–8/],
  ["maturity", "0 0.5 1", /The catch has the ages 1–8/],
  ["mortality", "about 0.2 or so", /is not a number/],
  ["indices.0.time", "6", /from 0 to 1/],
])("%s of %j is refused in its box", (id, text, message) => {
  const { notes, project } = begun({ ...FORM, [id]: text });
  expect(project).toBeUndefined();
  expect(notes[id]).toEqual({ text: expect.stringMatching(message), isFault: true });
});
