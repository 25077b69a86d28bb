import { add, bracketedRoot, currentValue, div, log, mul, normalCdf, type Real, square, sub } from "@wham-ts/autodiff";
import { type Chain, type ScalarDistribution, singleStep } from "./distribution.js";
import type { Random } from "./random.js";

export const HALF_LOG_TWO_PI: number = 0.5 * Math.log(2 * Math.PI);

class Normal implements ScalarDistribution {
  constructor(
    readonly mean: Real,
    readonly sd: Real,
  ) {}

  logDensity(x: Real): Real {
    return sub(mul(square(sub(x, this.mean)), div(-0.5, square(this.sd))), add(log(this.sd), HALF_LOG_TWO_PI));
  }

  draw(random: Random): number {
    return currentValue(this.mean) + currentValue(this.sd) * random.normal();
  }

  residual(x: number): number {
    return (x - currentValue(this.mean)) / currentValue(this.sd);
  }

  chain(x: number): Chain {
    return singleStep(x, (value) => this.logDensity(value));
  }
}

/** The normal distribution, by its mean and its sd (not its variance). */
export const normal = (mean: Real, sd: Real): ScalarDistribution => new Normal(mean, sd);

/** The x at which Φ(x) = p. It is infinite within 1e-299 of 0 and at 1, and NaN if p is not a chance. */
export function normalQuantile(p: number): number {
  if (!(p >= 0 && p <= 1)) return Number.NaN;
  if (p > 0.5) return -normalQuantile(1 - p);
  return currentValue(bracketedRoot((x) => sub(log(normalCdf(x)), Math.log(p)), -37, 1) ?? -Infinity);
}
