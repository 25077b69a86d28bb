import { fitModel, loadModel, Prepared } from "@wham-ts/assessment";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { filesOf, fitOf, model, range, textOf } from "../../assessment/tests/examples.js";
import {
  loadRiskStudy,
  loadStudy,
  mse,
  riskAnalysis,
  selfTest,
  simulate,
  stochasticProjections,
  trueSeries,
} from "../src/index.js";

const study = (settings, models = {}) =>
  loadStudy(
    {
      format: 1,
      operatingModels: { base: { model: "loop" } },
      estimationModels: { perfect: "perfect" },
      harvestRules: { f40: { spr: 40 } },
      ...settings,
    },
    { model: (name) => models[name] ?? model(name) },
  );

test("a replicate follows from its seed and number alone", () => {
  const data = (seed, replicate) => simulate(fitOf("stock"), { seed, replicate }).model.indices[0].totals;
  expect(data(1, 2)).toEqual(data(1, 2));
  expect(data(1, 2)).not.toEqual(data(2, 1));
});

test("drawing only observations leaves the stock at its estimates", () => {
  const { population, model: drawn } = simulate(fitOf("stock"), { processes: false });
  expectClose(trueSeries(population).ssb, fitOf("stock").result.ssb.value);
  expect(drawn.covariates[0].observations).not.toEqual(fitOf("stock").model.covariates[0].observations);
});

test("two stocks with their own varying growth, movement and lengths are recovered", () => {
  const truths = { north: [0.25, 70], south: [0.35, 55] };
  const {
    stocks: { fish },
  } = model("growth").origin.settings;
  const stock = (name) => ({
    ...fish,
    growth: {
      ...fish.growth,
      rate: { value: truths[name][0], deviations: { year: "iid", sd: { value: 0.15 } } },
      asymptoticLength: { value: truths[name][1] },
      referenceLength: { value: 15 },
    },
    recruitment: { model: "mean", deviations: { year: "iid", sd: { value: 0.5 } } },
  });
  const samples = (prefix) => ({
    lengthComposition: { data: `${prefix}-at-length.csv` },
    ageComposition: { data: "fishery-at-age.csv" },
  });
  const byRegion = (make) => Object.fromEntries(Object.keys(truths).map((region) => [region, make(region)]));
  const truth = model("growth", {
    seasons: [1, 1],
    stocks: byRegion(stock),
    "stocks.north.movement": {
      moves: {
        out: { from: "north", to: "south", seasons: [1], value: 0.3, prior: { sd: 0.2 } },
        back: { from: "south", to: "north", seasons: [2], value: 0.5, estimate: false },
      },
      mustLeave: { south: [2] },
    },
    fleets: byRegion((region) => ({
      region,
      catch: "fishery-catch.csv",
      selectivity: "fishery",
      ...samples("fishery"),
    })),
    indices: byRegion((region) => ({
      region,
      data: "spring.csv",
      time: 0.25,
      selectivity: "spring",
      ...samples("spring"),
    })),
  });
  const { converged, parameters } = fitModel(simulate({ model: truth }).model).result;
  expect(converged).toBe(true);
  for (const [name, [rate, asymptoticLength]] of Object.entries(truths))
    for (const [key, value] of Object.entries({
      rate,
      asymptoticLength,
      referenceLength: 15,
      "rate.deviations.sd": 0.15,
    })) {
      const found = parameters[`stocks.${name}.growth.${key}`];
      expect(Math.abs(Math.log(found.value / value)), `${name} ${key}`).toBeLessThan(3 * found.logSe);
    }
});

test("an unconditional self-test recovers SSB, and its intervals cover", async () => {
  const { converged, series } = await selfTest(fitOf("basic"), { replicates: 40, conditional: false });
  expect(converged).toBeGreaterThan(37);
  expect(Math.abs(series.ssb.overall.median)).toBeLessThan(0.03);
  expect(series.ssb.overall.coverage).toBeGreaterThan(0.88);
  expect(series.ssb.overall.coverage).toBeLessThan(0.99);
});

test("a cross-test with too high an M overestimates SSB", async () => {
  const fitted = model("basic", { "stocks.groundfish.naturalMortality": 0.4 });
  expect((await selfTest(fitOf("basic"), { replicates: 2, fitted })).series.ssb.overall.median).toBeGreaterThan(0.15);
});

