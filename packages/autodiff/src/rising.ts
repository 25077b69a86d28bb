import { add, div, lgamma, log, log1p, max, select, sub } from "./functions.js";
import type { Real } from "./real.js";
import { dot } from "./vectors.js";

/** Above this, one term of Stirling's series is exact to rounding. */
const LARGE = 1e4;

/**
 * log Γ(α + x) − log Γ(α), for α > 0 and x ≥ 0. The plain difference loses its digits as α grows, which it does when a
 * negative binomial, a Dirichlet-multinomial or a Student's t is fitted to data that have no extra variance.
 */
export function logRising(alpha: Real, x: Real): Real {
  const a = max(alpha, LARGE);
  const [ratio, end] = [div(x, a), add(a, x)];
  const stirling = dot([sub(a, 0.5), x, -1, -1 / 12], [log1p(ratio), log(end), x, div(ratio, end)]);
  return select(sub(alpha, LARGE), stirling, sub(lgamma(add(x, alpha)), lgamma(alpha)));
}
