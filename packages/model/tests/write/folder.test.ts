import { expect, test } from "vitest";
import { writeModelFolder } from "../../src/index.js";

test.each([
  [2002, "2002,5,0.2\n"],
  [[2001, 2003], "2001,5,0.2\n2003,5,0.2\n"],
  [undefined, "2001,5,0.2\n2002,5,0.2\n2003,5,0.2\n"],
])("a series of the years %j is written with just those rows", (year, rows) => {
  const file = { years: [2001, 2003], ages: 2, indices: { survey: { data: { year, value: 5, cv: 0.2 } } } };
  expect(writeModelFolder(file, "A model")["survey.csv"]).toBe(`year,value,cv\n${rows}`);
});
