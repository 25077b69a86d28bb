// Each term of the likelihood at scattered values, against the formulas written out in plain numbers.

import { keyOf, Random } from "@wham-ts/laplace";
import { describe, expect, test } from "vitest";
import { fromTriangle, mvn, productBetween, square } from "../../../likelihoods/tests/dense.js";
import { fitModel, Prepared } from "../../src/index.js";
import { fitted, model, range, rowsOf, total } from "../examples.js";
import { north, RESIDENT, rows, run } from "../two-regions.js";
import { whiting, whitingFit } from "../whiting.js";

const YEARS = range(2007, 2024);
const M = [0.5, 0.35, 0.25, 0.2, 0.2, 0.2, 0.2];
const MATURE_WEIGHT = [0, 0.3 * 0.16, 0.8 * 0.29, 0.43, 0.56, 0.67, 0.8];
const CATCH_WEIGHT = [0.1, 0.21, 0.33, 0.46, 0.58, 0.69, 0.82];
const tableOf = (file) =>
  Object.fromEntries(
    rowsOf("whiting/model.yaml", file)
      .filter(([year]) => year >= 2007)
      .map(([year, ...row]) => [year, row]),
  );

/** With the states near the fit's, and all else as the file has it. */
function scattered(changes) {
  const random = new Random(1);
  const states = whitingFit().fit.random.map(({ key }) => [key, whitingFit().values.get(key) + 0.1 * random.normal()]);
  const { result } = new Prepared(whiting(changes)).unfitted(new Map(states));
  const [N, F] = [result.stocks.whiting.numbersAtAge.whiting, result.fleets.trawl.fishingMortalityAtAge];
  const aliveAt = (y, time) => N[y].map((n, a) => n * Math.exp(-(M[a] + F[y][a]) * time));
  const caught = (y) => N[y].map((n, a) => ((n * F[y][a]) / (M[a] + F[y][a])) * (1 - Math.exp(-M[a] - F[y][a])));
  return { result, N, F, aliveAt, caught, terms: result.likelihood };
}

function densityOf(table, predict, sd, between = (a, b) => Number(a === b), shift = () => 0) {
  return total(
    Object.entries(table).map(([year, row]) => {
      const mu = predict(year - 2007);
      const seen = [...row.keys()].filter((k) => row[k] > 0);
      const s = (k) => sd(Number(year), k, mu[k]);
      return mvn(
        seen.map((k) => Math.log(row[k] / mu[k]) + shift(s(k))),
        square(seen, (a, b) => s(a) * s(b) * between(a, b)),
      );
    }),
  );
}

describe("a walk of F", () => {
  const sds = [0.3, 0.2, 0.2, 0.1, 0.15, 0.25];
  test.each([
    ["iid", undefined, (k, l) => Number(k === l), 1],
    ["ar1", 0.7, (k, l) => 0.7 ** Math.abs(k - l), 1 / Math.sqrt(1 - 0.49)],
    ["exchangeable", 0.6, (k, l) => (k === l ? 1 : 0.6), 1],
    ["exchangeable", -0.15, (k, l) => (k === l ? 1 : -0.15), 1],
  ])("has multivariate normal steps, which are %s (%s) in the order of the list", (age, rho, between, widening) => {
    const order = [2, 1, 3, 4, 5, 6];
    const { F, terms, result } = scattered({
      "fleets.trawl.fishingMortality": {
        model: "random-walk",
        ages: [2, 1, 3, 4, 5, [7, 6]],
        deviations: { age, sd: sds, rho: rho && { age: rho } },
      },
    });
    const covariance = square([...sds.keys()], (k, l) => sds[k] * sds[l] * widening ** 2 * between(k, l));
    const steps = F.slice(1).map((row, y) => order.map((each) => Math.log(row[each - 1] / F[y][each - 1])));
    expect(terms["fleets.trawl.fishingMortality"]).toBeCloseTo(total(steps.map((row) => mvn(row, covariance))), 7);
    expect(result.fleets.trawl.stepSd.value[0]).toBeCloseTo(0.3 * widening, 12);
    expect(F[3][6]).toBe(F[3][5]);
  });

  test("does not carry its effects on, and goes on unseen through a closed year", () => {
    const plain = scattered({});
    const { F, terms, result } = scattered({
      covariates: {
        effort: {
          process: "known",
          data: { year: range(2006, 2024), value: range(2006, 2024).map((year) => Number(year === 2010)) },
        },
      },
      "fleets.trawl.fishingMortality.effects": [{ covariate: "effort", ages: [2], value: 0.5, estimate: false }],
      "fleets.trawl.closed": [[2015, 2015]],
      "fleets.trawl.numbersAtAge.data": { ...tableOf("catch.csv"), 2015: new Array(7).fill(null) },
    });
    expect(F[3][1] / plain.F[3][1]).toBeCloseTo(Math.exp(0.5), 12);
    expect([F[3][0], F[4], F[8]]).toEqual([plain.F[3][0], plain.F[4], new Array(7).fill(0)]);
    expect(terms["fleets.trawl.fishingMortality"]).toBe(plain.terms["fleets.trawl.fishingMortality"]);
    expect(result.fleets.trawl.selectivity.map((row) => Math.max(...row))).toEqual(YEARS.map(() => 1));
  });
});

