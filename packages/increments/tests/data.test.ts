import { fuzz } from "@wham-ts/tooling/fuzzing";
import { expect, test } from "vitest";
import { readIncrements } from "../src/index.js";

const TABLE = "fish,year,age,increment\na,2000,2,0.3\na,2001,3,0.2\na,2002,4,0.1\nb,2001,1,0.4\nb,2002,2,0.3\n";
const read = (content) => readIncrements(content, "otoliths.csv");

test.each([
  ["a gap", TABLE.replace("a,2002,4", "a,2003,5"), /otoliths.csv:4: fish "a" has a gap/],
  ["a year twice", `${TABLE}b,2002,2,0.3\n`, /otoliths.csv:7: .*"?b"?/],
  ["a negative increment", TABLE.replace("0.4", "-0.4"), /otoliths.csv:5: fish "b" has the negative increment/],
])("%s is refused by fish and line", (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("damaged tables end in a value or an input error", () => fuzz(TABLE, read));
