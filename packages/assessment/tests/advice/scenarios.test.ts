// Each choice of a scenario, against a projection by hand.
import { average, expectClose } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { defaultScenario, recruitmentForecast } from "../../src/advice.js";
import { range, total } from "../examples.js";
import { fit, merged, recruiting, simulated, unfitted, WARMING, WEIGHT, YEARS } from "../small-stock.js";

const project = (assessment, scenario) => assessment.advise({ projections: { p: scenario } }).projections.p;

describe.each([false, true])("with survival deviations, and coupled: %s", (coupled) => {
  const deviations = { year: "ar1", age: "iid", sd: 0.2, rho: { year: 0.5 } };
  const own = coupled ? { deviations: null } : { deviations: { year: "ar1", sd: 0.4, rho: { year: 0.7 } } };
  const assessment = fit(simulated({ stocks: { s: { recruitment: own, survival: { deviations, coupled } } } }));
  const { stocks, fleets, parameters } = assessment.result;
  const [numbers, f] = [stocks.s.numbersAtAge.s, fleets.f.fishingMortalityAtAge];
  /** Of the recruits and of age 3, from the numbers of the year after `y`. */
  const deviationsAfter = (y, next) => [
    Math.log(next[0] / parameters["stocks.s.recruitment.mean"].value),
    Math.log(next[2] / numbers[y][1]) + 0.25 + f[y][1],
  ];
  const meanIn = (years, k) =>
    average(range(...years).map((year) => deviationsAfter(year - 1996, numbers[year - 1995])[k]));
  const averageYears = { recruitment: [2000, 2003], survival: [2010, 2014] };
  const last = deviationsAfter(28, numbers[29]);
  const expected = {
    none: [0, 0],
    average: [meanIn(averageYears.recruitment, 0), meanIn(averageYears.survival, 1)],
    continue: [(coupled ? 0.5 : 0.7) * last[0], 0.5 * last[1]],
  };

  test.each([
    ["none", "average"],
    ["average", "continue"],
    ["continue", "none"],
  ])("recruitment: %s and survival: %s give their deviations", (recruitment, survival) => {
    const [next] = project(assessment, { years: 1, recruitment, survival, averageYears }).stocks.s.numbersAtAge.s;
    expectClose(
      deviationsAfter(29, next),
      [expected[coupled ? survival : recruitment][0], expected[survival][1]],
      1e-7,
    );
  });

  test("the recruitment of the reference points takes no mean deviation, and the older ages keep theirs", () => {
    const { referencePoints, projections } = assessment.advise({
      referencePoints: {},
      projections: { p: { years: 1, recruitment: "reference", survival: "average", averageYears } },
    });
    const [next] = projections.p.stocks.s.numbersAtAge.s;
    expectClose(
      [next[0], deviationsAfter(29, next)[1]],
      [
        referencePoints.spr.static.stocks.s.recruitment.value * Math.exp(coupled ? 0 : expected.continue[0]),
        expected.average[1],
      ],
      1e-7,
    );
  });
});

describe("of two covariates", () => {
  const COOLING = WARMING.map((x, k) => 4 - x + Math.cos(k));
  const series = (value, center) => ({ data: { year: range(1994, 2023), value }, process: "known", center });
  const effect = (covariate, value) => ({ covariate, lag: 1, value, estimate: false });
  const assessment = unfitted(
    simulated({
      covariates: { t: series(WARMING, false), u: series(COOLING, 4) },
      ...recruiting({ effects: [effect("t", 0.3), effect("u", -0.2)] }),
    }),
  );
  const recruits = (t, u) => 20000 * Math.exp(0.3 * t - 0.2 * (u - 4));

  test("each follows its own option in a projection", () => {
    const of = (covariates) =>
      project(assessment, { years: 2, covariates, averageYears: { covariates: [2000, 2004] } }).stocks.s.recruitment
        .value;
    const [t, u] = [WARMING, COOLING].map((x) => average(x.slice(6, 11)));
    expectClose(of({ t: "average", u: [5, 2] }), [recruits(t, 5), recruits(t, 2)]);
    expectClose(of({ t: [-1, 1], u: "average" }), [recruits(-1, u), recruits(1, u)]);
    expectClose(
      of({ t: "last", u: "last" }),
      [0, 1].map(() => recruits(WARMING[29], COOLING[29])),
    );
  });

  test("each has its own value in the reference points, and so in their recruitment", () => {
    const of = (covariates) => {
      const { referencePoints, projections } = assessment.advise({
        referencePoints: { covariates, recruitment: { years: [2005, 2009] } },
        projections: { p: { years: 1, recruitment: "reference", covariates: { t: "last", u: "last" } } },
      });
      return [referencePoints.spr.static, projections.p].map(({ stocks }) => stocks.s.recruitment.value);
    };
    const twice = (x) => [x, x];
    expectClose(of({ t: 1, u: 3 }), twice(recruits(1, 3)));
    expectClose(of({ t: "expected", u: "expected" }), twice(recruits(average(WARMING), average(COOLING))));
    expectClose(of({ u: 6 }), twice(average(WARMING.slice(10, 15).map((t) => recruits(t, 6)))));
  });
});