describe("numbers at age", () => {
  const spring = { ...tableOf("spring.csv"), 2010: [500, null, 0, 300, 200], 2011: [null, -1, null, null, null] };
  const q = [0.004, 0.008, 0.01, 0.012, 0.013];
  const index = (numbersAtAge, more = {}) => ({
    "indices.spring": {
      time: 0.125,
      ages: [1, 2, 3, 4, 5],
      catchability: q,
      numbersAtAge: { data: spring, ...numbersAtAge },
      ...more,
    },
  });
  const lower = [0.5, -0.3, 0.8, 0.1, 0.2, 0.9, -0.4, 0, 0.3, 0.6];

  test.each([
    [{ correlation: "ar1", rho: [0.2, 0.5, 0.7, 0.9] }, productBetween([0.2, 0.5, 0.7, 0.9])],
    [{ correlation: "unstructured", cholesky: lower }, fromTriangle(5, lower)],
  ])("drop the rows and columns of unobserved ages from %j", (errors, between) => {
    const sd = [0.5, 0.4, 0.3, 0.3, 0.35];
    const { terms, aliveAt, result } = scattered(index({ sd, ...errors }));
    const expected = densityOf(
      spring,
      (y) => q.map((each, a) => each * aliveAt(y, 0.125)[a]),
      (_, k) => sd[k],
      between,
    );
    expect(terms["indices.spring.numbersAtAge"]).toBeCloseTo(expected, 7);
    expect(result.indices.spring.ageCorrelation[3][1]).toBeCloseTo(between(1, 3), 12);
  });

  test("take the first sd that applies, scaled, with a plus group, a power and the bias correction", () => {
    const power = [1, 1, 0.9, 0.9, 1.1];
    const errors = {
      sd: 0.3,
      plusGroup: true,
      knownSd: { 2008: [0.9, null, null, null, null] },
      sdFactor: { 2008: [5, 2, null, null, null] },
      extraSd: { odd: { years: [2008, 2009], ages: [1, 2, 3], value: 3 } },
    };
    const { terms, aliveAt } = scattered({
      ...index(errors, { power, sdScale: 1.2 }),
      biasCorrection: { observation: true },
    });
    const predict = (y) =>
      [...aliveAt(y, 0.125).slice(0, 4), total(aliveAt(y, 0.125).slice(4))].map((n, k) => q[k] * n ** power[k]);
    const sd = (year, k) => 1.2 * ({ 2008: [0.9, 0.6, 0.9], 2009: [0.9, 0.9, 0.9] }[year]?.[k] ?? 0.3);
    expect(terms["indices.spring.numbersAtAge"]).toBeCloseTo(
      densityOf(spring, predict, sd, undefined, (s) => s ** 2 / 2),
      7,
    );
  });

  test("with a variance link have a random effect for each gap, whose error stands among the others", () => {
    const { terms, aliveAt, result } = scattered(
      index({ sd: 0.4, correlation: "ar1", rho: 0.5, variance: { ages: [2, 3, 4, 5], dispersion: 3, power: 1.5 } }),
    );
    const predict = (y) => q.map((each, a) => each * aliveAt(y, 0.125)[a]);
    const filled = Object.fromEntries(
      Object.entries(spring).map(([year, row]) => [year, row.map((x, k) => (x > 0 ? x : predict(year - 2007)[k]))]),
    );
    const sd = (_, k, mu) => (k === 0 ? 0.4 : Math.sqrt(Math.log(1 + 3 * mu ** -0.5)));
    expect(terms["indices.spring.numbersAtAge"]).toBeCloseTo(
      densityOf(filled, predict, sd, (a, b) => 0.5 ** Math.abs(a - b)),
      7,
    );
    expect(result.randomEffects).toBe(18 * (7 + 6) + 7);
  });

  test("of a fleet are its catch over the multiplier, and its landings are of the true catch", () => {
    const { terms, caught, result } = scattered({
      "fleets.trawl.catchMultiplier": 1.25,
      "fleets.trawl.landings": { share: 0.5, weight: 2 },
    });
    expect(terms["fleets.trawl.numbersAtAge"]).toBeCloseTo(
      densityOf(
        tableOf("catch.csv"),
        (y) => caught(y).map((n) => n / 1.25),
        () => 0.7,
      ),
      7,
    );
    const { catch: weighed, landings, predictedCatch } = result.fleets.trawl;
    expect(weighed.value[4]).toBeCloseTo(total(caught(4).map((n, a) => n * CATCH_WEIGHT[a])), 6);
    expect(predictedCatch[4] * 1.25).toBeCloseTo(weighed.value[4], 6);
    expect(landings.value[4]).toBeCloseTo(total(caught(4)), 6);
  });
});

