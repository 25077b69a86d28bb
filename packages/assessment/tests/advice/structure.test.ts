// Advice with discards, two sexes and shared recruitment.
import { catchesAt } from "@wham-ts/reference-points";
import { describe, expect, test } from "vitest";
import { equilibriaOf, project } from "../../src/advice.js";
import { Prepared } from "../../src/index.js";
import { catchesIn, totalSsb } from "../../src/population.js";
import { range, total } from "../examples.js";
import { cod, expectSame, modelWith, north, run, SEEDS, WEIGHT } from "../two-regions.js";

const ALL = [
  { sexes: 2, selectivity: { kept: { form: "scaled-logistic", value: [2, 1, 0.9], maleOffset: 0.3 } } },
  north({ retention: "kept", discards: { mortality: 0.4, weight: WEIGHT.map((weight) => 0.8 * weight) } }),
  cod({
    presence: null,
    naturalMortality: { maleOffset: { value: 0.3 } },
    male: { weight: WEIGHT.map((weight) => 0.7 * weight) },
    recruitment: { shares: { north: 1, south: { value: 0.5, deviations: { year: "ar1", rho: { year: 0.8 } } } } },
  }),
];
const CURVE = cod({ recruitment: { model: "beverton-holt", mean: null, alpha: { value: 8 }, beta: { value: 8e-4 } } });
const resultWith = (...changes) => new Prepared(modelWith(...ALL, ...changes)).unfitted().result;

test.each(SEEDS)("a long projection at F40%% ends at its SSB, landings, discards and dead catch (seed %i)", (seed) => {
  const { model, population } = run(seed, ...ALL, {
    projections: { long: { years: 120, fishing: "spr", recruitment: "reference" } },
  });
  const point = equilibriaOf(population).prevailing.solve("spr");
  const long = project(population, model.advice.projections[0]);
  expectSame(totalSsb(long, 127), point.ssb, 1e-8);
  for (const measure of ["landings", "discards", "dead"])
    expectSame(catchesIn(long, 127, measure), catchesAt(point, measure), 1e-8);
});

test.each(["landings", "dead", "total"])("the F at MSY on the basis of %s has the greatest such catch", (basis) => {
  const { population } = run(1, ...ALL, CURVE, { referencePoints: { basis } });
  const { f } = equilibriaOf(population).prevailing.solve("msy");
  const [below, at, above] = [0.97, 1, 1.03].map((factor) => {
    const long = run(1, ...ALL, CURVE, {
      projections: { long: { years: 150, fishing: { f: factor * f }, recruitment: "none" } },
    });
    return total(catchesIn(project(long.population, long.model.advice.projections[0]), 157, basis));
  });
  expect(at).toBeGreaterThan(Math.max(below, above));
});

describe("a given catch", () => {
  const scenario = (basis) => ({ years: 1, fishing: { catch: 500 }, basis });
  const { projections, catchOptions } = resultWith(north({ catchMultiplier: 1.25 }), {
    projections: { landings: scenario(), dead: scenario("dead"), total: scenario("total") },
    catchOptions: { catch: [500], f: [0.3], basis: "dead" },
  });
  const first = ({ value }) => value[0];

  test("is the reported landings, and whatever discards its basis adds", () => {
    const { landings, dead, total: all } = projections;
    expectSame(first(landings.catch), 500, 1e-8);
    expectSame(first(dead.catch) + first(dead.deadCatch) - first(dead.trueCatch), 500, 1e-8);
    expectSame(first(all.catch) + first(all.discards), 500, 1e-8);
    expectSame(first(dead.deadCatch) - first(dead.trueCatch), 0.4 * first(dead.discards));
  });

  test("means the same in a catch option, whose F is kept whatever the basis", () => {
    expectSame(
      [catchOptions[1].catch.value, catchOptions[1].discards.value],
      [first(projections.dead.catch), first(projections.dead.discards)],
      1e-8,
    );
    expectSame(catchOptions[0].fullF.value, 0.3, 1e-8);
  });
});

test("the shares are held at their mean, unless they continue", () => {
  const scenarios = {
    held: { averageYears: { recruitmentShares: [2003, 2005] } },
    on: { recruitmentShares: "continue" },
  };
  const { model, population } = run(1, ...ALL, { projections: scenarios });
  const south = ({ conditions }, y) => conditions[y].stocks[0].recruitShares[1];
  const [held, on] = model.advice.projections.map((scenario) => project(population, scenario));
  expectSame(south(held, 9), total(range(2, 4).map((y) => south(population, y))) / 3);
  // The log of the odds is an AR1 about its mean.
  const odds = [7, 8, 9].map((y) => Math.log(south(on, y) / (1 - south(on, y))));
  expectSame((odds[2] - odds[1]) / (odds[1] - odds[0]), 0.8);
});

test("given tables serve both sexes, unless the males have their own, and a fleet's is of its landings alone", () => {
  const given = {
    stocks: { cod: { weight: 2, maturity: 1, male: { weight: 1.5 } } },
    fleets: { north: { weight: 3 } },
  };
  const { model, population } = run(1, ...ALL, { projections: { given } });
  const [females, males] = project(population, model.advice.projections[0]).conditions[8].stocks;
  expectSame(
    [females.weight[0], males.weight[0], males.maturity[0], males.catchWeight[0][0], males.discardWeight[0][0]],
    [2, 1.5, 1, 3, 0.16],
  );
  const alone = run(1, ...ALL, { projections: { given: { stocks: { cod: { weight: 2 } } } } });
  const { stocks } = project(alone.population, alone.model.advice.projections[0]).conditions[8];
  expectSame(
    stocks.map(({ weight }) => weight[0]),
    [2, 2],
  );
});

test("a region's status is that of the fish that spawn there", () => {
  const { status, stocks, referencePoints } = resultWith({ referencePoints: {} });
  const { regions, ssb } = referencePoints.spr.static;
  expectSame(regions.north.ssb.value + regions.south.ssb.value, ssb.value);
  expectSame(
    status.spr.regions.south.ssbRatio.value,
    stocks.cod.ssbByRegion.south.value.at(-1) / regions.south.ssb.value,
  );
});
