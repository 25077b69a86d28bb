import { Prepared } from "@wham-ts/assessment";
import { Random } from "@wham-ts/laplace";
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
  const [given, spans] = [[], []];
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(function () {
    const { years, observations } = this.model.covariates[0];
    given.push(observations.map(({ value }) => value));
    spans.push([...years, observations[0].year, observations.at(-1).year]);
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
  // The first year defines the base growth, and the rest is an AR1 series about its own mean.
  const random = new Random(study.seed).stream(1).stream("index");
  const drawn = [Math.sqrt(0.88) * random.normal()];
  while (drawn.length < history + study.years) drawn.push(0.6 * drawn.at(-1) + 0.8 * Math.sqrt(0.88) * random.normal());
  expectClose(exact, drawn.map((x) => x - average(drawn)).with(0, 0));
  const [first, last] = study.model.years;
  expect(spans[0]).toEqual([first, last + study.years, first, last + study.years]);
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

/** The outcome of an assessment that finds the truth, but for these shifts on the link scale. */
function mistaken(shifts, change = (model) => model) {
  const study = studyOf({ strong: { ...STRONG, indices: ["exact"] } });
  const assessed = [];
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(function ({ start }) {
    assessed.push(this.model);
    const truths = [...start, ...Object.entries(study.operatingModels.strong.effects)];
    const shift = (key) => Object.entries(shifts).find(([part]) => key.includes(part))?.[1] ?? 0;
    return {
      model: this.model,
      values: new Map(truths.map(([key, x]) => [key, x + shift(key)])),
      fit: { converged: true },
    };
  });
  const { exact } = riskTask.prepare(
    { ...study, model: change(study.model) },
    {},
  )({ operatingModel: "strong", replicate: 1 });
  vi.restoreAllMocks();
  return { ...exact, model: assessed[0] };
}

test("an assessment that has the stock at so many times its size has that error in all, and its catch shows it", () => {
  const [low, high] = [0.25, 3].map((times) => mistaken({ "initialNumbers.recruitment": Math.log(times) }));
  for (const [{ errors, lostYield }, expected] of [
    [low, -0.75],
    [high, 2],
  ])
    expectClose(
      [errors.msy, lostYield, errors.unfishedSsb, errors["stocks.rockfish.recruitment.unfishedRecruitment"]],
      new Array(4).fill(expected),
      1e-6,
    );
  expect([low.overfished, low.finalStatus > 1.2, high.overfished, high.finalStatus < 0.5]).toEqual([
    false,
    true,
    true,
    true,
  ]);
});

test("an effect's error is a plain difference", () => {
  expectClose(mistaken({ "rate.effects": 0.05 }).errors["stocks.rockfish.growth.rate.effects.index"], 0.05);
});

test("only penalized deviations under the lognormal correction get their shares of it", () => {
  const adjustment = (change) => mistaken({}, change).model.stocks[0].recruitment.biasAdjustment;
  const integrated = (model) => {
    const [stock] = model.stocks;
    const deviations = { ...stock.recruitment.deviations, treatment: "integrated" };
    return { ...model, stocks: [{ ...stock, recruitment: { ...stock.recruitment, deviations } }] };
  };
  const uncorrected = (model) => ({ ...model, biasCorrection: { ...model.biasCorrection, process: false } });
  expect([adjustment(integrated), adjustment(uncorrected)]).toEqual([undefined, undefined]);
});

test("shares of the correction that the model gives are kept", () => {
  const biasAdjustment = { shares: [0.5], given: true };
  const own = (model) => ({
    ...model,
    stocks: model.stocks.map((stock) => ({ ...stock, recruitment: { ...stock.recruitment, biasAdjustment } })),
  });
  expect(mistaken({}, own).model.stocks[0].recruitment.biasAdjustment).toEqual(biasAdjustment);
});
