import { fuzz } from "@wham-ts/tooling/fuzzing";
import { expect, test } from "vitest";
import { readIncrements } from "../src/index.js";

const TABLE = "fish,year,age,increment\na,2000,2,0.3\na,2001,3,0.2\na,2002,4,0.1\nb,2001,1,0.4\nb,2002,2,0.3\n";
const read = (content) => readIncrements(content, "otoliths.csv");

test.each([
  ["a gap", TABLE.replace("a,2002,4", "a,2003,5"), /otoliths.csv:4: fish "a" has a gap/],
  ["a year twice", `${TABLE}b,2002,2,0.3\n`, /otoliths.csv:7: .*"?b"?/],
  ["a missing age", TABLE.replace("a,2001,3", "a,2001,"), /otoliths.csv:3: fish "a" has no age in 2001/],
  ["a negative increment", TABLE.replace("0.4", "-0.4"), /otoliths.csv:5: fish "b" has the negative increment/],
])("%s is refused by fish and line", (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("damaged tables end in a value or an input error", () => fuzz(TABLE, read));

test("a column that is not used is named", () => {
  const warnings = [];
  const noted = TABLE.replace("increment\n", "increment,sex\n");
  readIncrements(noted, "otoliths.csv", (found) => warnings.push(...found));
  expect(warnings).toMatchObject([{ name: "unused-column", message: expect.stringContaining('"sex"') }]);
});

test("distances from the core are not taken for increments", () => {
  const table = (widthAt) =>
    `fish,year,age,increment\n${Array.from({ length: 12 }, (_, k) => `a,${2000 + k},${k + 1},${widthAt(k + 1)}\n`).join("")}`;
  expect(() => read(table((age) => 1 - 0.8 ** age))).toThrow(/distances from the core/);
  expect(read(table((age) => 0.2 * 0.8 ** (age - 1)))[0].increments).toHaveLength(12);
});
