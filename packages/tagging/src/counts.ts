// The likelihoods of one release's recaptures. A multinomial is written as a chain of binomials, so that each count has
// its own density, draw and residual.
import { add, currentValue, dot, lgamma, log, mul, type Real, sub, sum } from "@wham-ts/autodiff";
import { type Distribution, negativeBinomial, normalQuantile, poisson, type Random } from "@wham-ts/laplace";

/** The distributions that the recaptures of a release may follow. */
export type CountLikelihood = "poisson" | "negative-binomial" | "multinomial" | "conditional-multinomial";

/** The recaptures of one spell at one place. */
export interface Count {
  /** How many tags were reported. It need not be whole. */
  readonly observed: number;
  /** How many are expected, as `Liberty.recaptures` gives it. */
  readonly expected: Real;
  /**
   * Which spell it belongs to. The conditional multinomial treats the total of each spell as known, and needs the
   * counts of a spell to be next to each other.
   */
  readonly spell?: number;
}

/** The recaptures of one release, with the distribution that they follow. */
export interface Recaptures {
  /** The distribution of the counts. */
  readonly likelihood: CountLikelihood;
  /** How many were tagged, before any died of it. */
  readonly released: number;
  /** Of the negative binomial, whose variance is mean + mean² / concentration. By default 1. */
  readonly concentration?: Real;
  /** In the order of time. */
  readonly counts: readonly Count[];
}

/** x · log y, which is 0 where x is. */
const timesLog = (x: number, y: Real): Real => (x === 0 ? 0 : mul(x, log(y)));
const logFactorial = (x: number): number => lgamma(x + 1) as number;

/** What is left of a total after its parts are taken off, if it is below this, is rounding. */
const ROUNDING = 1e-9;
const less = (all: number, part: number): number => (all - part > ROUNDING ? all - part : 0);

/** Each of `size` tags is found here or not, at the odds of `hit` to `miss`. Neither the size nor the count need be whole. */
const binomial = (size: number, hit: Real, miss: Real): Distribution<number> => ({
  logDensity(x) {
    if (x > size + ROUNDING) return -Infinity;
    const rest = less(size, x);
    const orderings = logFactorial(size) - logFactorial(x) - logFactorial(rest);
    return dot([1, 1, 1, -1], [orderings, timesLog(x, hit), timesLog(rest, miss), timesLog(size, add(hit, miss))]);
  },
  draw: (random) =>
    miss === 0 ? size : random.binomial(Math.floor(size + ROUNDING), currentValue(hit) / currentValue(add(hit, miss))),
});

/**
 * Goes through the counts in order, and gives each its distribution given those before it. `observe` returns the count,
 * or its replacement when it is simulated. Their log densities add up to that of the release.
 */
export function observeRecaptures(
  { likelihood, released, concentration = 1, counts }: Recaptures,
  observe: (position: number, distribution: Distribution<number>) => number,
): void {
  let left = released;
  let unseen: Real = released;
  for (const [k, { expected, spell }] of counts.entries()) {
    if (likelihood === "poisson") observe(k, poisson(expected));
    else if (likelihood === "negative-binomial") observe(k, negativeBinomial(expected, concentration));
    else {
      if (likelihood === "multinomial") unseen = sub(unseen, expected);
      else {
        const own = counts.filter((each, j) => j >= k && each.spell === spell);
        if (k === 0 || counts[k - 1].spell !== spell) left = own.reduce((all, { observed }) => all + observed, 0);
        unseen = sum(own.slice(1).map((each) => each.expected));
      }
      left = less(left, observe(k, binomial(left, expected, unseen)));
    }
  }
}

/** The chances of the counts beyond x on one side, added up until they no longer matter. */
function tail(chance: (x: number) => number, x: number, step: 1 | -1): number {
  let all = 0;
  for (let k = x + step; k >= 0; k += step) {
    const term = chance(k);
    all += term;
    if (step === 1 ? !(term > 1e-17 * all) : term < 1e-17 * all) break;
  }
  return all;
}

/** No chance is so small that its quantile is lost. */
const LEAST_CHANCE = 1e-290;

function quantileResidual({ logDensity }: Distribution<number>, x: number, v: number): number | null {
  const chance = (count: number): number => Math.exp(currentValue(logDensity(count)));
  const at = chance(x);
  if (!(at < 1 - 1e-12)) return null;
  const below = tail(chance, x, -1) + v * at;
  if (below < 1 - 1e-6) return normalQuantile(Math.max(LEAST_CHANCE, below));
  return -normalQuantile(Math.max(LEAST_CHANCE, tail(chance, x, 1) + (1 - v) * at));
}

/**
 * Randomized quantile residuals (Dunn and Smyth 1996) of the counts, rounded to whole numbers. They are standard normal if
 * the model is right. A count that could have been nothing else has `null`.
 */
export function recaptureResiduals(
  { counts, concentration = 1, likelihood, released }: Recaptures,
  random: Random,
): (number | null)[] {
  const whole = counts.map(({ observed, expected, spell }) => ({
    observed: Math.round(observed),
    expected: currentValue(expected),
    spell,
  }));
  const residuals: (number | null)[] = [];
  observeRecaptures(
    { likelihood, released, concentration: currentValue(concentration), counts: whole },
    (k, distribution) => {
      residuals.push(quantileResidual(distribution, whole[k].observed, random.uniform()));
      return whole[k].observed;
    },
  );
  return residuals;
}
