import {
  add,
  dot,
  exp,
  log,
  type Matrix,
  memoize,
  mul,
  neg,
  normalIntervals,
  pow,
  type Real,
  sub,
  type Vector,
} from "@wham-ts/autodiff";
import type { Lengths } from "./sizes.js";

/** Length bins. The first also holds all shorter fish, and the last all longer ones. */
export interface Bins {
  /** The lower edge of each bin, in ascending order. */
  readonly lowerEdges: readonly number[];
  /** The middle of each bin, where weight and selectivity at length are worked out. */
  readonly midpoints: readonly number[];
  /** The width of a bin. If the widths differ, it is that of the middle bin. */
  readonly width: number;
}

/**
 * `from` and `to` are the lower edges of the first and the last bin. Bins of any widths are given by all their lower
 * `edges`, and the last is then as wide as the one before it.
 */
export function lengthBins(
  bins: { from: number; to: number; by: number; edges?: readonly number[] } | { edges: readonly number[] },
): Bins {
  if (bins.edges) {
    const { edges } = bins;
    const gaps = edges.slice(1).map((edge, l) => Number((edge - edges[l]).toPrecision(12)));
    const widths = [...gaps, gaps[gaps.length - 1]];
    return {
      lowerEdges: edges,
      midpoints: edges.map((edge, l) => edge + widths[l] / 2),
      width: widths[Math.floor(edges.length / 2) - 1],
    };
  }
  const { from, to, by } = bins as Record<"from" | "to" | "by", number>;
  const lowerEdges = Array.from({ length: Math.round((to - from) / by) + 1 }, (_, l) =>
    Number((from + l * by).toPrecision(12)),
  );
  return { lowerEdges, midpoints: lowerEdges.map((edge) => edge + by / 2), width: by };
}

/** The sizes of a stock's fish: normal at each age, with an sd that is linear in the mean length. */
export class AgeLength {
  /** Ages and years with the same mean and sd share one row, so constant growth costs one year's work. */
  private readonly shares: (meanAndSd: Vector) => Vector;
  private readonly weights: (exponent: Vector) => Vector;
  private readonly transitions = new Map<string, Matrix>();
  private readonly averages = new WeakMap<Vector, Map<Vector, Real>>();

  /** `sds` are those of the youngest and of the oldest fish. */
  constructor(
    /** The length bins that fish are sorted into. */
    readonly bins: Bins,
    /** The mean lengths at age. */
    readonly lengths: Lengths,
    private readonly sds: Vector,
  ) {
    const cuts = bins.lowerEdges.slice(1);
    this.shares = memoize(([mean, sd]) => {
      // Through the logarithm, an sd that is not positive gives NaN, from which an optimiser steps back.
      const precision = exp(neg(log(sd)));
      // Each cut is linear in these two, which keeps its derivatives small.
      const factors = [precision, mul(mean, precision)];
      return normalIntervals(cuts.map((edge) => dot([edge, -1], factors)));
    });
    this.weights = memoize(([exponent]) => bins.midpoints.map((length) => pow(length, exponent)));
  }

  /** The sd of length at each age, at a time of the year. It runs from the first sd to the last as the fish grow. */
  sd(year: number, time: number, means: Vector = this.lengths.at(year, time)): Vector {
    const [first, last] = this.sds;
    return this.lengths.progress(year, time, means).map((x) => (x === 1 ? last : add(first, mul(x, sub(last, first)))));
  }

  /** The share of each age (rows) that is in each bin. */
  transition(year: number, time: number): Matrix {
    const key = `${year} ${time}`;
    let matrix = this.transitions.get(key);
    if (!matrix) {
      const means = this.lengths.at(year, time);
      matrix = this.sd(year, time, means).map((sd, a) => this.shares([means[a], sd]));
      this.transitions.set(key, matrix);
    }
    return matrix;
  }

  /** The mean weight of fish with these shares by bin, where weight = coefficient · length^exponent. */
  meanWeight(shares: Vector, coefficient: Real, exponent: Real): Real {
    return mul(coefficient, this.average(shares, this.weights([exponent])));
  }

  /** The mean of a quantity by bin over fish with these shares. Lists that were met before cost nothing. */
  average(shares: Vector, byBin: Vector): Real {
    const known = this.averages.get(byBin) ?? new Map<Vector, Real>();
    this.averages.set(byBin, known);
    const value = known.get(shares) ?? dot(shares, byBin);
    known.set(shares, value);
    return value;
  }
}
