import { expect, test } from "vitest";
import { tablesOf } from "../../src/tables/listing.js";
import { plotOf } from "../../src/tables/plots.js";
import { EXAMPLES, example } from "../projects.js";

test.each(EXAMPLES)("each table of the example %s has a figure", (name) => {
  const project = example(name);
  const without = tablesOf(project)
    .map((table) => plotOf(project.files[table.file], table))
    .filter(({ type }) => type !== "figure");
  expect(without).toEqual([]);
});

test("a series has its lognormal interval, and a composition its shares", () => {
  const rowsOf = (text, ...key) => plotOf(text, { id: "a", file: "a.csv", key }).figure.rows;
  const [{ lower, upper }] = rowsOf("year,value,sd\n2001,100,0.5", "fleets", "x", "catch");
  expect([lower, upper].map(Math.round)).toEqual([38, 266]);
  expect(rowsOf("year,n,1,2\n2001,9,30,10", "fleets", "x", "ageComposition", "data").map(({ share }) => share)).toEqual(
    [0.75, 0.25],
  );
});

test("a table with a slip says where", () => {
  expect(plotOf("year,value\n2001,lots", { id: "a", file: "a.csv" }).lines[0]).toMatch(
    /^Line 2: .*"lots" is not a number/,
  );
});