test("the expected value of an AR1 covariate is the mean of its process, and not that of its data", () => {
  const assessment = unfitted(simulated(), {
    covariates: { t: { data: { year: YEARS, value: WARMING, sd: 0.2 }, process: "ar1", mean: 2 } },
    ...recruiting({ effects: [{ covariate: "t", lag: 0, value: 0.3 }] }),
  });
  const { spr } = assessment.advise({
    referencePoints: { covariates: { t: "expected" }, recruitment: { years: [2000, 2009] } },
  }).referencePoints;
  expectClose(spr.static.stocks.s.recruitment.value, 20000 * Math.exp(0.6));
});

describe("a stock whose biology changes", () => {
  const rising = (row) => YEARS.map((_, y) => row.map((x) => x * (0.7 + y / 100)));
  const [weight, maturity, m] = [WEIGHT, [0, 0.2, 0.6, 0.9, 1, 1], WEIGHT.map(() => 0.3)].map(rising);
  const caught = rising(WEIGHT.map((x) => x + 0.1));
  const file = simulated({
    stocks: { s: { weight, maturity, naturalMortality: m } },
    fleets: { f: { weight: caught } },
  });
  const assessment = fit(file);
  const meanOver = (table, [first, last]) =>
    table[0].map((_, a) => average(table.slice(first - 1995, last - 1994).map((row) => row[a])));
  const averageYears = {
    stockWeight: [1995, 1997],
    maturity: [2000, 2001],
    naturalMortality: [2005, 2009],
    catchWeight: [2011, 2012],
    selectivity: [2015, 2018],
  };
  const f = meanOver(assessment.result.fleets.f.fishingMortalityAtAge, averageYears.selectivity);
  const z = meanOver(m, averageYears.naturalMortality).map((each, a) => each + f[a]);
  const ssbOf = (n, w, mature) => total(n.map((each, a) => each * Math.exp(-0.25 * z[a]) * w[a] * mature[a]));
  const catchOf = (n, w) => total(n.map((each, a) => (each * w[a] * f[a] * (1 - Math.exp(-z[a]))) / z[a]));

  test("is projected with each input averaged over its own years", () => {
    const p = project(assessment, { years: 2, fishing: "average", averageYears });
    const [first, second] = p.stocks.s.numbersAtAge.s;
    const [w, mature] = [meanOver(weight, averageYears.stockWeight), meanOver(maturity, averageYears.maturity)];
    expectClose(
      [p.ssb.value[1], p.catch.value[1]],
      [ssbOf(second, w, mature), catchOf(second, meanOver(caught, averageYears.catchWeight))],
    );
    expectClose(second[5], first[4] * Math.exp(-z[4]) + first[5] * Math.exp(-z[5]));
  });

  test("or with the weights and maturity that are given for each year", () => {
    const given = {
      stocks: { s: { weight: weight.slice(3, 5), maturity: maturity.slice(20, 22) } },
      fleets: { f: { weight: caught.slice(9, 11) } },
    };
    const p = project(assessment, { years: 2, fishing: "average", averageYears, ...given });
    for (const [k, n] of p.stocks.s.numbersAtAge.s.entries())
      expectClose(
        [p.ssb.value[k], p.catch.value[k]],
        [ssbOf(n, weight[3 + k], maturity[20 + k]), catchOf(n, caught[9 + k])],
      );
  });

  test("has in each projected year the reference points' recruitment, which is its own if they are annual", () => {
    const of = (years) =>
      assessment.withAdvice({
        referencePoints: { recruitment: { years } },
        projections: { p: { years: 2, fishing: "spr" } },
      }).result.projections.p;
    const level = ({ referencePoints }) => referencePoints.spr.annual.stocks.s.recruitment.value;
    const past = average(assessment.result.stocks.s.recruitment.value.slice(5, 9));
    expectClose(level(of([2000, 2003])), [past, past]);
    const annual = of("annual");
    expectClose(level(annual), annual.stocks.s.recruitment.value);
    // A scenario that was stored before the reference points became annual can only say so.
    const stored = assessment.withAdvice({ referencePoints: {}, projections: { p: { recruitment: "reference" } } });
    const { p } = stored.withAdvice({ referencePoints: { recruitment: { years: "annual" } } }).result.projections;
    expect(p.reason).toMatch(/^In 2025, the reference points have no one recruitment/);
  });

  test("has annual reference points with each year's recruitment, or all with the same", () => {
    const of = (years) =>
      assessment.withAdvice({ referencePoints: { recruitment: { years } } }).result.referencePoints.spr.annual.stocks.s
        .recruitment.value;
    const { value } = assessment.result.stocks.s.recruitment;
    expectClose([of("annual"), of([2000, 2003])], [value, value.map(() => average(value.slice(5, 9)))]);
  });
});

