import type { Fish } from "./data.js";
import type { Parameters } from "./model.js";

/**
 * Starts in the data's own units. The log of an increment falls by K a year, and its level gives W. The sd of K starts
 * high, since the false optimum lies below it; and the two β never both at 0, which is a stationary point.
 */
export function startsFor(fish: readonly Fish[]): Parameters {
  const points = fish.flatMap(({ firstAge, increments }) =>
    increments.flatMap((d, k) => (d > 0 ? [{ age: firstAge + k, log: Math.log(d) }] : [])),
  );
  const mean = (f: (point: { age: number; log: number }) => number): number =>
    points.reduce((total, point) => total + f(point), 0) / points.length;
  const [age, level] = [mean((point) => point.age), mean((point) => point.log)];
  const slope = mean((point) => (point.age - age) * (point.log - level)) / mean((point) => (point.age - age) ** 2);
  const rate = Math.max(0.2 / age, -slope || 0);
  const first = level + rate * (age - 1);
  return {
    logK: Math.log(rate),
    logWInfinity: first - Math.log(-Math.expm1(-rate)),
    betaK: 0,
    betaW: 0.1,
    logSdIncrement: level + Math.log(0.2),
    logSdK: Math.log(0.6),
    logSdW: Math.log(0.3),
  };
}