test("the futures of a projection start about its estimate, and spread", async () => {
  const { ssb } = (await stochasticProjections(fitOf("stock"), { replicates: 60 })).scenarios.f40;
  expectClose(ssb[0].median, fitOf("stock").result.projections.f40.ssb.value[0], 0.03);
  expect(ssb[4].p95 / ssb[4].p05).toBeGreaterThan(ssb[0].p95 / ssb[0].p05);
});

test("with perfect knowledge, F40% settles about SSB per recruit times the mean recruitment", async () => {
  const asked = model("loop", { referencePoints: {} });
  const { ssbPerRecruit } = new Prepared(asked).unfitted().result.referencePoints.spr.static.stocks.stock;
  const ssb = [];
  await mse(study({ years: 80, interval: 1, horizon: 1 }), {
    replicates: 8,
    onReplicate: (_, loop) => ssb.push(...loop.ssb.slice(-50)),
  });
  expectClose(average(ssb), ssbPerRecruit.value * Math.exp(10 + 0.6 ** 2 / 2), 0.08);
});

test("scenarios share their random numbers, and a constant catch is taken", async () => {
  const loops = {};
  const rules = { low: { catch: 1000 }, own: { function: "twice" } };
  const plugins = [{ harvestRules: { twice: () => 2000 } }];
  await mse(study({ years: 6, harvestRules: rules }), {
    replicates: 1,
    plugins,
    onReplicate: ({ harvestRule }, loop) => (loops[harvestRule] = loop),
  });
  expect(loops.low.recruitment).toEqual(loops.own.recruitment);
  expectClose(
    [loops.low.catch.slice(-6), loops.own.catch.slice(-6)],
    [1000, 2000].map((x) => range(1, 6).map(() => x)),
    1e-8,
  );
});

test("an assessment that fails keeps the last advice, and is counted", async () => {
  const confounded = model("loop", { "selectivity.survey": { form: "age-specific" } });
  const loops = [];
  const settings = { years: 4, interval: 2, estimationModels: { poor: { model: "confounded" } } };
  const { scenarios } = await mse(study(settings, { confounded }), {
    replicates: 1,
    onReplicate: (_, loop) => loops.push(loop),
  });
  expect(scenarios[0]).toMatchObject({ assessments: 2, failedAssessments: 2 });
  expect(loops[0].assessments[1].advice).toBe(loops[0].assessments[0].advice);
});

test("an operating model may have growth that the estimation model lacks", async () => {
  const weights = fitOf("growth").result.stocks.fish.weight[0];
  const byAge = model("growth", {
    lengths: undefined,
    "stocks.fish.growth": undefined,
    "stocks.fish.weight": weights,
    selectivity: { fishery: { value: [3, 1] }, spring: { value: [2, 1] } },
    "fleets.fishery.lengthComposition": undefined,
    "indices.spring": { data: "spring.csv", units: "biomass", time: 0.25, selectivity: "fishery" },
  });
  const file = {
    format: 1,
    years: 4,
    interval: 2,
    operatingModels: { growing: { fit: "growth" } },
    estimationModels: { byAge: { model: "byAge" } },
    harvestRules: { f40: { spr: 40 } },
  };
  const { scenarios, failures } = await mse(loadStudy(file, { fit: fitOf, model: () => byAge }), { replicates: 1 });
  expect(failures).toEqual({});
  expect(scenarios[0]).toMatchObject({ assessments: 2, failedAssessments: 0 });
});

test("in a tiny risk analysis, ignoring strong variation underestimates the growth rate", async () => {
  const name = "rockfish/rockfish.yaml";
  const operatingModels = {
    strong: { rho: 0.33, effects: { asymptoticLength: -0.3, rate: 0.3 }, indices: ["none", "exact"] },
  };
  const risk = loadRiskStudy(
    { format: 1, study: "growth-index", model: name, operatingModels },
    { model: () => loadModel({ name, content: textOf(name) }, { files: filesOf(name) }) },
  );
  const [none, exact] = (await riskAnalysis(risk, { replicates: 1 })).scenarios.map(
    ({ errors }) => errors["stocks.rockfish.growth.rate"].median,
  );
  expect(none).toBeLessThan(-0.3);
  expect(Math.abs(exact)).toBeLessThan(0.15);
});
