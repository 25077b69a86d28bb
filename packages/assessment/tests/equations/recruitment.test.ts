import { stockRecruitCurves } from "@wham-ts/dynamics";
import { evaluate } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { biasCorrectionOf } from "../../src/equations/year-classes.js";
import { modelFunction } from "../../src/population.js";
import { atStart, fitOf, fitted, model, range } from "../examples.js";
import { design, recruiting } from "../small-stock.js";

const STOCK = "stocks.groundfish";

describe("ages that do not start at 1", () => {
  const from = (first, more = {}) => ({
    ages: [first, first + 9],
    "stocks.stock.maturity": [0, 0.1, 0.5, 1, 1, 1, 1, 1, 1, 1],
    "selectivity.fishery": { value: [first + 4, 1] },
    "selectivity.survey": { value: [first + 4, 1] },
    "fleets.fishery.ageComposition": undefined,
    "indices.survey.ageComposition": undefined,
    ...more,
  });

  test.each([0, 2])("from %d, they only rename the population", (first) => {
    expectClose(atStart("loop", from(first)).ssb.value, atStart("loop", from(1)).ssb.value);
  });

  test.each([0, 1, 2])("from %d, recruits come from the SSB of that many years before", (first) => {
    const recruitment = { model: "beverton-holt", alpha: 2, beta: 1e-5 };
    const { ssb, stocks } = atStart("loop", from(first, { "stocks.stock.recruitment": recruitment }));
    const expected = range(1, 39)
      .map((y) => ssb.value[Math.max(0, y - first)])
      .map((s) => (2 * s) / (1 + 1e-5 * s));
    expectClose(stocks.stock.expectedRecruitment.value.slice(1), expected);
  });

  test("age 0 must be immature", () => {
    expect(() => model("loop", from(0, { "stocks.stock.maturity": 1 }))).toThrow(/maturity.*age 0/i);
  });
});

test("steepness and unfished recruitment give the same fit as alpha and beta", () => {
  const { result } = fitOf("stock");
  const recruitment = {
    model: "beverton-holt",
    steepness: { value: 0.7 },
    unfishedRecruitment: { value: 2e4 },
    effects: [{ covariate: "temperature", lag: 1 }],
  };
  const other = fitted("stock", { [`${STOCK}.recruitment`]: recruitment }).result;
  const figures = ({
    nll,
    stocks: {
      groundfish: { stockRecruit },
    },
  }) => [nll, stockRecruit.steepness.value, stockRecruit.steepness.se, stockRecruit.parameters.alpha.logSe];
  expectClose(figures(other), figures(result), 1e-3, 0);
});

test("a curve that lacks one of the parameters of the form that now has its name is refused", () => {
  const curve = stockRecruitCurves.ricker;
  const withOwn = (own) => ({ plugins: [{ recruitment: { own } }] });
  const made = resolveModel(design(recruiting({ model: "own", mean: null })), withOwn(curve));
  const other = { ...curve, parameters: { ...curve.parameters, gamma: curve.parameters.beta } };
  expect(() => evaluate(modelFunction(made, withOwn(other)))).toThrow(/"own" is not the one that it was made with/);
});

test("the shares of a bias adjustment are the recruits' alone, and survival keeps the whole correction", () => {
  const survival = { deviations: { year: "iid", age: "iid", sd: 0.3 } };
  const recruitment = { biasAdjustment: true, deviations: { sd: 0.4, treatment: "penalized" } };
  const whole = resolveModel(design({ biasCorrection: { process: true }, stocks: { s: { survival, recruitment } } }));
  const [stock] = whole.stocks;
  const adjusted = { ...stock, recruitment: { ...stock.recruitment, biasAdjustment: { shares: [0.5, 0.25] } } };
  const { life } = evaluate(modelFunction(whole, { observations: false })).histories[0];
  const corrections = life.groups.map((group) =>
    [1, 2, 3].map((y) => biasCorrectionOf(life.scope, adjusted, group, y, 0)),
  );
  expectClose(corrections, [
    [0.045, 0.045, 0.045],
    [0.04, 0.02, 0.08],
  ]);
});
