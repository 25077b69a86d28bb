import { resolveModel } from "@wham-ts/model";
import { merge } from "@wham-ts/model/documents";
import { expect, test } from "vitest";
import { compare, differences } from "../src/index.js";

const survey = { data: { value: [45, 44, 40, 37, 39], cv: 0.1 }, selectivity: "all" };
const BASE = {
  format: 1,
  years: [2001, 2005],
  ages: 3,
  stocks: {
    cod: { maturity: [0, 1, 1], weight: [0.2, 0.6, 1], naturalMortality: 0.4, recruitment: { model: "mean" } },
  },
  selectivity: { all: [1.5, 0.5] },
  fleets: { trawl: { catch: { value: [200, 260, 310, 280, 220], cv: 0.05 }, selectivity: "all" } },
  indices: { survey, larvae: { ...survey, data: { value: [5, 4, 6, 7, 3], cv: 0.3 } } },
};
const model = (changes = {}) => resolveModel(merge(BASE, changes));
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

test.each([
  [{ name: "Other" }, []],
  [{ stocks: { cod: { naturalMortality: 0.3 } } }, ["Stock cod: changes natural mortality from 0.4 to 0.3."]],
  [
    { stocks: { cod: { recruitment: { deviations: { year: "ar1" } } } } },
    ["Stock cod: sets the deviations of recruitment, ar1 by year."],
  ],
  [
    {
      covariates: { heat: { data: { value: [1, 3, 2, 4, 3], sd: 0.1 } } },
      indices: { survey: { catchability: { effects: [{ covariate: "heat", lag: 0 }] } } },
    },
    ["Index survey: adds an effect of heat on catchability, with lag: 0.", "Adds the covariate heat."],
  ],
  [fewer, ["Leaves out the index larvae."]],
  [
    { indices: { survey: { data: { value: [45, null, 40, 30, 30] } } } },
    ["Index survey: the observations are left out for 2002, and have other values or errors in 2004–2005."],
  ],
  [{ selectivity: { all: [2, 0.5] } }, ["Selectivity block all: changes from [1.5, 0.5] to [2, 0.5]."]],
])("%j is told in words", (changes, sentences) => {
  expect(differences(model(), model(changes))).toEqual(sentences);
});
