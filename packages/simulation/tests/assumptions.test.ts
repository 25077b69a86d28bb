import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { range } from "../../assessment/tests/examples.js";
import { agesIn, design, recruiting, YEARS } from "../../assessment/tests/small-stock.js";
import { modelWith, north } from "../../assessment/tests/two-regions.js";
import { whiting } from "../../assessment/tests/whiting.js";
import { assumptionsOf, checkLag } from "../src/assumptions.js";

const study = (change, more) => ({
  years: 9,
  operatingModels: { truth: { model: resolveModel(design(change)), values: [] } },
  ...more,
});
const onRecruits = (lag) => recruiting({ effects: [{ covariate: "t", lag }] });
const longer = (last) => ({
  t: { process: "known", data: { year: range(1990, last), value: range(1990, last).map(Math.sin) } },
});
const block = (years) => ({
  indices: { i: { catchability: { deviations: { year: "iid", treatment: "free", blocks: [{ years }] } } } },
});

test.each([
  [{ covariates: longer(2031), ...onRecruits(1) }, /the known covariate t keeps its value of 2031/],
  [
    { indices: { i: { data: { year: YEARS.filter((year) => year % 2) } } } },
    /i.index keeps its rhythm, and is observed in 2025, 2027, 2029, 2031 and so on/,
  ],
  [{ indices: { i: { ageComposition: agesIn(range(1995, 2010)) } } }, /i.ageComposition has ended/],
  [
    {
      covariates: { ...longer(2031), u: longer(2040).t },
      ...recruiting({ effects: ["t", "u"].map((covariate) => ({ covariate, lag: 1 })) }),
    },
    /the known covariate t keeps/,
  ],
  [block([2020, 2024]), /the block of indices.i.catchability.deviations that reaches 2024 goes on/],
  [{ fleets: { f: { catchMultiplier: 2 } } }, /quotas are reported catch/],
])("what a loop assumes is said (%#)", (change, note) => {
  expect(assumptionsOf(study(change))).toEqual([expect.stringMatching(note)]);
});

test.each([{}, { covariates: longer(2032), ...onRecruits(1) }, block([2010, 2023])])(
  "nothing is said where nothing is assumed (%#)",
  (change) => {
    expect(assumptionsOf(study(change))).toBeUndefined();
  },
);

test("a fit's block of yearly deviations is said to end", () => {
  const deviations = { year: "iid", treatment: "free", blocks: [{ years: [2020, 2024], each: true }] };
  const model = resolveModel(design({ indices: { i: { catchability: { deviations } } } }));
  const operatingModels = { truth: { model, values: [["indices.i.catchability", 0]] } };
  expect(assumptionsOf({ years: 9, operatingModels })).toEqual([expect.stringMatching(/deviations is 0 after 2024/)]);
});

test("a lag must leave three years", () => {
  expect(() => checkLag(study({}, { lag: 27 }))).not.toThrow();
  expect(() => checkLag(study({}, { lag: 28 }))).toThrow(/at most 27/);
});

test("a fleet that has closed for good is said to stay closed, and nothing more of its data", () => {
  const year = range(1995, 2015);
  const g = {
    closed: [[2016, 2024]],
    catch: { year, value: 1, cv: 0.1 },
    selectivity: "f",
    ageComposition: agesIn(year),
  };
  expect(assumptionsOf(study({ fleets: { g } }))).toEqual(["In truth, the fleet g stays closed."]);
});

test("a rhythm that fits in four years is given whole, and no lag at all suits the shortest model", () => {
  const odd = { indices: { i: { data: { year: YEARS.filter((year) => year % 2) } } } };
  expect(assumptionsOf(study(odd, { years: 8 }))).toEqual([expect.stringMatching(/2029(, | and )2031\.$/)]);
  const short = (lag) => () => checkLag({ lag, operatingModels: { a: { model: { years: [2001, 2002] } } } });
  expect(short(0)).not.toThrow();
  expect(short(1)).toThrow(/at most 0/);
});

test("a covariate that ends, but acts on nothing or has a process of its own, needs no word", () => {
  const latent = { t: { data: { year: YEARS, value: YEARS.map(Math.sin), sd: 0.1 } } };
  const two = { ...longer(2040), u: longer(2024).t };
  for (const covariates of [latent, two])
    expect(assumptionsOf(study({ covariates, ...onRecruits(0) }))).toBeUndefined();
});

test("what becomes of tags, discards and a walk of F is said", () => {
  const notes = (model) => assumptionsOf({ years: 3, operatingModels: { a: { model, values: [] } } }).join("\n");
  const tagged = (likelihood) =>
    modelWith({
      tags: {
        t: {
          likelihood,
          reporting: { north: 0.6, south: 0.4 },
          releases: [{ release: 1, region: "north", year: 2002, season: 1, age: 2, number: 100 }],
          recaptures: [{ release: 1, year: 2003, season: 1, fleet: "north", number: 5 }],
        },
      },
    });
  expect(notes(tagged("poisson"))).toMatch(/^In a, no more fish get the tags t.*$/);
  expect(notes(tagged("conditional-multinomial"))).toMatch(/^In a, the tags t give no more data.*$/);
  expect(notes(whiting())).toMatch(/the walk of F of \w+ ends in 2024/);
  const kept = {
    selectivity: { kept: { form: "scaled-logistic", value: [2, 1, 0.9] } },
    ...north({ retention: "kept" }),
  };
  expect(notes(modelWith(kept))).toMatch(/quotas and catches are landings/);
});
