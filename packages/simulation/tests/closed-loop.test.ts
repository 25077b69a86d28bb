import { resolveModel } from "@wham-ts/model";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { range, total } from "../../assessment/tests/examples.js";
import {
  agesIn,
  design,
  known,
  merged,
  recruiting,
  WARMING,
  WEIGHT,
  YEARS,
} from "../../assessment/tests/small-stock.js";
import { ruleOf } from "../src/closed-loop.js";
import { loadStudy, mse } from "../src/index.js";
import { OperatingModel } from "../src/operating.js";

/** The replicates of a study of one operating model, by default with perfect knowledge, and their summary. */
async function run(change, settings = {}, plugins = []) {
  const file = {
    format: 1,
    replicates: 1,
    years: 6,
    operatingModels: { truth: { model: "truth" } },
    estimationModels: { perfect: "perfect" },
    harvestRules: { f40: { spr: 40 } },
    ...settings,
  };
  const loops = [];
  const study = loadStudy(file, { model: () => resolveModel(design(change)) });
  const { scenarios, failures } = await mse(study, { plugins, onReplicate: (_, loop) => loops.push(loop) });
  return { loops, loop: loops[0], outcome: scenarios[0], failures };
}

/** Recruitment has no scatter, so whoever knows the past knows the future. */
const CERTAIN = recruiting({ deviations: { sd: 1e-8 } });
const AT_F = { harvestRules: { rule: { f: 0.2 } } };
const feedback = (series) => series.slice(YEARS.length);
const drawnTo2036 = (change) =>
  new OperatingModel({ model: resolveModel(design(change)) }, 2036, {
    seed: 1,
    replicate: 1,
    keepsHistory: false,
  }).draw(2036);

test.each([0, 1, 2])("with a lag of %i, advice that allows for the interim catches gives just its F", async (lag) => {
  const { loop } = await run(CERTAIN, { ...AT_F, lag });
  expectClose(feedback(loop.fullF), new Array(6).fill(0.2), 1e-6);
});

test("an assessment sees the stock as it was, a lag earlier, whatever its biology has done since", async () => {
  const weight = YEARS.map((_, k) => WEIGHT.map((w) => w * (1 - 0.08 * Math.max(0, k - 24))));
  const recruitment = {
    model: "beverton-holt",
    mean: null,
    steepness: { value: 0.5 },
    unfishedRecruitment: { value: 25000 },
  };
  const { loop, outcome } = await run({ stocks: { s: { weight, recruitment } } }, { lag: 2, years: 4 });
  expect(loop.assessments.map(({ year }) => year)).toEqual(range(2024, 2027));
  expectClose(
    loop.assessments.map(({ ssb }) => ssb),
    loop.ssb.slice(27, 31),
  );
  expectClose(outcome.performance[0].ssbError, 0);
});

test("advice is the mean catch of the horizon, and stands for the interval", async () => {
  const { loop } = await run(CERTAIN, { ...AT_F, interval: 2, horizon: 3 });
  const { loop: yearly } = await run(CERTAIN, AT_F);
  const [first, second, third] = feedback(loop.catch);
  expectClose([first, second], [1, 1].fill(average(feedback(yearly.catch).slice(0, 3))), 1e-6);
  expectClose(third, loop.assessments[1].advice);
  expect(loop.assessments.map(({ year }) => year)).toEqual([2024, 2026, 2028]);
});

test("implementation error has a mean of 1 and its CV, and is new each year", async () => {
  const settings = {
    harvestRules: { rule: { catch: 2000 } },
    implementationError: 0.5,
    years: 40,
    interval: 40,
    replicates: 25,
  };
  const { loops } = await run({}, settings);
  const logs = loops.map((loop) => feedback(loop.catch).map((taken) => Math.log(taken / 2000)));
  const expected = Math.log(1.25);
  expect(Math.abs(average(logs.flat()) + expected / 2)).toBeLessThan(3 * Math.sqrt(expected / 1000));
  expectClose(average(logs.map(variance)), expected, 0.15, 0);
});

test("a rule is told the last advice, and not what was taken of it", async () => {
  const plugins = [{ harvestRules: { rising: ({ lastAdvice, year }) => lastAdvice + year - 2000 } }];
  const { loop } = await run(
    {},
    { harvestRules: { rule: { function: "rising" } }, implementationError: 0.3, years: 3, lag: 1 },
    plugins,
  );
  expectClose(
    loop.assessments.map(({ advice }) => advice - loop.catch[29]),
    [25, 51, 78],
    1e-6,
  );
});

