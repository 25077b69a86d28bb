import { add, currentValue, div, dot, lgamma, log, log1p, logRising, mul, type Real } from "@wham-ts/autodiff";
import type { Distribution } from "@wham-ts/laplace";

/** A count with this mean, and the variance mean · (1 + dispersion). It has no one-step-ahead residual. */
export function negativeBinomial(mean: Real, dispersion: Real): Distribution<number> {
  const size = div(mean, dispersion);
  return {
    logDensity: (x) =>
      dot(
        [1, -1, x, -1],
        [x === 0 ? 0 : logRising(size, x), lgamma(x + 1), log(dispersion), mul(add(x, size), log1p(dispersion))],
      ),
    draw: (random) => random.poisson(currentValue(dispersion) * random.gamma(currentValue(size))),
  };
}
