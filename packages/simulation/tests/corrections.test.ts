import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import {
  agesIn,
  beside,
  design,
  known,
  merged,
  recruiting,
  WARMING,
  WEIGHT,
  YEARS,
} from "../../assessment/tests/small-stock.js";
import { LOOP_CORRECTIONS, RISK_CORRECTIONS, SELF_TEST_CORRECTIONS } from "../src/corrections.js";

const modelOf = (change) => resolveModel(design(change));
const reasons = (corrections, ...given) =>
  corrections.filter(({ changes }) => changes(...given)).map(({ reason }) => reason);

function ofLoop(change, { assessed = "operating", lag = 0 } = {}) {
  const study = { lag, operatingModels: { a: { model: modelOf(change) } }, estimationModels: { b: assessed } };
  return reasons(LOOP_CORRECTIONS, study, { operatingModel: "a", estimationModel: "b" });
}

const PRIOR = { stocks: { s: { naturalMortality: { value: 0.2, prior: { sd: 0.1 } } } } };
const STEEPNESS = recruiting({ model: "beverton-holt", mean: null, steepness: 0.7 });
const BIENNIAL = { indices: { i: { data: { year: YEARS.filter((year) => year % 2) } } } };
const PERFECT = { assessed: "perfect" };
const LATENT = { covariates: { t: { data: { year: YEARS, value: WARMING, sd: 0.1 } } } };
const onRecruits = (effect, curve) => recruiting({ ...curve, effects: [{ covariate: "t", lag: 0, ...effect }] });
function closedIn(closed) {
  const year = YEARS.filter((each) => each !== closed);
  return { fleets: { f: { closed: [[closed, closed]], catch: { year }, ageComposition: agesIn(year) } } };
}
const LOOSER = modelOf({ indices: { i: { data: { cv: 0.5 } } } });

test.each([
  [{ fleets: { f: { catchMultiplier: 2 } } }, {}, /quotas/],
  [PRIOR, {}, /priors/],
  [BIENNIAL, {}, /not yearly/],
  [{ covariates: known() }, {}, /known covariates/],
  [STEEPNESS, { lag: 1 }, /looked at/],
  [{ stocks: { s: { weight: { model: "by-age", value: WEIGHT } } } }, {}, /looked at/],
  [{}, { assessed: LOOSER }, /own sds/],
  [{}, { assessed: modelOf({ fleets: { f: { ageComposition: { sampleSize: 20 } } } }) }, /own sds/],
  [{}, { assessed: modelOf({ fleets: { f: { catchMultiplier: 2 } } }) }, /quotas/],
  [{ ...LATENT, ...onRecruits({ degree: 2 }) }, { lag: 1 }, /looked at/],
  [{ ...LATENT, referencePoints: { covariates: { t: 1 } } }, {}, /given covariates/],
  [{ ...LATENT, ...onRecruits({ how: "masking" }, { model: "ricker", mean: null, steepness: 0.7 }) }, {}, /Ricker/],
  [closedIn(2021), PERFECT, /closed/],
  [
    {
      indices: {
        i: { catchability: { deviations: { year: "iid", treatment: "free", blocks: [{ years: [2020, 2024] }] } } },
      },
    },
    {},
    /blocks/,
  ],
])("a stored loop is run again for the one correction that changes it (%#)", (change, settings, reason) => {
  expect(ofLoop(change, settings)).toEqual([expect.stringMatching(reason)]);
});

test.each([
  [{}, {}],
  [STEEPNESS, {}],
  [{}, { lag: 1 }],
  [BIENNIAL, PERFECT],
  [closedIn(2019), PERFECT],
  [{ ...LATENT, ...onRecruits({ degree: 2 }) }, {}],
  [{ ...LATENT, ...onRecruits({}) }, { lag: 1 }],
  [{ indices: { i: { ageComposition: agesIn(YEARS.slice(0, 15)) } } }, {}],
])("and is kept if none does (%#)", (change, settings) => {
  expect(ofLoop(change, settings)).toEqual([]);
});

test("so it is with self-tests and risk analyses", () => {
  const truth = { model: modelOf({}) };
  expect([undefined, LOOSER].map((other) => reasons(SELF_TEST_CORRECTIONS, { truth, fitted: other }).length)).toEqual([
    0, 1,
  ]);
  const penalized = recruiting({ deviations: { sd: 0.4, treatment: "penalized" } });
  const survival = { stocks: { s: { survival: { deviations: { year: "iid", age: "iid" } } } } };
  const changes = [{}, penalized, merged({ ...penalized, biasCorrection: { process: true } }, survival), PRIOR];
  expect(changes.map((change) => reasons(RISK_CORRECTIONS, { model: modelOf(change) }).length)).toEqual([0, 0, 1, 1]);
});

test("an estimation model has a design of its own if it has another centre, or knows what the truth only observes", () => {
  const isRunAgain = (fitted) =>
    reasons(SELF_TEST_CORRECTIONS, { truth: { model: modelOf(LATENT) }, fitted: modelOf(fitted) }).length > 0;
  const centred = { covariates: { t: { ...LATENT.covariates.t, center: 2 } } };
  expect([LATENT, centred, { covariates: known() }].map(isRunAgain)).toEqual([false, true, true]);
});

test.each([
  [beside(STEEPNESS.stocks.s), { lag: 1 }, /looked at/],
  [beside({ weight: { model: "by-age", value: WEIGHT } }), {}, /looked at/],
  [{ selectivity: { f: { estimate: ["width"], prior: { sd: 0.2 } } } }, {}, /priors/],
  [
    { ...LATENT, ...beside(onRecruits({ how: "masking" }, { model: "ricker", mean: null, steepness: 0.7 }).stocks.s) },
    {},
    /Ricker/,
  ],
])("it is enough that one of several stocks or elements is changed (%#)", (change, settings, reason) => {
  expect(ofLoop(change, settings)).toEqual([expect.stringMatching(reason)]);
});

test("and a closure matters only if it was of every fleet", () => {
  expect(ofLoop({ fleets: { ...closedIn(2021).fleets, g: design().fleets.f } }, PERFECT)).toEqual([]);
});

test("a series that is not yearly in just one of the two models is enough", () => {
  expect(ofLoop({}, { assessed: modelOf(BIENNIAL) })).toContainEqual(expect.stringMatching(/not yearly/));
  expect(ofLoop(BIENNIAL, { assessed: modelOf({}) })).toContainEqual(expect.stringMatching(/not yearly/));
});