test("the measures are those of the years of feedback", async () => {
  const { loop, outcome } = await run({}, { harvestRules: { rule: { f: 0.8 } }, years: 8 });
  const [catches, ssb, f] = [loop.catch, loop.ssb, loop.fullF].map(feedback);
  const changes = catches.map((each, k) => Math.abs(each - loop.catch[29 + k]));
  const { meanCatch, catchVariability, ssbRatio, fRatio, lowestSsbRatio } = outcome.performance[0];
  expectClose(
    [
      meanCatch,
      catchVariability,
      ssbRatio * loop.reference.ssb,
      fRatio * loop.reference.f,
      lowestSsbRatio * loop.reference.ssb,
    ],
    [average(catches), total(changes) / total(catches), average(ssb), average(f), Math.min(...ssb)],
  );
  const overfished = ssb.filter((each) => each < loop.reference.ssb / 2).length / 8;
  expect(outcome.risk).toEqual({ overfished, overfishing: 1, everOverfished: 1 });
  expect(overfished).toBeGreaterThan(0);
});

test("a quota is reported catch, so under-reporting takes more than was advised", async () => {
  const { loop } = await run(
    { fleets: { f: { catchMultiplier: 1.5 } } },
    { harvestRules: { rule: { catch: 2000 } }, years: 2 },
  );
  expectClose(
    [feedback(loop.catch), feedback(loop.trueCatch)],
    [
      [2000, 2000],
      [3000, 3000],
    ],
  );
});

test("a survey of every third year keeps its rhythm", () => {
  const year = YEARS.filter((each) => each % 3 === 0);
  const { totals, ageComposition } = drawnTo2036({ indices: { i: { data: { year }, ageComposition: agesIn(year) } } })
    .model.indices[0];
  for (const observations of [totals, ageComposition.observations])
    expect(observations.map((each) => each.year).slice(year.length)).toEqual([2025, 2028, 2031, 2034]);
});

test("a prior is what an assessor believes, so the truth is the file's value", () => {
  const { population } = drawnTo2036({ stocks: { s: { naturalMortality: { value: 0.25, prior: { sd: 0.5 } } } } });
  expectClose(population.conditions.at(-1).stocks[0].mortality[0], new Array(6).fill(0.25));
});

test("a known covariate that ends with the history keeps its last value", async () => {
  const effects = [{ covariate: "t", value: 0.5, estimate: false }];
  const { loop } = await run(merged(CERTAIN, { covariates: known(), ...recruiting({ effects }) }), { years: 3 });
  expectClose(feedback(loop.recruitment), new Array(3).fill(20000 * Math.exp(0.5 * WARMING.at(-1))), 1e-6);
});

test("a fleet that has closed for good stays closed, and has no more data", () => {
  const open = range(1995, 2012);
  const g = {
    catch: { year: open, value: 1, cv: 0.05 },
    selectivity: "f",
    closed: [[2013, 2024]],
    fishingMortality: { value: 0.1 },
  };
  const { totals, fishingMortality } = drawnTo2036({ fleets: { g } }).model.fleets[1];
  expect(totals.map(({ year }) => year)).toEqual(open);
  expect(fishingMortality.elements.slice(open.length).map(({ value }) => value)).toEqual(new Array(24).fill(0));
});

const byOwnRule = (rule) =>
  run({}, { harvestRules: { rule: { function: "own" } }, years: 2 }, [{ harvestRules: { own: rule } }]);

test("a reference point that does not exist is a failed assessment, which keeps the last catch", async () => {
  const { loop } = await byOwnRule(() => {
    throw new RangeError("There is none.");
  });
  expect(loop.assessments.map(({ failed }) => failed)).toEqual([true, true]);
  expectClose(feedback(loop.catch), [loop.catch[29], loop.catch[29]], 1e-8);
});

test("a rule may close the fishery, but what is no catch at all ends the replicate, and is named", async () => {
  expect((await byOwnRule(() => 0)).loop.assessments[0]).toMatchObject({ advice: 0, failed: false });
  for (const amount of [-1, Number.NaN, Infinity])
    expect(Object.keys((await byOwnRule(() => amount)).failures)).toEqual([
      expect.stringContaining(`gave ${amount}, which is not a catch`),
    ]);
});

test("the last interval ends with the feedback, and an assessment reports the stock of its own year", async () => {
  const { loop } = await run({}, { harvestRules: { rule: { catch: 2000 } }, years: 5, interval: 3 });
  expectClose(feedback(loop.catch), new Array(5).fill(2000), 1e-8);
  const [, { year, fbar, recruitment }] = loop.assessments;
  expectClose([year, fbar, recruitment], [2027, loop.fbar[32], loop.recruitment[32]]);
});

test("each setting of a rule is passed on", () => {
  const seen = {
    ssb: 50,
    lastAdvice: 100,
    sprPoint: (percent) => ({ f: 12 / percent, ssb: 100 }),
    catchAt: (f) => 1000 * f,
  };
  const rules = [
    { spr: 40 },
    { spr: 30, share: 0.5 },
    { spr: 40, share: 0.5, hockeyStick: { limit: 0.25, trigger: 0.75 } },
    { f: 0.07 },
    { catch: 33 },
    { spr: 40, maxChange: 0.2 },
  ];
  expectClose(
    rules.map((settings) => ruleOf(settings, {})(seen)),
    [300, 200, 75, 70, 33, 120],
  );
  expect(() => ruleOf({ function: "toString" }, { plugins: [{}] })).toThrow(/which no plugin exports/);
});
