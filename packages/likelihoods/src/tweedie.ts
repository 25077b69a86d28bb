import {
  add,
  detach,
  div,
  dot,
  exp,
  floor,
  lgamma,
  log,
  max,
  mul,
  neg,
  normalize,
  pow,
  type Real,
  sqrt,
  sub,
  sum,
} from "@wham-ts/autodiff";
import { type CompositionLikelihood, TINY } from "./composition.js";

const TERMS = 56;
const TERMS_BELOW_PEAK = 24;

/**
 * log W of Dunn and Smyth (2005). A trace needs a fixed number of terms, so they are taken in a window about the peak.
 * Where the terms are spread wider than the window they are also smooth, and every h-th of them stands for h.
 */
function logSeries(x: number, dispersion: Real, power: Real): Real {
  const [above, below] = [sub(power, 1), sub(2, power)];
  const k = div(below, above);
  const z = sub(dot([k, neg(add(1, k))], [sub(Math.log(x), log(above)), log(dispersion)]), log(below));
  const peak = max(1, floor(add(0.5, div(pow(x, below), mul(dispersion, below)))));
  const stride = add(1, floor(div(sqrt(mul(peak, above)), 3)));
  const first = max(1, sub(peak, mul(TERMS_BELOW_PEAK, stride)));
  const logTerm = (j: Real): Real => dot([j, -1, -1], [z, lgamma(add(j, 1)), lgamma(mul(j, k))]);
  const top = detach(logTerm(peak));
  const terms = Array.from({ length: TERMS }, (_, i) => exp(sub(logTerm(add(first, mul(i, stride))), top)));
  return add(top, log(mul(stride, sum(terms))));
}

/** The mean number of gamma variates in a Tweedie variable, and their scale. */
function compound(mean: Real, dispersion: Real, power: Real): { rate: Real; scale: Real } {
  const mu = add(mean, TINY);
  return {
    rate: div(pow(mu, sub(2, power)), mul(dispersion, sub(2, power))),
    scale: mul(mul(dispersion, sub(power, 1)), pow(mu, sub(power, 1))),
  };
}

/** Each count is an independent Tweedie variable with the mean n p. */
export const tweedie: CompositionLikelihood<"dispersion" | "power"> = {
  family: "Tweedie",
  parameters: { dispersion: { link: "log", start: 1 }, power: { link: { lower: 1, upper: 2 }, start: 1.5 } },
  logDensity: ({ n, proportions }, expected, { dispersion, power }) =>
    sum(
      normalize(expected).flatMap((p, k) => {
        const x = n * proportions[k];
        const { rate, scale } = compound(mul(n, p), dispersion, power);
        return x > 0 ? [neg(rate), div(-x, scale), -Math.log(x), logSeries(x, dispersion, power)] : [neg(rate)];
      }),
    ),
  draw: (random, { n }, p, { dispersion, power }) =>
    p.map((each) => {
      const { rate, scale } = compound(n * each, dispersion, power) as { rate: number; scale: number };
      return scale * random.gamma((random.poisson(rate) * (2 - power)) / (power - 1));
    }),
};
