import { add, mul, type Real, Trace, type Vector } from "@wham-ts/autodiff";
import { type ModelFunction, run, type Variable } from "./context.js";
import type { Objective, Point } from "./objective.js";
import type { Uncertainty } from "./uncertainty.js";

/** A direction of θ, and the way the mode of u follows it. */
export interface JointDirection {
  readonly theta: Float64Array;
  readonly u: Float64Array;
}

/** The joint covariance of θ and u is Σ d dᵀ over `directions`, plus H⁻¹ on u. */
export interface JointUncertainty {
  readonly directions: readonly JointDirection[];
  readonly undetermined: readonly JointDirection[];
}

export function jointUncertainty(
  objective: Objective,
  { theta, u }: Point,
  uncertainty: Uncertainty,
): JointUncertainty {
  objective.assume(theta, u);
  const followed = (directions: readonly Float64Array[]): JointDirection[] =>
    objective.modeSlopes(directions).map((slope, k) => ({ theta: directions[k], u: slope }));
  return { directions: followed(uncertainty.directions), undetermined: followed(uncertainty.undetermined) };
}

/** A quantity has no standard error if this far along an undetermined direction outweighs all its other error. */
const UNDETERMINED_REACH = 30;

/**
 * A function of the effects, traced at a fit's estimates. A random effect that the fit does not have, such as one in a
 * projected year, is its mean plus a new normal innovation with the same 95% interval as its own.
 */
export class Derivation<R> {
  readonly result: R;
  private readonly trace = new Trace();

  constructor(
    private readonly objective: Objective,
    private readonly point: Point,
    derive: ModelFunction<R>,
  ) {
    const inputs = new Map<string, Real>();
    const declare = ({ key, scale = 1 }: Variable, value: number): void =>
      void inputs.set(key, mul(scale, this.trace.input(value)));
    objective.fixed.forEach((variable, j) => void declare(variable, point.theta[j]));
    objective.random.forEach((variable, i) => void declare(variable, point.u[i]));
    const innovations = new Map<string, Real>();
    const innovation = (key: string): Real => {
      const z = innovations.get(key) ?? this.trace.input(0);
      innovations.set(key, z);
      return z;
    };
    this.result = run(derive, {
      fixed: ({ key, start }: Variable) => inputs.get(key) ?? start,
      latent: ({ key }, distribution) =>
        inputs.get(key) ?? add(distribution.mean, mul(distribution.intervalSd?.() ?? distribution.sd, innovation(key))),
      branches: true,
    });
  }

  /** Each is the root of the sum of squared derivatives along every direction of error. NaN where there is none. */
  standardErrors(quantities: Vector, { directions, undetermined }: JointUncertainty): Float64Array {
    const { objective, point } = this;
    const [p, n] = [point.theta.length, point.u.length];
    const program = this.trace.compile([quantities], objective.options);
    const seed = program.inputs[0].tangents;
    const slopes = program.outputs[0].tangents;
    const addSquares = (total: Float64Array, count: number, fill: (k: number) => void): void =>
      program.along({
        count,
        seed: fill,
        onTangents() {
          for (let k = 0; k < total.length; k++) total[k] += slopes[k] * slopes[k];
        },
      });
    const varianceAlong = (each: readonly JointDirection[]): Float64Array => {
      const total = new Float64Array(quantities.length);
      addSquares(total, each.length, (k) => {
        seed.set(each[k].theta);
        seed.set(each[k].u, p);
      });
      return total;
    };
    program.forward();
    const drift = varianceAlong(undetermined);
    const variance = varianceAlong(directions);
    objective.assume(point.theta, point.u);
    const conditional = seed.subarray(p, p + n);
    addSquares(variance, seed.length - p, (k) => {
      seed[p + k] = 1;
      if (k < n) objective.factor.correlate(conditional, conditional);
    });
    return variance.map((v, k) => (UNDETERMINED_REACH ** 2 * drift[k] > v ? Number.NaN : Math.sqrt(v)));
  }
}
