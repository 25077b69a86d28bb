import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { Assessment } from "../../src/index.js";
import { fitOf, fitted, total } from "../examples.js";
import { fit, known, recruiting, simulated, unfitted, YEARS } from "../small-stock.js";

test.each(["stock", "regions", "growth"])("a long projection of %s at that F arrives at the reported SSB", (name) => {
  const long = { years: 150, fishing: "spr", recruitment: "reference" };
  const steady = {
    "stocks.fish.growth.rate.deviations": undefined,
    "stocks.fish.growth.referenceLength.deviations": undefined,
  };
  const { projections, referencePoints } = (name === "growth" ? fitted(name, steady) : fitOf(name)).advise({
    projections: { long },
  });
  expectClose(projections.long.ssb.value.at(-1), referencePoints.spr.static.ssb.value, 1e-6);
});

test("projections leave the fit unchanged, and come the same from a stored one", () => {
  const request = { projections: { quota: { years: 2, fishing: { catch: 9000 } } } };
  const before = fitOf("stock");
  const after = before.withAdvice(request).result;
  const restored = Assessment.restore(JSON.parse(JSON.stringify(before))).withAdvice(request).result;
  expect([after.nll, after.ssb, after.parameters]).toEqual([
    before.result.nll,
    before.result.ssb,
    before.result.parameters,
  ]);
  expectClose(after.projections.quota.catch.value, [9000, 9000]);
  expectClose(restored.projections.quota.ssb.logSe, after.projections.quota.ssb.logSe);
});

test("a catch is split among the fleets by their shares", () => {
  const fishing = { catch: 10_000, shares: { trawl: 3, gillnet: 1 } };
  const { fleets } = fitOf("stock").advise({ projections: { split: { years: 1, fishing } } }).projections.split;
  expectClose([fleets.trawl.catch.value, fleets.gillnet.catch.value], [7500, 2500]);
});

test("a catch larger than the stock names its year, and the years before it stand", () => {
  const { greedy } = fitOf("stock").advise({
    projections: { greedy: { years: 3, fishing: [{ catch: 1e4 }, { catch: 1e7 }, "last"] } },
  }).projections;
  expect(greedy.reason).toMatch(/2026.*more than the stock can give/);
  expectClose(greedy.catch.value[0], 1e4);
  expect(greedy.catch.value.slice(1)).toEqual([null, null]);
});

const LONG = { years: 80, fishing: "spr", recruitment: "reference" };
const SURVIVAL = { stocks: { s: { survival: { deviations: { year: "iid", age: "iid", sd: 0.3 } } } } };

test.each([
  ["a random walk", recruiting({ deviations: { year: "random-walk", sd: { value: 0.2 } } }), {}],
  [
    "a covariate at a given value",
    {
      covariates: known(),
      ...recruiting({ effects: [{ covariate: "t", value: -0.5 }] }),
      referencePoints: { covariates: { t: 1 } },
    },
    { covariates: { t: "last" } },
  ],
  ["the process correction", { ...SURVIVAL, biasCorrection: { process: true } }, {}],
])("with %s, the recruitment of the reference points leads to their yield", (_, change, assumptions) => {
  const assessment = fit(simulated({ referencePoints: {}, ...change }));
  const { projections, referencePoints } = assessment.advise({ projections: { p: { ...LONG, ...assumptions } } });
  expectClose(projections.p.catch.value.at(-1), referencePoints.spr.static.yield.value, 1e-6);
});

test("heavy tails of recruitment leave a projection's interval finite", () => {
  const tails = (degreesOfFreedom) =>
    recruiting({ deviations: { distribution: "student-t", degreesOfFreedom, sd: { value: 0.25 } } });
  const file = simulated({ ...tails(2.2), projections: { p: { years: 5, fishing: "spr" } } }, 3);
  expect(fit(file, tails({ value: 5 })).result.projections.p.ssb.logSe.at(-1)).toBeLessThan(1);
});

test("a level that the last block has goes on in a projection", () => {
  const blocks = [{ years: [2015, 2024], value: Math.LN2, estimate: false }];
  const naturalMortality = { value: 0.2, estimate: false, deviations: { year: "iid", treatment: "free", blocks } };
  const file = simulated({ stocks: { s: { naturalMortality } }, projections: { p: { naturalMortality: "continue" } } });
  expectClose(fit(file).result.projections.p.stocks.s.naturalMortality.s.flat(), new Array(18).fill(0.4));
});

test("but a block whose years are each estimated has nothing to go on with, whatever they started at", () => {
  const blocks = [{ years: [2015, 2024], value: Math.LN2, each: true }];
  const naturalMortality = { value: 0.2, estimate: false, deviations: { year: "iid", treatment: "free", blocks } };
  const file = simulated({ stocks: { s: { naturalMortality } }, projections: { p: { naturalMortality: "continue" } } });
  expectClose(unfitted(file).result.projections.p.stocks.s.naturalMortality.s.flat(), new Array(18).fill(0.2));
});

test("recruitment stays at its mean deviation, or has none, as the scenario says", () => {
  const assessment = fit(simulated(recruiting({ deviations: { year: "ar1", rho: { year: 0.6 } } })));
  const { recruitment, expectedRecruitment } = assessment.result.stocks.s;
  const mean = expectedRecruitment.value.at(-1);
  const deviations = recruitment.value.map((each) => Math.log(each / mean));
  const projected = (option) =>
    assessment
      .advise({ projections: { p: { years: 2, recruitment: option, averageYears: [2010, 2013] } } })
      .projections.p.stocks.s.recruitment.value.map((each) => Math.log(each / mean));
  const average = total(deviations.slice(15, 19)) / 4;
  expectClose(["none", "average", "continue"].map(projected), [
    [0, 0],
    [average, average],
    [0.6 * deviations.at(-1), 0.36 * deviations.at(-1)],
  ]);
});

test("annual recruitment is projected from the geometric mean of the year classes that have not run to 0", () => {
  const value = YEARS.slice(1).map((_, y) => (y === 28 ? 1e-3 : [1e4, 4e4][y % 2]));
  const annual = recruiting({ model: "annual", mean: null, deviations: null, value, estimate: false });
  const { projections } = fit(simulated(annual), {
    stocks: { s: { initialNumbers: { estimate: false } } },
    projections: { p: { years: 1 } },
  }).result;
  const { value: recruits, logSe } = projections.p.stocks.s.recruitment;
  expectClose([recruits[0], logSe[0]], [2e4, Math.LN2], 1e-6);
});

test("with the per-recruit correction it leads to more, and that is warned of", () => {
  const biasCorrection = { process: true, referencePoints: true };
  const { result } = fit(simulated({ ...SURVIVAL, biasCorrection, referencePoints: {}, projections: { p: LONG } }));
  expect(result.projections.p.ssb.value.at(-1)).toBeGreaterThan(1.1 * result.referencePoints.spr.static.ssb.value);
  expect(result.warnings).toMatchObject([{ key: "projections.p.recruitment", name: "partial-bias-correction" }]);
});