test.each([
  [{ measures: "ssb" }, ({ aliveAt }) => total(aliveAt(5, 0.25).map((n, a) => n * MATURE_WEIGHT[a]))],
  [{ measures: "stock", time: 0.7, ages: [2, 3] }, ({ aliveAt }) => total(aliveAt(5, 0.7).slice(1, 3))],
  [{ measures: "stock", units: "biomass", weight: 2 }, ({ aliveAt }) => 2 * total(aliveAt(5, 0.5))],
  [
    { measures: "exploitable-biomass", time: 0.4 },
    ({ aliveAt, F }) => total(aliveAt(5, 0.4).map((n, a) => n * F[5][a] * CATCH_WEIGHT[a])) / total(F[5]),
  ],
])("an index with %j follows that, raised to its power", (keys, measure) => {
  const found = scattered({ "indices.eggs": { data: "eggs.csv", catchability: 2, power: 0.8, ...keys } });
  expect(found.result.indices.eggs.predictedIndex[5] / (2 * measure(found) ** 0.8)).toBeCloseTo(1, 12);
});

test("mortality before spawning takes its shares of F and of all other mortality", () => {
  const fishing = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6];
  const { N, F, result } = scattered({
    "stocks.whiting.spawningTime": undefined,
    "stocks.whiting.beforeSpawning": { fishing, naturalMortality: 0.35 },
    extraMortality: { whiting: 0.1 },
  });
  const expected = total(
    N[2].map((n, a) => n * Math.exp(-fishing[a] * F[2][a] - 0.35 * (M[a] + 0.1)) * MATURE_WEIGHT[a]),
  );
  expect(result.ssb.value[2]).toBeCloseTo(expected, 6);
  expect(total(result.stocks.whiting.ssbAtAge[2])).toBeCloseTo(expected, 6);
});

test("scanned tags are negative binomial about their share of the year class at release", () => {
  const data = [
    [2010, 3, 1000, 2012, 200, 2],
    [2010, 3, 900, 2012, 100, 0],
    [2011, 9, 500, 2012, 30, 1],
  ];
  const { N, terms } = scattered({ scannedTags: { steel: { data, survival: 0.4, dispersion: 0.5 } } });
  const expected = data.map(([year, age, released, , scanned, x]) => {
    const size = (0.4 * released * scanned) / N[year - 2007][Math.min(age, 7) - 1] / 0.5;
    return -Math.log([1, size, (size * (size + 1)) / 2][x] * (2 / 3) ** size * (1 / 3) ** x);
  });
  expect(terms["scannedTags.steel"]).toBeCloseTo(total(expected), 9);
});

