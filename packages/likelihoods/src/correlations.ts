// Correlated normal errors as a chain: each has a normal distribution given those before it.
import { div, dot, type Matrix, mul, type Real, sqrt, square, sub, type Vector } from "@wham-ts/autodiff";

/** Of one standardised error, given those before it: its mean is the sum of those times the `slopes`. */
export interface Regression {
  /** One coefficient for each earlier error of the chain, in order. */
  readonly slopes: Vector;
  /** The sd that is left once the earlier errors are known, from 0 to 1. */
  readonly sd: Real;
}

/** How the errors of one year's observations are correlated, as between the ages of a survey. */
export interface Correlations {
  /** The correlation of the errors at two positions. */
  between(a: number, b: number): Real;
  /** For the errors at these positions, in this order. The others are integrated out. */
  chain(positions: readonly number[]): Regression[];
}

/** By Gram–Schmidt: each error is regressed on the innovations of those before it, which are independent. */
function chainOf(between: Correlations["between"], positions: readonly number[]): Regression[] {
  const innovations: { weights: Vector; variance: Real }[] = [];
  return positions.map((a, k) => {
    const covariances = positions.slice(0, k).map((b) => between(a, b));
    const loadings = innovations.map(({ weights, variance }) =>
      div(dot(weights, covariances.slice(0, weights.length)), variance),
    );
    const slopes = covariances.map((_, j) =>
      dot(
        loadings,
        innovations.map(({ weights }) => weights[j] ?? 0),
      ),
    );
    const variance = sub(1, dot(slopes, covariances));
    innovations.push({ weights: [...slopes.map((slope) => mul(-1, slope)), 1], variance });
    return { slopes, sd: sqrt(variance) };
  });
}

/** Errors with no correlation. */
export const independent: Correlations = {
  between: (a, b) => Number(a === b),
  chain: (positions) => positions.map((_, k) => ({ slopes: new Array<Real>(k).fill(0), sd: 1 })),
};

/** `rho[a]` is the correlation of the positions a and a + 1, and that of any two is the product of those between them. */
export function neighbourly(rho: Vector): Correlations {
  const between = (a: number, b: number): Real => rho.slice(Math.min(a, b), Math.max(a, b)).reduce(mul, 1);
  return {
    between,
    chain(positions) {
      if (positions.some((a, k) => a < positions[k - 1])) return chainOf(between, positions);
      // In order, each error depends on the last one alone.
      return positions.map((a, k) => {
        const last = k === 0 ? 0 : between(positions[k - 1], a);
        return {
          slopes: positions.slice(0, k).map((_, j) => (j === k - 1 ? last : 0)),
          sd: sqrt(sub(1, square(last))),
        };
      });
    },
  };
}

/**
 * Any correlations among `size` positions: those of the covariance L Lᵀ. L is lower triangular with ones on its
 * diagonal, and `lower` fills the rest of it row by row.
 */
export function unstructured(size: number, lower: Vector): Correlations {
  const rows: Matrix = Array.from({ length: size }, (_, a) => {
    const row = [...lower.slice((a * (a - 1)) / 2, (a * (a + 1)) / 2), 1];
    const length = sqrt(dot(row, row));
    return row.map((each) => div(each, length));
  });
  const between = (a: number, b: number): Real =>
    a === b ? 1 : dot(rows[Math.min(a, b)], rows[Math.max(a, b)].slice(0, Math.min(a, b) + 1));
  return { between, chain: (positions) => chainOf(between, positions) };
}
