import { abs, add, div, exp, expm1, logistic, mul, neg, type Real, square, sub } from "@wham-ts/autodiff";
import type { SelectivityForm } from "./selectivity-form.js";

type Name = "peak" | "plateau" | "logAscendingWidth" | "logDescendingWidth" | "logitFirst" | "logitLast";

const WIDE = { link: { lower: -20, upper: 11 } };
/** Passes smoothly from 0 to 1 as u passes 0. */
const join = (u: Real): Real => logistic(div(mul(20, u), add(1, abs(u))));
const blend = (from: Real, to: Real, share: Real): Real => add(from, mul(share, sub(to, from)));

/** That of Stock Synthesis (its pattern 24): from a given first value up to a plateau of 1, and down to a given last. */
export function doubleNormal(over: SelectivityForm["over"]): SelectivityForm<Name> {
  return {
    over,
    parameters: ({ points, lower, upper }) => ({
      peak: { link: { lower: over === "age" ? points[0] : lower, upper } },
      plateau: WIDE,
      logAscendingWidth: WIDE,
      logDescendingWidth: WIDE,
      logitFirst: WIDE,
      logitLast: WIDE,
    }),
    curve({ points, spacing }, p) {
      const [first, last] = [points[0], points[points.length - 1]];
      const end = blend(add(p.peak, spacing), 0.99 * last, logistic(p.plateau));
      /** A limb that is 1 at its centre and `logitEdge` at its edge. */
      const limb = (centre: Real, logWidth: Real, edge: number, logitEdge: Real): ((z: number) => Real) => {
        const steepness = neg(exp(neg(logWidth)));
        const exponent = (z: number): Real => mul(square(sub(z, centre)), steepness);
        const [edgeValue, bellAtEdge] = [logistic(logitEdge), exp(exponent(edge))];
        const height = div(sub(edgeValue, 1), expm1(exponent(edge)));
        return (z) => add(edgeValue, mul(height, sub(exp(exponent(z)), bellAtEdge)));
      };
      const rise = limb(p.peak, p.logAscendingWidth, first, p.logitFirst);
      const fall = limb(end, p.logDescendingWidth, last, p.logitLast);
      return points.map((z) => blend(rise(z), blend(1, fall(z), join(sub(z, end))), join(sub(z, p.peak))));
    },
  };
}
