import { expect, test } from "vitest";
import { load, swap } from "../slips.js";

test.each([
  ["format: 1", 'format: "1"', /format: must be 1, not "1"\. Leave out the quotation marks\.$/],
  ["format: 1", "format: 2", /format: must be 1, not 2\.$/],
  ["time: 0.8", 'time: "0.8"', /time: must be a number.*, not "0.8"\. Leave out the quotation marks\.$/],
  ["format: 1", 'format: 1\nbiasCorrection: { process: "true" }', /true or false, not "true"\. Leave out the quot/],
])("%s, written as %j, is refused with its remedy", (from, to, message) => {
  expect(() => load(swap(from, to))).toThrow(message);
});
