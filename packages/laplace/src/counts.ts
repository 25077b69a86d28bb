// Distributions of counts. A count need not be whole: the gamma function fills in between, which the residuals rely on.
import {
  add,
  currentValue,
  div,
  dot,
  lgamma,
  log,
  log1p,
  logRising,
  mul,
  neg,
  type Real,
  sub,
} from "@wham-ts/autodiff";
import { type Distribution, singleStep } from "./distribution.js";
import type { Random } from "./random.js";

/** x · log y, which is 0 where x is. */
const timesLog = (x: Real, y: Real): Real => (x === 0 ? 0 : mul(x, log(y)));
const logFactorial = (x: Real): Real => lgamma(add(x, 1));

/** No count is negative, or above `most`. */
const counts = (
  logDensity: (x: Real) => Real,
  draw: (random: Random) => number,
  most = Infinity,
): Distribution<number> => ({
  logDensity: (x) => (x < 0 || x > most ? -Infinity : logDensity(x)),
  draw,
  chain: (x) => singleStep(x, logDensity),
});

/** The Poisson distribution, whose variance is its mean. */
export const poisson = (mean: Real): Distribution<number> =>
  counts(
    (x) => dot([1, -1, -1], [timesLog(x, mean), mean, logFactorial(x)]),
    (random) => random.poisson(currentValue(mean)),
  );

/** The number of successes in so many trials, each with this chance. */
export const binomial = (trials: number, chance: Real): Distribution<number> =>
  counts(
    (x) => {
      const rest = sub(trials, x);
      return dot(
        [1, -1, -1, 1, 1],
        [
          logFactorial(trials),
          logFactorial(x),
          logFactorial(rest),
          timesLog(x, chance),
          timesLog(rest, sub(1, chance)),
        ],
      );
    },
    (random) => random.binomial(trials, currentValue(chance)),
    trials,
  );

/** The negative binomial distribution, whose variance is mean + mean² ÷ size. */
export const negativeBinomial = (mean: Real, size: Real): Distribution<number> =>
  counts(
    (x) => {
      const spread = mul(add(size, x), log1p(div(mean, size)));
      return x === 0
        ? neg(spread)
        : dot([1, -1, -1, 1], [logRising(size, x), logFactorial(x), spread, timesLog(x, div(mean, size))]);
    },
    (random) => random.poisson((currentValue(mean) * random.gamma(currentValue(size))) / currentValue(size)),
  );
