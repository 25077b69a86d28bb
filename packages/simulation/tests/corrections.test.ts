import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { design, known, recruiting, WEIGHT, YEARS } from "../../assessment/tests/small-stock.js";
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
const LOOSER = modelOf({ indices: { i: { data: { cv: 0.5 } } } });

test.each([
  [{ fleets: { f: { catchMultiplier: 2 } } }, {}, /quotas/],
  [PRIOR, {}, /priors/],
  [BIENNIAL, {}, /not yearly/],
  [{ covariates: known() }, {}, /known covariates/],
  [STEEPNESS, { lag: 1 }, /looked at/],
  [{ stocks: { s: { weight: { model: "by-age", value: WEIGHT } } } }, {}, /looked at/],
  [{}, { assessed: LOOSER }, /own sds/],
])("a stored loop is run again for the one correction that changes it (%#)", (change, settings, reason) => {
  expect(ofLoop(change, settings)).toEqual([expect.stringMatching(reason)]);
});

test.each([
  [{}, {}],
  [STEEPNESS, {}],
  [{}, { lag: 1 }],
  [BIENNIAL, { assessed: "perfect" }],
])("and is kept if none does (%#)", (change, settings) => {
  expect(ofLoop(change, settings)).toEqual([]);
});

test("so it is with self-tests and risk analyses", () => {
  const truth = { model: modelOf({}) };
  expect([undefined, LOOSER].map((other) => reasons(SELF_TEST_CORRECTIONS, { truth, fitted: other }).length)).toEqual([
    0, 1,
  ]);
  const penalized = recruiting({ deviations: { sd: 0.4, treatment: "penalized" } });
  const changes = [{}, penalized, { ...penalized, biasCorrection: { process: true } }, PRIOR];
  expect(changes.map((change) => reasons(RISK_CORRECTIONS, { model: modelOf(change) }).length)).toEqual([0, 0, 1, 1]);
});
