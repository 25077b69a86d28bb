import { fitModel } from "@wham-ts/assessment";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, model, range } from "../../assessment/tests/examples.js";
import { design, known, WARMING, YEARS } from "../../assessment/tests/small-stock.js";
import { simulate, trueSeries } from "../src/index.js";
import { withDataOf } from "../src/simulate.js";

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

test("no fish are drawn at an age that has none", () => {
  const ageComposition = { likelihood: "dirichlet-miss0", concentration: 50 };
  const moves = { out: { from: "home", to: "away", value: 0.3 }, back: { from: "away", to: "home", value: 0.3 } };
  const file = design({
    regions: ["home", "away"],
    stocks: { s: { region: "home", presence: { away: range(2, 6) }, movement: { moves } } },
    fleets: { f: { region: "away", ageComposition } },
    indices: { i: { region: "home" } },
  });
  const { observations } = simulate({ model: resolveModel(file) }).model.fleets[0].ageComposition;
  expect(observations.map(({ amounts }) => amounts[0])).toEqual(YEARS.map(() => 0));
});

test("an estimation model takes the drawn values, and keeps its own sds, years and centre", () => {
  const covariate = (more) => ({ t: { data: { year: YEARS, value: WARMING.map((x) => x + 10), sd: 0.1 }, ...more } });
  const { model: drawn } = simulate({ model: resolveModel(design({ covariates: covariate({ center: 9 }) })) });
  const own = {
    covariates: covariate({ center: 7 }),
    indices: { i: { data: { year: YEARS.slice(10), cv: null, sd: 0.5 } } },
  };
  const { indices, covariates } = withDataOf(resolveModel(design(own)), drawn);
  expect(indices[0].totals).toEqual(drawn.indices[0].totals.slice(10).map((each) => ({ ...each, sd: 0.5 })));
  const values = ({ observations }) => observations.map(({ value }) => value);
  expectClose(
    values(covariates[0]),
    values(drawn.covariates[0]).map((x) => x + 2),
  );

  const [taken] = withDataOf(resolveModel(design({ covariates: known() })), drawn).covariates;
  expectClose([taken.years, values(taken)], [[1995, 2024], values(drawn.covariates[0]).map((x) => x + 9)]);
});

test("an estimation model that takes a covariate as known is given what was observed of it, about its own centre", () => {
  const data = (years) => ({ year: years, value: years.map((year) => year % 7) });
  const source = resolveModel(
    design({ covariates: { t: { data: { ...data([1994, ...YEARS]), sd: 0.1 }, center: 3 } } }),
  );
  const estimation = resolveModel(
    design({ covariates: { t: { data: { ...data(YEARS), value: 0 }, process: "known", center: 1 } } }),
  );
  const [{ years, observations }] = withDataOf(estimation, source).covariates;
  expectClose(
    [years, observations.map(({ value }) => value)],
    [[1994, 2024], [1994, ...YEARS].map((year) => (year % 7) - 1)],
  );
});
