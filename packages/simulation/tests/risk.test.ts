import { Prepared } from "@wham-ts/assessment";
import { resolveModel } from "@wham-ts/model";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";
import { filesOf, range, textOf } from "../../assessment/tests/examples.js";
import { scripted } from "../../runner/tests/scripted.js";
import { loadRiskStudy, riskAnalysis } from "../src/index.js";
import { riskTask } from "../src/risk-replicate.js";

const NAME = "rockfish/rockfish.yaml";
const studyOf = (operatingModels) =>
  loadRiskStudy(
    { format: 1, study: "growth-index", model: NAME, operatingModels },
    { model: () => resolveModel({ name: NAME, content: textOf(NAME) }, { files: filesOf(NAME) }) },
  );
const STRONG = { rho: 0.33, effects: { asymptoticLength: -0.3, rate: 0.3 } };

test("ignoring strong variation underestimates the growth rate, and the right model recovers the stock", async () => {
  const [none, exact] = (
    await riskAnalysis(studyOf({ strong: { ...STRONG, indices: ["none", "exact"] } }), { replicates: 1 })
  ).scenarios;
  const error = (name, scenario = exact) => scenario.errors[name].median;
  expect(error("stocks.rockfish.growth.rate", none)).toBeLessThan(-0.3);
  for (const name of ["stocks.rockfish.growth.rate", "stocks.rockfish.growth.rate.effects.index"])
    expect(Math.abs(error(name))).toBeLessThan(0.15);
  for (const name of ["msy", "unfishedSsb", "finalSsb"]) expect(Math.abs(error(name))).toBeLessThan(0.3);
  for (const errors of [exact.ssbErrors, exact.recruitmentErrors])
    expect(Math.abs(average(errors.slice(20, 50).map(({ median }) => Math.log1p(median))))).toBeLessThan(0.3);
  expect([exact.lostYield.median, exact.ssbErrors.at(-1).median]).toEqual([error("msy"), error("finalSsb")]);
  // A catch below the true MSY leaves more fish than that does.
  expect(Math.sign(exact.finalStatus.median - 1)).toBe(-Math.sign(error("msy")));
});

test("each kind of index is what it is said to be", () => {
  const study = studyOf({
    strong: { ...STRONG, rho: 0.6, indices: ["exact", "none", "short", "wrong", "noise", { mixed: 0.64 }] },
  });
  const given = [];
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(function () {
    given.push(this.model.covariates[0].observations.map(({ value }) => value));
    return { fit: { converged: false } };
  });
  const run = riskTask.prepare(study, {});
  for (const replicate of range(1, 4)) run({ operatingModel: "strong", replicate });
  vi.restoreAllMocks();
  const [exact, none, short, wrong, , mixed] = given;
  const history = study.model.years[1] - study.model.years[0] + 1;
  expectClose(
    none,
    exact.map(() => 0),
  );
  expectClose(
    short,
    exact.map((x, t) => (t < history - 20 ? 0 : x)),
  );
  expectClose(
    mixed,
    exact.map((x, t) => 0.8 * x + 0.6 * wrong[t]),
  );
  const all = (kind) => given.filter((_, k) => k % 6 === kind).flat();
  const lagged = (x) => average(x.slice(1).map((each, t) => each * x[t])) / variance(x);
  expectClose([variance(all(0)), lagged(all(0)), variance(all(4)), lagged(all(4))], [0.88, 0.6, 1, 0], 0.2);
});

test("a replicate counts only if all its assessments converged", async () => {
  const outcome = (x) => ({
    lostYield: x,
    finalStatus: 1,
    overfished: x > 1,
    errors: { msy: -x },
    ssbErrors: [],
    recruitmentErrors: [],
  });
  const runner = scripted(({ replicate }) => ({
    none: replicate === 3 ? null : outcome(replicate),
    exact: outcome(replicate),
  }));
  const { scenarios } = await riskAnalysis(studyOf({ strong: STRONG }), { replicates: 3, runner });
  const counted = { used: 2, overfished: 0.5, lostYield: { median: 1.5 }, errors: { msy: { medianAbsolute: 1.5 } } };
  expect(scenarios).toMatchObject([
    { ...counted, failedFits: 1 },
    { ...counted, failedFits: 0 },
  ]);
});

test("an assessment that finds the truth has no errors, and its catch leaves the stock where the true MSY does", () => {
  const study = studyOf({ strong: { ...STRONG, indices: ["exact"] } });
  const truths = Object.entries(study.operatingModels.strong.effects);
  const assessed = [];
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(function ({ start }) {
    assessed.push(this.model);
    return { model: this.model, values: new Map([...start, ...truths]), fit: { converged: true } };
  });
  const { exact } = riskTask.prepare(study, {})({ operatingModel: "strong", replicate: 1 });
  vi.restoreAllMocks();
  const errors = [
    exact.lostYield,
    exact.finalStatus - 1,
    ...Object.values(exact.errors),
    ...exact.ssbErrors,
    ...exact.recruitmentErrors,
  ];
  expectClose(
    errors,
    errors.map(() => 0),
    1e-6,
  );
  expect(Object.keys(exact.errors)).toEqual(expect.arrayContaining(truths.map(([path]) => path)));
  expect(assessed[0].stocks[0].recruitment.biasAdjustment).toMatchObject({ given: false });
});
