import { evaluate } from "@wham-ts/laplace";
import { endingIn, resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { modelFunction, withDefinitionsOf } from "../../src/population.js";
import { design, known, recruiting, WEIGHT, YEARS } from "../small-stock.js";

const STEEP = { model: "ricker", mean: null, steepness: 0.7, unfishedRecruitment: 20000 };
const shrinking = YEARS.map((_, y) => WEIGHT.map((w) => w * (1 - y / 50)));
const effect = (more) => ({ effects: [{ covariate: "t", lag: 0, ...more }] });

test.each([
  ["steepness", STEEP],
  ["steepness and a masking effect", { ...STEEP, ...effect({ how: "masking", value: 0.2 }) }],
  ["alpha and beta", { model: "ricker", mean: null, alpha: 2, beta: 1e-5, ...effect({ how: "masking", value: 0.2 }) }],
  ["a polynomial", effect({ degree: 2, value: [0.5, -0.3] })],
])("a stock with %s expects the same recruits however soon it is cut short", (_, recruitment) => {
  const model = resolveModel(
    design({ covariates: known(), stocks: { s: { weight: shrinking, ...recruiting(recruitment).stocks.s } } }),
  );
  const populationOf = (each) => evaluate(modelFunction(each, { observations: false }));
  const expected = ({ histories }) =>
    histories[0].states.slice(1, 15).map(({ predictedRecruits }) => predictedRecruits);
  const whole = populationOf(model);
  expectClose(expected(populationOf(endingIn(withDefinitionsOf(model, whole), 2010))), expected(whole));
});