test("the per-recruit correction takes half the variance of survival from each age after the first", () => {
  const file = simulated({ stocks: { s: { survival: { deviations: { year: "iid", age: "iid", sd: 0.3 } } } } });
  const perRecruit = (referencePoints) =>
    unfitted(merged(file, { biasCorrection: { process: true, referencePoints } })).advise({ referencePoints: {} })
      .referencePoints.spr.static.stocks.s.unfishedSsbPerRecruit.value;
  const byHand = (s) =>
    Math.exp(-0.0625) *
    total([0, 0.2, 0.6, 0.9, 1, 1].map((mature, a) => (mature * WEIGHT[a] * s ** a) / (a === 5 ? 1 - s : 1)));
  expectClose([false, true].map(perRecruit), [Math.exp(-0.25), Math.exp(-0.25 - 0.045)].map(byHand));
});

test("a known covariate is averaged over those of the years that it has", () => {
  const year = YEARS.slice(0, 28);
  const assessment = unfitted(simulated(), {
    covariates: {
      t: { data: { year: [1993, 1994, ...year], value: [0, 0, ...WARMING.slice(0, 28)] }, process: "known" },
    },
    ...recruiting({ effects: [{ covariate: "t", lag: 2, value: 0.3, estimate: false }] }),
  });
  const effect = (years) =>
    Math.log(
      project(assessment, { years: 1, covariates: { t: "average" }, averageYears: { covariates: years } }).stocks.s
        .recruitment.value[0] / 20000,
    ) / 0.3;
  expectClose([effect([2020, 2024]), effect([2023, 2024])], [average(WARMING.slice(25, 28)), WARMING[27]]);
});

test("by default, the last five years are averaged, or all of fewer", () => {
  const recent = (years) => defaultScenario({ years, stocks: [], fleets: [] }, []).averageYears.selectivity;
  expect([recent([2001, 2010]), recent([2001, 2003])]).toEqual([
    [2006, 2010],
    [2001, 2003],
  ]);
});

test("annual recruitment is forecast from the years that are named, with their scatter unless it has none", () => {
  const value = YEARS.slice(1).map((_, y) => 1000 * 2 ** (y % 3));
  const annual = recruiting({ model: "annual", mean: null, deviations: null, value, estimate: false });
  const assessment = fit(simulated(annual), { stocks: { s: { initialNumbers: { estimate: false } } } });
  const of = (recruitment, years) => {
    const found = project(assessment, { years: 1, recruitment, averageYears: { recruitment: years } }).stocks.s
      .recruitment;
    return [found.value[0], found.logSe[0] ?? 0];
  };
  expectClose(
    [of("continue", [1996, 1998]), of("none", [1997, 1998])],
    [
      [2000, Math.LN2],
      [2000 * Math.SQRT2, 0],
    ],
    1e-6,
  );
});

test("the first year's recruits have no prediction, so a given covariate leaves them as they are", () => {
  const assessment = unfitted(simulated(), {
    covariates: { t: { data: { year: YEARS, value: WARMING }, process: "known" } },
    ...recruiting({ effects: [{ covariate: "t", lag: 0, value: 0.3 }] }),
  });
  const { spr } = assessment.advise({
    referencePoints: { covariates: { t: 2 }, recruitment: { years: [1995, 1996] } },
  }).referencePoints;
  expectClose(spr.static.stocks.s.recruitment.value, (20000 + 20000 * Math.exp(0.6)) / 2);
});

test("a year class has vanished if it is far below the median one, however many are above", () => {
  const { mean } = recruitmentForecast([1e9, 1e-3, 1e3, 1e-2, 1e6, 1], 2024);
  expectClose(mean, Math.log(10) * 4.5);
});
