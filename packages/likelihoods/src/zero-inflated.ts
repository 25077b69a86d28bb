// Each category is zero with a chance that falls as its predicted proportion rises. The others are logistic normal.
import {
  add,
  exp,
  expm1,
  log,
  log1p,
  logistic,
  logit,
  mul,
  neg,
  normalize,
  type Real,
  sub,
  sum,
} from "@wham-ts/autodiff";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import { type CompositionLikelihood, positiveOf, TINY } from "./composition.js";
import { LogRatios } from "./logistic-normal.js";
import { amongZeros, dropZeros } from "./zeros.js";

/** Keeps a chance about 1e-16 away from 0 and 1, as R WHAM does. */
const guarded = (chance: Real): Real => add(Number.EPSILON / 2, mul(1 - Number.EPSILON, chance));

function zeroInflated<Name extends string>(
  parameters: Record<Name, ParameterDeclaration>,
  chances: (p: Real, parameters: Readonly<Record<Name, Real>>) => { zero: Real; positive: Real },
): CompositionLikelihood<Name | "sd"> {
  const inside = (p: Real): Real => add(TINY, mul(p, 1 - Number.EPSILON));
  return {
    family: "zero-inflated proportions",
    parameters: { ...parameters, sd: { link: "log", start: 1 } },
    logDensity(sample, expected, values) {
      const positive = positiveOf(sample);
      const pattern = normalize(expected).map((p, k) =>
        log(guarded(chances(inside(p), values)[positive.includes(k) ? "positive" : "zero"])),
      );
      if (positive.length < 2) return sum(pattern);
      return sum([...pattern, new LogRatios(sample, positive, dropZeros(expected, positive), values.sd).logDensity(1)]);
    },
    draw(random, sample, p, values) {
      const positive = [...p.keys()].filter(
        (k) => random.uniform() < (chances(inside(p[k]), values).positive as number) && p[k] > 0,
      );
      if (positive.length < 2) return amongZeros(p.length, positive, [1]);
      return new LogRatios(sample, positive, dropZeros(p, positive), values.sd).draw(random);
    },
  };
}

export const logisticZeros: CompositionLikelihood<"zeroMidpoint" | "zeroSlope" | "sd"> = zeroInflated(
  { zeroMidpoint: { link: { lower: 0, upper: 1 }, start: 0.5 }, zeroSlope: { link: "log", start: 1 } },
  (p, { zeroMidpoint, zeroSlope }) => {
    const odds = mul(zeroSlope, sub(logit(p), logit(zeroMidpoint)));
    return { zero: logistic(neg(odds)), positive: logistic(odds) };
  },
);

export const binomialZeros: CompositionLikelihood<"zeroTrials" | "sd"> = zeroInflated(
  { zeroTrials: { link: "log", start: 1 } },
  (p, { zeroTrials }) => {
    const logZero = mul(zeroTrials, log1p(neg(p)));
    return { zero: exp(logZero), positive: neg(expm1(logZero)) };
  },
);
