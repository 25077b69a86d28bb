// Smooth functions of five numbers, built at random from every operation.
import { between } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import * as ad from "../src/index.js";

const { add, div, dot, exp, log, logistic, mul, square, sub, sum } = ad;
const positive = (x) => add(0.5, logistic(x));

// Each operation keeps its result moderate, so that differences stay accurate however they are stacked.
const OPERATIONS = [
  ([a, b]) => mul(0.5, add(a, b)),
  ([a, b]) => mul(0.5, sub(a, b)),
  ([a, b]) => mul(logistic(a), b),
  ([a, b]) => div(a, positive(b)),
  ([a]) => div(positive(a), add(2, square(a))),
  ([a]) => exp(ad.neg(square(a))),
  ([a, b]) => log(mul(exp(logistic(a)), positive(b))),
  ([a]) => ad.sqrt(positive(a)),
  ([a]) => ad.log1p(logistic(a)),
  ([a]) => ad.expm1(logistic(a)),
  ([a]) => ad.normalCdf(a),
  ([a]) => ad.lgamma(positive(a)),
  ([a]) => ad.softplus(a),
  ([a, b]) => ad.pow(positive(a), logistic(b)),
  ([a, b, c]) => ad.select(sub(positive(a), 5), b, c),
  ([a, b]) => logistic(ad.logWright(logistic(a), positive(b))),
  (x) => ad.mean(x),
  (x) => logistic(dot(x.slice(0, 6), x.slice(6))),
  (x) => ad.logSumExp(x.slice(0, 3)),
  (x) => ad.normalize(x.map(positive))[0],
];
export const steps = fc.array(
  fc.tuple(fc.constantFrom(...OPERATIONS), fc.array(fc.nat(), { minLength: 12, maxLength: 12 })),
  {
    minLength: 1,
    maxLength: 40,
    size: "max",
  },
);
export const point = fc.array(between(-1.5, 1.5), { minLength: 5, maxLength: 5 });
export const functionOf = (recipe) => (x) => {
  const values = [0.3, ...x];
  for (const [operation, picks] of recipe) values.push(operation(picks.map((pick) => values[pick % values.length])));
  return sum(values.slice(-4).map(square));
};
