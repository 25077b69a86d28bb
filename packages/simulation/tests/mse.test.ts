import { Prepared } from "@wham-ts/assessment";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, model, range } from "../../assessment/tests/examples.js";
import { scripted } from "../../runner/tests/scripted.js";
import { loadStudy, mse } from "../src/index.js";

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

test("each scenario is summarized from its own replicates", async () => {
  const past = (x) => new Array(40).fill(x);
  const runner = scripted(({ harvestRule, replicate }) => {
    const k = harvestRule === "a" ? replicate : 10;
    return {
      ssb: [...past(100).with(38, 80), 40 * k, 60 * k],
      catch: [...past(5), 10 * k, 6 * k],
      fullF: [...past(9), 0.1 * k, 0.15 * k],
      recruitment: [...past(1), k, k],
      reference: { f: 0.25, ssb: 100 },
      assessments: [
        { year: first + 39, ssb: 80 + 8 * k, failed: false },
        { year: first + 40, failed: true },
      ],
    };
  });
  const [first] = model("loop").years;
  const settings = { years: 2, lag: 1, harvestRules: { a: { f: 0.1 }, b: { f: 0.2 } } };
  const [a, b] = (await mse(study(settings), { replicates: 2, runner })).scenarios;
  expect(a).toMatchObject({
    name: "a",
    years: [first, first + 41],
    firstFeedbackYear: first + 40,
    series: { catch: { length: 42 } },
    risk: { overfished: 1 / 4, overfishing: 1 / 4, everOverfished: 1 / 2 },
    assessments: 4,
    failedAssessments: 2,
    reference: { f: 0.25, ssb: 100 },
  });
  expectClose(Object.values(a.performance[1]), [2, 16, (15 + 8) / 32, 1, 1, 0.8, 0.2]);
  expectClose(
    [a, b].map(({ series }) => series.ssb.slice(39).map(({ median }) => median)),
    [100, 60, 90, 100, 400, 600],
  );
});

test("a scenario is named by what varies among them, or else by its rule", async () => {
  const names = async (settings) =>
    (
      await mse(study({ years: 1, ...settings }), {
        replicates: 1,
        runner: {
          run: async ({ items }, { onOutcome }) => items.forEach((_, k) => void onOutcome(k, { error: "lost" })),
        },
      })
    ).scenarios.map(({ name }) => name);
  const estimationModels = { perfect: "perfect", own: "operating" };
  expect(await names({})).toEqual(["f40"]);
  expect(await names({ estimationModels })).toEqual(["perfect", "own"]);
  expect(await names({ estimationModels, harvestRules: { a: { f: 0.1 }, b: { f: 0.2 } } })).toEqual([
    "perfect, a",
    "perfect, b",
    "own, a",
    "own, b",
  ]);
});

test("catches are called landings if any of the operating models discards", async () => {
  const discarding = model("loop", {
    "selectivity.kept": { form: "scaled-logistic", value: [2, 1, 0.9], estimate: false },
    [`fleets.${model("loop").fleets[0].name}.retention`]: "kept",
  });
  const operatingModels = { base: { model: "loop" }, other: { model: "discarding" } };
  const found = await Promise.all(
    [{}, { operatingModels }].map((more) => mse(study({ years: 1, ...more }, { discarding }), { replicates: 1 })),
  );
  expect(found.map(({ hasDiscards }) => hasDiscards)).toEqual([undefined, true]);
});
