import { log, mul, type Real, square, sub } from "@wham-ts/autodiff";
import { type Distribution, normal, singleStep } from "@wham-ts/laplace";

/** The sd of the log of a lognormal quantity with this coefficient of variation. */
export const logSdOf = (cv: number): number => Math.sqrt(Math.log1p(cv * cv));

/**
 * A positive observation whose log is normal with this sd. The density is that of the log, with no Jacobian.
 * `predicted` is its median, or with `biasCorrected` its mean.
 */
export function logNormal(predicted: Real, sd: Real, { biasCorrected = false } = {}): Distribution<number> {
  return logNormalAbout(sub(log(predicted), biasCorrected ? mul(0.5, square(sd)) : 0), sd);
}

/** A positive observation whose log is normal, with the mean `centre` and this sd. The density is that of the log. */
export function logNormalAbout(centre: Real, sd: Real): Distribution<number> {
  const ofLog = normal(centre, sd);
  return {
    logDensity: (x) => ofLog.logDensity(Math.log(x)),
    draw: (random) => Math.exp(ofLog.draw(random)),
    chain: (x) => singleStep(Math.log(x), (value) => ofLog.logDensity(value)),
  };
}
