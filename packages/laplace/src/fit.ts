import type { ModelFunction, Variable } from "./context.js";
import { Derivation, type JointUncertainty, jointUncertainty } from "./delta-method.js";
import type { Optimum } from "./estimation.js";
import type { Finding, Remedy } from "./findings.js";
import type { Values } from "./label.js";
import type { Objective } from "./objective.js";
import { type Reported, reportOf } from "./report.js";
import { onLinkScale } from "./units.js";

/** The joint objective and its terms at some point, with the Laplace objective at its fixed effects. */
export interface Likelihood {
  /** The negative log density of the data and the random effects together, with any penalties. */
  readonly jointNll: number;
  /** The terms that add up to `jointNll`, by name. Each is a negative log density or a penalty. */
  readonly likelihood: Readonly<Record<string, number>>;
  /** The Laplace approximation of the marginal negative log-likelihood, with the random effects integrated out. */
  readonly nll: number;
}

/** A fit as plain data, from which `restore` remakes it without a search. */
export interface StoredFit {
  /**
   * The estimates of the fixed effects by key, on the link scale. The directions of `uncertainty` follow their order.
   */
  readonly fixed: Readonly<Record<string, number>>;
  /** The modes of the random effects, by key. */
  readonly random: Readonly<Record<string, number>>;
  /** The Laplace approximation of the marginal negative log-likelihood. */
  readonly nll: number;
  /** The greatest absolute slope of the nll in a fixed effect, where the search ended. */
  readonly maxGradient: number;
  /** Whether the fit converged. See `Fit.converged`. */
  readonly converged: boolean;
  /** The objective at the starting values. */
  readonly start: Likelihood;
  /** What is amiss at the optimum, such as a parameter at a limit. */
  readonly findings: readonly Finding[];
  /** What was tried after a search had stopped short, in order. */
  readonly remedies: readonly Remedy[];
  /**
   * The covariance of the fixed effects is Σ d dᵀ over `directions`. The data do not determine the directions in
   * `undetermined`. It is absent if the fit has no standard errors.
   */
  readonly uncertainty?: { readonly directions: readonly number[][]; readonly undetermined: readonly number[][] };
}

const byKey = (variables: readonly Variable[], values: Float64Array): [string, number][] =>
  onLinkScale(variables, values).map((value, i) => [variables[i].key, value]);

/** A model at its estimates. */
export class Fit<R = unknown> {
  /** The Laplace approximation of the marginal negative log-likelihood. */
  readonly nll: number;
  /** The greatest absolute slope of the nll in a fixed effect, where the search ended. */
  readonly maxGradient: number;
  /** The greatest gradient is below 1e-4, and the Hessian is positive definite but for parameters at their limits. */
  readonly converged: boolean;
  /** What is amiss at the optimum, such as a parameter at a limit or one that the data do not inform. */
  readonly findings: readonly Finding[];
  /** What was tried after a search had stopped short. */
  readonly remedies: readonly Remedy[];
  /** The fixed effects, in the order of their estimates. */
  readonly fixed: readonly Variable[];
  /** The random effects, in the order of their modes. */
  readonly random: readonly Variable[];
  /** The estimates of all the effects, on the link scale. */
  readonly values: Values;
  private spread: JointUncertainty | undefined;

  /** @internal */
  constructor(
    /** The function that was fitted. */
    readonly model: ModelFunction<R>,
    /** @internal */ readonly objective: Objective,
    /** @internal */ readonly optimum: Optimum,
    /** At the starting values, those of the random effects included. */
    readonly start: Likelihood,
  ) {
    this.nll = optimum.point.nll;
    this.maxGradient = optimum.maxGradient;
    this.converged = optimum.converged;
    this.findings = optimum.findings;
    this.remedies = optimum.remedies;
    this.fixed = objective.fixed;
    this.random = objective.random;
    this.values = this.valuesOf(optimum.point);
  }

  /** 2 nll + 2 × the number of fixed effects, counting any that were held or are at a limit. */
  get aic(): number {
    return 2 * this.nll + 2 * this.fixed.length;
  }

  /** The terms of the joint objective at the estimates. */
  likelihood(): Likelihood {
    const { theta, u } = this.optimum.point;
    return { jointNll: this.objective.jointAt(theta, u), likelihood: this.objective.termsAt(theta, u), nll: this.nll };
  }

  /** What the model returns, or any other function of its effects, in numbers. See `estimate` and `logEstimate`. */
  report(): Reported<R>;
  report<T>(derive: ModelFunction<T>): Reported<T>;
  report(derive: ModelFunction = this.model): unknown {
    const derivation = new Derivation(this.objective, this.optimum.point, derive);
    return reportOf(derivation.result, (quantities) => {
      const spread = this.jointUncertainty();
      return spread && derivation.standardErrors(quantities, spread);
    });
  }

  /** Gives their keys to the fixed effects `theta` and the random effects `u` of some point, such as a draw. */
  valuesOf({ theta, u }: { theta: Float64Array; u: Float64Array }): Values {
    return new Map([...byKey(this.fixed, theta), ...byKey(this.random, u)]);
  }

  /** The normal approximation to the fixed and random effects together. There is none without standard errors. */
  jointUncertainty(): JointUncertainty | undefined {
    const { point, uncertainty } = this.optimum;
    this.spread ??= uncertainty && jointUncertainty(this.objective, point, uncertainty);
    return this.spread;
  }

  /** The estimates as plain data, from which `Problem.restore` makes the fit again with no search. */
  toJSON(): StoredFit {
    const { point, uncertainty, maxGradient, converged, findings, remedies } = this.optimum;
    const plain = (rows: readonly Float64Array[]): number[][] => rows.map((row) => onLinkScale(this.fixed, row));
    return {
      nll: this.nll,
      maxGradient,
      converged,
      findings,
      remedies,
      start: this.start,
      fixed: Object.fromEntries(byKey(this.fixed, point.theta)),
      random: Object.fromEntries(byKey(this.random, point.u)),
      uncertainty: uncertainty && {
        directions: plain(uncertainty.directions),
        undetermined: plain(uncertainty.undetermined),
      },
    };
  }
}
