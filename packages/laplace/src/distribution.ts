import type { Real, Vector } from "@wham-ts/autodiff";
import type { Random } from "./random.js";

/** An observation as a run of numbers, each with a density given those before it. Residuals are made from these. */
export interface Chain {
  /** The observed numbers, in order, on the scale that residuals are taken on: logs, for a lognormal. */
  readonly values: readonly number[];
  /** Which element of the observation each value stands for. */
  readonly positions: readonly number[];
  /** Given the first few values, which may be traced, the log density of each of them given those before it. */
  logDensities(values: Vector): Real[];
}

/** One statement that data follow a distribution gives their likelihood, their simulation and their residuals. */
export interface Distribution<T> {
  /** The log of the density or the probability of x, with every constant kept. */
  logDensity(x: T): Real;
  /** `like` is the observation that the draw replaces, for distributions that keep some of its shape. */
  draw(random: Random, like: T): T;
  /** Without it, the observations get no one-step-ahead residuals. */
  chain?(x: T): Chain;
}

/** The distribution of one number, which a random effect may have. */
export interface ScalarDistribution extends Distribution<number> {
  /** Its mean. A random effect that was not estimated, such as one in a projected year, is centred on this. */
  readonly mean: Real;
  /** Its standard deviation, which gives the error of a random effect that was not estimated. */
  readonly sd: Real;
  /** The sd of the normal with the same central 95%, for a distribution whose own sd says little of that. */
  intervalSd?(): Real;
  /** The log of the density of x, which may itself be traced. */
  logDensity(x: Real): Real;
  /** One value, as a plain number. */
  draw(random: Random): number;
  /** The standard normal quantile of the chance of a value below x. */
  residual(x: number): number;
}

/** The chain of an observation that is one number. */
export function singleStep(value: number, logDensity: (x: Real) => Real): Chain {
  return { values: [value], positions: [0], logDensities: ([x]) => [logDensity(x)] };
}
