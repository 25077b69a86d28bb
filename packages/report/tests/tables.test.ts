import { expect, test } from "vitest";
import { tables } from "../src/index.js";
import { hostile, record } from "./records.js";

test("no cell of a table is a formula or NaN", () => {
  const text = Object.values(tables(record(hostile()))).join("");
  expect(text).toContain("'=1+1");
  expect(text).not.toMatch(/(^|,)"?=|NaN/m);
});
