import { expect, test } from "vitest";
import { comparableGroups } from "../src/index.js";
import { heat, model, survey } from "./tiny-model.js";

const groupsOf = (...changes) => comparableGroups(changes.map((each, k) => ({ name: `m${k}`, model: model(each) })));
const ages = (likelihood, sampleSize = 10, first = 2) => ({
  indices: { survey: { ageComposition: { data: new Array(5).fill([first, 5, 8 - first]), sampleSize, likelihood } } },
});
const blind = { selectivity: { all: { form: "age-specific", value: [0, 0.5, 1], estimate: false } } };
const prior = (sd, treatment = "penalized") => ({
  stocks: { cod: { naturalMortality: { value: 0.4, prior: { sd, treatment } } } },
});
const varying = (more) => ({
  ...survey,
  catchability: { deviations: { year: "iid", sd: 0.1, treatment: "penalized", ...more } },
});
const indices = (own) => ({ indices: { survey: null, ...own } });
const start = (kind) => ({
  stocks: { cod: { initialNumbers: { model: kind }, survival: { deviations: { year: "iid", age: "iid" } } } },
});

test.each([
  ["another sd of a total", {}, { indices: { survey: { data: { cv: 0.5 } } } }],
  ["a centred covariate", { covariates: { heat } }, { covariates: { heat: { ...heat, center: true } } }],
  ["two likelihoods of counts", ages("multinomial"), ages("dir-mult")],
  ["proportions with other sample sizes", ages("dirichlet-miss0"), ages("dirichlet-miss0", 50)],
  ["integrated priors", prior(0.1, "integrated"), prior(0.2, "integrated")],
  ["a penalty that is only renamed", indices({ a: varying() }), indices({ b: varying() })],
])("AIC compares models with %s", (_, one, other) => {
  expect(groupsOf(one, other)).toEqual([{ name: "A", members: [0, 1] }]);
});

test.each([
  [ages("multinomial"), ages("multinomial", 50), /observations of indices.survey.ageComposition, and .* same data\.$/],
  [ages("multinomial"), ages("multinomial", 10, 3), /observations of indices.survey.ageComposition/],
  [ages("multinomial"), { ...ages("multinomial"), ...blind }, /observations of indices.survey.ageComposition/],
  [ages("multinomial"), ages("dirichlet-miss0"), /^m0 and m1 fit indices.survey.ageComposition as .* not on one scale/],
  [{}, { covariates: { heat } }, /covariates.heat.*keep the covariate's data/],
  [prior(0.1), prior(0.2), /penalty on stocks.cod.naturalMortality/],
  [indices({ a: varying() }), indices({ a: varying({ sd: 0.2 }) }), /penalty on indices.a.catchability.deviations/],
  [start("equilibrium"), start("diffuse"), /whether stocks.cod.initialNumbers has first states with no density/],
])("and says why it cannot compare others (%#)", (one, other, reason) => {
  expect(groupsOf(one, other)).toEqual([
    { name: "A", members: [0] },
    { name: "B", members: [1], reason: expect.stringMatching(reason) },
  ]);
});

test("the groups after Z are AA, AB and so on", () => {
  const names = groupsOf(...Array.from({ length: 28 }, (_, k) => prior(0.1 + k / 100))).map(({ name }) => name);
  expect(names.slice(24)).toEqual(["Y", "Z", "AA", "AB"]);
});

const BLIND_AT_LAST = {
  selectivity: { blind: blind.selectivity.all },
  indices: {
    survey: {
      selectivity: [
        { years: [2001, 2004], use: "all" },
        { years: [2005, 2005], use: "blind" },
      ],
      ageComposition: { data: new Array(5).fill([2, 5, 3]), sampleSize: 10 },
    },
  },
};

test("an age takes part or not by the selectivity of its own year", () => {
  const one = model(BLIND_AT_LAST);
  const changed = (y) => {
    const index = one.indices[0];
    const observations = index.ageComposition.observations.map((each, k) =>
      k === y ? { ...each, amounts: each.amounts.with(0, 0.9) } : each,
    );
    return {
      ...one,
      indices: one.indices.with(0, { ...index, ageComposition: { ...index.ageComposition, observations } }),
    };
  };
  const count = (y) => comparableGroups([one, changed(y)].map((each) => ({ name: "m", model: each }))).length;
  expect([0, 3, 4].map(count)).toEqual([2, 2, 1]);
});

test("REML fits compare only with one another, and only with the same effects integrated out", () => {
  const reasonOf = (a, b, change) =>
    comparableGroups([
      { name: "a", model: { ...model(), reml: a && { integrated: a } } },
      { name: "b", model: { ...model(change), reml: b && { integrated: b } } },
    ])[1]?.reason;
  expect(reasonOf(["q", "m"], ["m", "q"])).toBeUndefined();
  expect(reasonOf(["q"], undefined)).toMatch(/^a was fitted by REML and b was not/);
  expect(reasonOf(undefined, ["q"])).toMatch(/^b was fitted by REML and a was not/);
  expect(reasonOf(["q"], ["q", "m"])).toMatch(/only one of them integrates out m\./);
  expect(reasonOf(["q", "m"], ["q"])).toMatch(/only one of them integrates out m\./);
  const falling = { selectivity: { all: { form: "decreasing-logistic", value: [1.5, 0.5] } } };
  expect(reasonOf(["q"], ["q"], falling)).toMatch(/differ in a curve/);
});

test("a penalty that one of two alike sources has twice, and a penalty's blocks, tell models apart", () => {
  expect(groupsOf(indices({ a: varying(), b: survey }), indices({ a: varying(), b: varying() }))).toHaveLength(2);
  const from = (year) => indices({ a: varying({ blocks: [{ years: [year, 2005] }] }) });
  expect(groupsOf(from(2003), from(2004), from(2003)).map(({ members }) => members)).toEqual([[0, 2], [1]]);
});
