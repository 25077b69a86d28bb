import { expect, test } from "vitest";
import { compare } from "../src/index.js";
import { model, survey } from "./tiny-model.js";

const candidate = (name, aic, changes) => ({ name, model: model(changes), result: { converged: true, aic } });
const fewer = { indices: { larvae: null } };
const ranks = ({ rows }) => rows.map(({ name, aic, deltaAic }) => [name, aic, deltaAic]);

test("comparable models have their AICs, even with a series renamed", () => {
  const comparison = compare([candidate("a", 12), candidate("b", 10, { indices: { survey: null, spring: survey } })]);
  expect(comparison.withheld).toBeUndefined();
  expect(ranks(comparison)).toEqual([
    ["b", 10, 0],
    ["a", 12, 2],
  ]);
});

test("an odd model leaves the others ranked within their groups, and no AIC can be read across them", () => {
  const twice = { indices: { larvae: survey } };
  const comparison = compare([
    candidate("a", 12),
    candidate("b", 5, fewer),
    candidate("c", 10),
    candidate("d", 1, twice),
    candidate("e", 8, fewer),
  ]);
  expect(comparison.groups.map(ranks)).toEqual([
    [
      ["c", null, 0],
      ["a", null, 2],
    ],
    [
      ["b", null, 0],
      ["e", null, 3],
    ],
    [["d", null, null]],
  ]);
  // A program that knows nothing of groups is told what release 0.1.0 told it.
  expect(comparison.withheld).toMatch(/^a and b differ in the observations of indices.larvae/);
  expect(ranks(comparison)).toEqual([..."abcde"].map((name) => [name, null, null]));
});

test("a fit that has not converged comes last, and is not what the others are measured from", () => {
  const failed = { ...candidate("failed", 1), result: { converged: false, aic: 1 } };
  expect(ranks(compare([failed, candidate("a", 12), candidate("b", 10)]))).toEqual([
    ["b", 10, 0],
    ["a", 12, 2],
    ["failed", 1, -9],
  ]);
});

test("peels are compared in the years that all the models have", () => {
  const withPeels = (name, aic, peels) => {
    const { result, ...rest } = candidate(name, aic);
    return { ...rest, result: { ...result, retrospective: { peels } } };
  };
  const peel = (lastYear, aic) => ({ lastYear, aic, converged: true });
  const { rows } = compare([
    withPeels("a", 1, [peel(2004, 7), peel(2003, 9), peel(2002, 5)]),
    withPeels("b", 2, [{ lastYear: 2004, failure: "lost" }, peel(2003, 6), peel(2002, 6)]),
  ]);
  expect(rows.map(({ peels }) => peels.map(({ lastYear, deltaAic }) => [lastYear, deltaAic]))).toEqual([
    [
      [2003, 3],
      [2002, 0],
    ],
    [
      [2003, 0],
      [2002, 1],
    ],
  ]);
});

test("where none has converged, they are measured from the best of them", () => {
  const failed = (name, aic) => ({ ...candidate(name, aic), result: { converged: false, aic } });
  expect(ranks(compare([failed("a", 12), failed("b", 7)]))).toEqual([
    ["b", 7, 0],
    ["a", 12, 5],
  ]);
  expect(compare([candidate("a", 12)]).groups.map(ranks)).toEqual([[["a", 12, 0]]]);
});