describe("recruitment", () => {
  test("under a hockey stick falls in proportion below the breakpoint", () => {
    const { result } = scattered({
      "stocks.whiting.recruitment": { model: "hockey-stick", plateau: 2e5, breakpoint: 5e4 },
    });
    const ssb = result.ssb.value.slice(0, -1);
    expect(new Set(ssb.map((each) => each < 5e4)).size).toBe(2);
    for (const [y, each] of ssb.entries())
      expect(result.stocks.whiting.expectedRecruitment.value[y + 1]).toBeCloseTo(2e5 * Math.min(1, each / 5e4), 6);
  });

  test("with breaks changes its mean after the last year of a period", () => {
    const { result } = scattered({
      "stocks.whiting.recruitment": { model: "mean", breaks: [2010, 2011], mean: [1e5, 2e5, 3e5] },
    });
    expect(result.stocks.whiting.expectedRecruitment.value.slice(2, 7)).toEqual([1e5, 1e5, 2e5, 3e5, 3e5]);
  });

  test("may still be a plugin's hockey stick", () => {
    const own = { parameters: { level: { link: "log", start: 1234 } }, recruits: (_ssb, { level }) => level };
    const options = { plugins: [{ recruitment: { "hockey-stick": own } }] };
    const plugged = whiting({ "stocks.whiting.recruitment": { model: "hockey-stick", level: 2e5 } }, options);
    expect(fitModel(plugged, options).result.stocks.whiting.expectedRecruitment.value[3]).toBe(2e5);
    expect(() => fitModel(plugged)).toThrow(/Load the plugin/);
  });
});

test("a yearly F with deviations borrows from its neighbours in a year without data", () => {
  const rows = rowsOf("basic", "gillnet-catch.csv").filter(([year]) => year !== 2005);
  const gap = {
    "fleets.gillnet.catch": { year: rows.map(([year]) => year), value: rows.map((row) => row[1]), cv: 0.05 },
  };
  const deviations = { "fleets.gillnet.fishingMortality": { deviations: { year: "random-walk" } } };
  const { result, values } = fitted("basic", { ...gap, ...deviations });
  const { value: F, logSe } = result.fleets.gillnet.fishingMortality;
  expect(result.converged).toBe(true);
  expect(Math.abs(Math.log(F[20] / Math.sqrt(F[19] * F[21])))).toBeLessThan(0.1);
  expect(logSe[20]).toBeLessThan(0.3);
  const deviation = values.get(keyOf({ name: "fleets.gillnet.fishingMortality.deviations", at: { year: 2005 } }));
  expect(F[20]).toBeCloseTo(result.parameters["fleets.gillnet.fishingMortality"].value * Math.exp(deviation), 10);
  expect(model("basic", gap).warnings[0].message).toMatch(/borrow from their neighbours/);
  expect(model("basic", { ...gap, ...deviations }).warnings).toEqual([]);
});

test("fish at an age where none can be are named as why a fit cannot begin", () => {
  const changes = {
    selectivity: { old: { form: "age-specific", value: [0, 1, 1, 1, 1, 1, 1], estimate: false } },
    "indices.spring.selectivity": "old",
  };
  expect(() => fitModel(whiting(changes))).toThrow(/In 2007 fish were seen at age 1, where the model predicts none/);
});

test("the ages that a fleet's walk leaves out are still seen by an index without a selectivity", () => {
  const fishingMortality = { model: "random-walk", ages: [2, [3, 4]], value: 0.2 };
  const { fishing, fleets, indices } = run(
    0,
    RESIDENT,
    north({ selectivity: null, ageComposition: null, fishingMortality }),
    {
      indices: { survey: { selectivity: null, ageComposition: null, data: null, numbersAtAge: { data: rows() } } },
    },
  ).population;
  expect([fleets[0], indices[0]].map(({ source }) => fishing.selectivities.curve(source, 0).values)).toEqual([
    [0, 1, 1, 1],
    [1, 1, 1, 1],
  ]);
});
