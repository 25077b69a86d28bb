import { expect, test } from "vitest";
import { placeAtEnd } from "../../src/model/completion.js";

test.each([
  ["stocks:\n  cod:\n    weight: 1\n    ", ["stocks", "cod"], false],
  ["stocks:\n  cod:\n    weight: 1\n", [], false],
  ["a:\n  b: { c: [1, 2], d: { e: 1 }, ", ["a", "b"], false],
  ["a:\n  b: { c: [1, 2], model: ", ["a", "b", "model"], true],
  ["a:\n  effects:\n    - { lag: 1, ", ["a", "effects"], false],
])("the end of %j is placed", (text, path, isValue) => {
  expect(placeAtEnd(text)).toEqual({ path, isValue });
});
