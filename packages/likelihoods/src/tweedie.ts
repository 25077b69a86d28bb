import { add, div, dot, log, logWright, mul, neg, normalize, pow, type Real, sub, sum } from "@wham-ts/autodiff";
import { type CompositionLikelihood, TINY } from "./composition.js";

/** log W of Dunn and Smyth (2005). */
function logSeries(x: number, dispersion: Real, power: Real): Real {
  const [above, below] = [sub(power, 1), sub(2, power)];
  const k = div(below, above);
  const z = sub(dot([k, neg(add(1, k))], [sub(Math.log(x), log(above)), log(dispersion)]), log(below));
  return logWright(z, k);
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
