// Two stocks that never act on each other are each what they would be alone, however unlike their options are.
import { describe, expect, test } from "vitest";
import { pointOf } from "../../src/advice/worlds.js";
import { equilibriaOf, project } from "../../src/advice.js";
import { cod, expectSame, RESIDENT, run, STOCK } from "../two-regions.js";

const { presence: _presence, movement: _movement, ...HAKE } = STOCK;
const CURVE = { model: "beverton-holt", mean: null, alpha: 1.2, beta: 1e-4 };
const BY_AGE = { model: "by-age", recruitment: null, fishingMortality: null, value: [9000, 6000, 4000, 5000] };
const SURVIVAL = { deviations: { year: "iid", age: "iid", sd: 0.3 } };
const COMMON = {
  ages: [0, 3],
  selectivity: { net: { value: [0.5, 0.6] } },
  biasCorrection: { process: true, referencePoints: true },
  projections: { p: { years: 2, fishing: { f: 0.6 } } },
};

describe.each([
  ["a curve whose recruits are of the same year", { recruitment: CURVE, spawningTime: 0.9 }],
  ["numbers by age, beside an equilibrium", { initialNumbers: BY_AGE }],
  ["survival deviations", { survival: SURVIVAL }],
])("where only one has %s", (_, change) => {
  const outcomeOf = ({ population, model }, s) => ({
    numbers: project(population, model.advice.projections[0]).histories[s].numbers,
    perRecruit: equilibriaOf(population).prevailing.conditions.stocks[s].arrival,
  });
  const both = run(1, RESIDENT, COMMON, cod(change), { stocks: { hake: HAKE } });

  test("that one is as it is alone, and so is the other", () => {
    expectSame(outcomeOf(both, 0), outcomeOf(run(1, RESIDENT, COMMON, cod(change)), 0));
    expectSame(outcomeOf(both, 1), outcomeOf(run(1, RESIDENT, COMMON, { stocks: { cod: null, hake: HAKE } }), 0));
  });

  test("there is no MSY", () => {
    expect(pointOf(both.population, "msy").reason).toMatch(/a stock has no stock–recruit curve/);
  });
});

test("the per-recruit correction takes each age's variance in its own region", () => {
  const survival = { deviations: { year: "iid", age: "iid", sd: [0.1, 0.2, 0.3] }, regions: { south: SURVIVAL } };
  const { population } = run(1, { biasCorrection: COMMON.biasCorrection }, cod({ survival }));
  expectSame(
    equilibriaOf(population).prevailing.conditions.stocks[0].arrival,
    [
      [0, 0],
      [0.1, 0.3],
      [0.2, 0.3],
      [0.3, 0.3],
    ].map((sds) => sds.map((sd) => Math.exp(-(sd ** 2) / 2))),
  );
});
