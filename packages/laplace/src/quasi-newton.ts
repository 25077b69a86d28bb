import { Cholesky, densePattern } from "@wham-ts/sparse";
import { along, inner, largest, lowerTriangle } from "./arrays.js";
import { madeConvex } from "./convex.js";

/** A factorized matrix and the BFGS updates to it since, applied by the two-loop recursion. */
export class QuasiNewton {
  private readonly factor: Cholesky;
  private updates: { step: Float64Array; change: Float64Array; weight: number }[] = [];

  constructor(size: number) {
    this.factor = new Cholesky(densePattern(size));
  }

  /**
   * A ridge of at least `least` keeps flat and concave directions from taking over the step. Near the end, a ridge that
   * covers the most concave one would stall all the others, so there those are turned upwards instead. Doing so sooner
   * saves up to a third of the steps, but leads more searches to a false optimum.
   */
  reset(matrix: readonly Float64Array[], least: number, isNearEnd: boolean): void {
    const values = lowerTriangle(matrix);
    this.updates = [];
    if (!Number.isFinite(largest(values))) values.fill(0);
    if (this.factor.update(values, least)) return;
    if (isNearEnd) values.set(lowerTriangle(madeConvex(matrix)));
    let ridge = isNearEnd ? least : 4 * least;
    while (!this.factor.update(values, ridge)) ridge *= 4;
    // Where the entries dwarf the ridge, rounding can make a larger one fail.
    if (ridge > least && !this.factor.update(values, 2 * ridge)) this.factor.update(values, ridge);
  }

  /** From a step, and the change in the gradient over it. */
  learn(step: Float64Array, change: Float64Array): void {
    const curvature = inner(step, change);
    if (curvature > 0) this.updates.push({ step, change, weight: 1 / curvature });
  }

  solve(gradient: Float64Array): Float64Array {
    const { updates } = this;
    const d = gradient.slice();
    const shares: number[] = [];
    for (let k = updates.length - 1; k >= 0; k--) {
      shares[k] = updates[k].weight * inner(updates[k].step, d);
      along(d, -shares[k], updates[k].change, d);
    }
    this.factor.solve(d, d);
    updates.forEach(({ step, change, weight }, k) => void along(d, shares[k] - weight * inner(change, d), step, d));
    return d;
  }
}
