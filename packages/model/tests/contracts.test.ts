import { movementForms, selectivityForms, stockRecruitCurves } from "@wham-ts/dynamics";
import { growthCurves } from "@wham-ts/growth";
import { compositionLikelihoods } from "@wham-ts/likelihoods";
import { expect, test } from "vitest";
import { model } from "../../assessment/tests/examples.js";
import { formsOf } from "../src/index.js";

const NAMED = {
  growth: ["growth", { "stocks.fish.growth.model": "own" }],
  movement: ["regions", { "stocks.north.movement.form": "own" }],
  selectivity: ["basic", { "selectivity.trawl": { form: "own" } }],
  recruitment: ["basic", { "stocks.groundfish.recruitment": { model: "own" } }],
  likelihoods: ["basic", { "fleets.trawl.ageComposition.likelihood": "own" }],
};
const load = (kind, form, changes = {}) =>
  model(NAMED[kind][0], { ...NAMED[kind][1], ...changes }, { plugins: [{ [kind]: { own: form } }] });
const faultsOf = (...given) => {
  try {
    return load(...given) && [];
  } catch (error) {
    return error.faults.map(({ key, message }) => `${key}: ${message}`);
  }
};

const [sequential, logistic, bevertonHolt] = [
  movementForms.sequential,
  selectivityForms.logistic,
  stockRecruitCurves["beverton-holt"],
];
const [bertalanffy, multinomial] = [growthCurves["von-bertalanffy"], compositionLikelihoods.multinomial];

test("copies of the built-in forms keep the contracts", () => {
  const byAge = Object.values(selectivityForms).filter(({ over }) => over === "age");
  const all = {
    growth: growthCurves,
    movement: { sequential },
    selectivity: byAge,
    recruitment: stockRecruitCurves,
    likelihoods: compositionLikelihoods,
  };
  for (const [kind, forms] of Object.entries(all))
    for (const form of Object.values(forms))
      expect(faultsOf(kind, { ...form }).filter((fault) => fault.includes("plugin"))).toEqual([]);
  for (const form of [bevertonHolt, stockRecruitCurves.ricker])
    expect(faultsOf("recruitment", { ...form }, { "stocks.groundfish.recruitment.steepness": 0.6 })).toEqual([]);
});

const changed = (f) => (setting) => sequential.matrix(setting).map(f);

test.each([
  [
    "movement",
    { ...sequential, matrix: changed((row) => row.map((x) => 0.9 * x)) },
    /movement.form: is the plugin's own, which gives shares from \w+ in season \d that sum to 0.9/,
  ],
  ["movement", { ...sequential, matrix: changed((row) => row.slice(1)) }, /a matrix of 2 rows of 2/],
  ["movement", { ...sequential, matrix: changed(() => [1.5, -0.5]) }, /gives -0.5 for the move/],
  ["movement", { ...sequential, matrix: changed(() => [0.5, 0.5]) }, /against mustLeave/],
  [
    "movement",
    { ...sequential, matrix: ({ region }) => region.map(() => 1) },
    /throws an error at the starting values: Cannot read/,
  ],
  ["selectivity", { ...logistic, curve: () => [1, 1] }, /a list of 8 numbers, one for each age/],
  ["selectivity", { ...logistic, curve: ({ points }) => points.map((x) => Math.sqrt(x - 2)) }, /gives NaN at age 1/],
  ["selectivity", { ...logistic, parameters: () => ({ slope: { link: "logit" } }) }, /"slope" no valid link/],
  [
    "growth",
    { ...bertalanffy, grow: (length, years, p) => bertalanffy.grow(length, years, p) - length },
    /to 0 in no time/,
  ],
  ["recruitment", { ...bevertonHolt, equilibrium: (_phi, { alpha, beta }) => alpha / beta }, /or MSY would be wrong/],
  ["recruitment", { ...bevertonHolt, recruits: (ssb, { a }) => a * ssb }, /gives NaN recruits/],
  [
    "likelihoods",
    { ...multinomial, logDensity: ({ proportions }, expected) => proportions[0] * Math.log(expected[0]) },
    /Pass them through normalize/,
  ],
  ["likelihoods", { ...multinomial, draw: () => [1] }, /must draw a list of 8 amounts/],
])("a %s form that breaks its contract gets one message, which blames the plugin", (kind, form, message) => {
  expect(faultsOf(kind, form)).toEqual([expect.stringMatching(message)]);
});

test("a steepness that is not the curve's own is refused", () => {
  const form = { ...bevertonHolt, steepness: stockRecruitCurves.ricker.steepness };
  expect(faultsOf("recruitment", form, { "stocks.groundfish.recruitment.steepness": 0.6 })).toEqual([
    expect.stringMatching(/do not give that steepness/),
  ]);
});

test.each([
  ["movement", { ...sequential, timing: "seasonal" }, /needs a "timing"/],
  ["selectivity", { ...logistic, parameters: {} }, /as a function/],
  ["selectivity", { ...logistic, over: "size" }, /"age" or "length"/],
  ["growth", { ...bertalanffy, parameters: { rate: { link: "log" } } }, /asymptoticLength/],
  ["recruitment", { ...bevertonHolt, effects: { limiting: { gamma: 0 } } }, /"gamma", which is none of its parameters/],
  [
    "likelihoods",
    { ...multinomial, parameters: { sd: { link: "log", start: -1 } } },
    /starts its parameter "sd" at -1/,
  ],
])("a %s form that is wrongly declared is refused, though no model names it", (kind, form, message) => {
  expect(() => formsOf({ plugins: [{ [kind]: { own: form } }] })).toThrow(message);
});
