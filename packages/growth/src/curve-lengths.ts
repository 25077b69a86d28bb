import { add, div, max, min, mul, type Real, sub } from "@wham-ts/autodiff";
import type { GrowthCurve } from "./curves.js";
import { byYear, type Lengths } from "./sizes.js";

/** Those of the curve, and the `referenceLength`. */
type Parameters = Readonly<Record<string, Real>>;

/** What is needed to follow each cohort's mean length along a growth curve. */
export interface CurveGrowth {
  /** How a fish grows once it is past the reference age. */
  readonly curve: GrowthCurve;
  /** The ages on 1 January, in years, each one more than the last. The oldest is a plus group. */
  readonly ages: readonly number[];
  /** Up to this age, length rises in a straight line from `smallest` to the reference length. */
  readonly referenceAge: number;
  /** The length at age 0, from which the straight line starts. An assessment uses the lower edge of its first bin. */
  readonly smallest: number;
  /**
   * The curve's parameters and the `referenceLength`, without deviations or effects. They give the first year's
   * lengths.
   */
  readonly means: Parameters;
  /** The same parameters in a year, from 0, and at a position in `ages`. By default they are the means. */
  parameters?(year: number, position: number): Parameters;
  /** Whether a fish longer than the year's asymptote shrinks towards it. By default it does. */
  readonly shrinking?: boolean;
}

/**
 * The share of the way to the asymptote that the plus group is moved. It is the mean years beyond the last age under a
 * mortality of 0.2, as a share of the last age.
 */
function plusGroupShare(lastAge: number): number {
  const weights = Array.from({ length: lastAge + 1 }, (_, j) => Math.exp(-0.2 * j));
  return weights.reduce((total, w, j) => total + (j / lastAge) * w, 0) / weights.reduce((a, b) => a + b);
}

/** Gains in length below this are rounded off. */
const CORNER = 0.01;

/** max(0, x), with its corner rounded: an optimum that lay on the corner itself would have no gradient. */
function positivePart(x: Real): Real {
  const t = min(1, max(0, div(x, CORNER)));
  return mul(x, mul(t, sub(2, t)));
}

/** The mean lengths of cohorts that follow a curve whose parameters may change from year to year. */
export function curveLengths({
  curve,
  ages,
  referenceAge: r,
  smallest,
  means,
  parameters = () => means,
  shrinking = true,
}: CurveGrowth): Lengths {
  const last = ages.length - 1;
  const share = plusGroupShare(ages[last]);
  const theta = byYear((year) => ages.map((_, a) => parameters(year, a)));
  const grow = (length: Real, years: number, p: Parameters): Real => {
    if (years === 0) return length;
    const grown = curve.grow(length, years, p);
    return shrinking ? grown : add(length, positivePart(sub(grown, length)));
  };
  const fromBirth = (age: number, p: Parameters): Real =>
    age < r ? add(smallest, mul(sub(p.referenceLength, smallest), age / r)) : grow(p.referenceLength, age - r, p);

  const isUnchanged = (year: number): boolean => theta(year).every((p) => p === means);
  const isSteady: (year: number) => boolean = byYear((year) => isUnchanged(year) && (year === 0 || isSteady(year - 1)));
  const onJanuary1: Lengths["onJanuary1"] = byYear((year) => {
    if (year > 0 && isSteady(year)) return onJanuary1(0);
    const lengths = ages.map((age, a) => {
      if (year === 0) return fromBirth(age, means);
      return age < r + 1 || a === 0
        ? fromBirth(age, theta(year)[a])
        : grow(onJanuary1(year - 1)[a - 1], 1, theta(year - 1)[a - 1]);
    });
    const gap = sub(theta(year)[last].asymptoticLength, lengths[last]);
    lengths[last] = add(lengths[last], mul(share, shrinking ? gap : positivePart(gap)));
    return lengths;
  });

  return {
    onJanuary1,
    at: (year, time) =>
      ages.map((age, a) => {
        if (age + time <= r || age < r) return fromBirth(age + time, theta(year)[a]);
        return a === last ? onJanuary1(year)[a] : grow(onJanuary1(year)[a], time, theta(year)[a]);
      }),
    progress: (year, time, lengths) =>
      lengths.map((length, a) => {
        if (ages[a] + time <= r) return 0;
        const { referenceLength, asymptoticLength } = theta(year)[a];
        return a === last ? 1 : div(sub(length, referenceLength), sub(asymptoticLength, referenceLength));
      }),
  };
}
