import {
  add,
  currentValue,
  div,
  log,
  log1p,
  logRising,
  mul,
  type Real,
  sqrt,
  square,
  sub,
  sum,
} from "@wham-ts/autodiff";
import { type ScalarDistribution, singleStep } from "./distribution.js";
import { normalQuantile } from "./normal.js";

/** log B(ν/2, ½) */
const logBeta = (nu: Real): Real => sub(0.5 * Math.log(Math.PI), logRising(div(nu, 2), 0.5));

/** The chance of exceeding t ≥ 0. With t = √ν cot φ it is an integral of sinᵛ⁻¹ φ, taken by Simpson's rule. */
function upperTail(t: number, nu: number): number {
  const intervals = 1000;
  const width = Math.atan2(Math.sqrt(nu), t) / intervals;
  let total = 0;
  for (let k = 1; k <= intervals; k++)
    total += (k === intervals ? 1 : k % 2 === 1 ? 4 : 2) * Math.sin(k * width) ** (nu - 1);
  return (total * width) / 3 / Math.exp(currentValue(logBeta(nu)));
}

/** With more degrees of freedom than this, the integrand of `upperTail` is too narrow for its intervals. */
const NEARLY_NORMAL = 300;

/** The standard normal value that is exceeded as often as t ≥ 0. For large ν it is the first terms of a series in 1/ν². */
function normalScore(t: number, nu: number): number {
  if (nu <= NEARLY_NORMAL) return -normalQuantile(upperTail(t, nu));
  const w = Math.sqrt((nu - 0.5) * Math.log1p((t * t) / nu));
  return w + (w ** 3 + 3 * w) / (48 * (nu - 0.5) ** 2);
}

/** The t that is exceeded with a chance of 2.5%. It lies between that of the normal and that of two degrees of freedom. */
function upperQuantile(nu: number): number {
  const target = normalQuantile(0.975);
  let [low, high] = [1.9, 4.4];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (nu <= NEARLY_NORMAL ? upperTail(middle, nu) > 0.025 : normalScore(middle, nu) < target) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Student's t about `mean`, times `scale`. It needs more than two degrees of freedom, so that its sd exists. */
export function studentT(mean: Real, scale: Real, degreesOfFreedom: Real): ScalarDistribution {
  const nu = degreesOfFreedom;
  const logDensity = (x: Real): Real => {
    const kernel = mul(div(add(nu, 1), -2), log1p(div(square(div(sub(x, mean), scale)), nu)));
    return sub(kernel, sum([log(scale), mul(0.5, log(nu)), logBeta(nu)]));
  };
  return {
    mean,
    sd: mul(scale, sqrt(div(nu, sub(nu, 2)))),
    intervalSd: () => mul(scale, upperQuantile(currentValue(nu)) / normalQuantile(0.975)),
    logDensity,
    chain: (x) => singleStep(x, logDensity),
    draw(random) {
      const shape = currentValue(nu) / 2;
      return currentValue(mean) + (currentValue(scale) * random.normal()) / Math.sqrt(random.gamma(shape) / shape);
    },
    residual(x) {
      const t = (x - currentValue(mean)) / currentValue(scale);
      return Math.sign(t) * normalScore(Math.abs(t), currentValue(nu));
    },
  };
}
