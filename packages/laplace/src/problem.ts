import type { ProgramOptions } from "@wham-ts/autodiff";
import { largest } from "./arrays.js";
import type { ModelFunction, Variable } from "./context.js";
import { estimate, type Progress } from "./estimation.js";
import { Fit, type Likelihood, type StoredFit } from "./fit.js";
import { type SizeLimits, StartError, traceJoint } from "./joint.js";
import type { Label, Values } from "./label.js";
import { Objective, type Point } from "./objective.js";
import { inUnits } from "./units.js";

/** How a model is traced and run, which then holds for all its fits. */
export interface ProblemOptions extends ProgramOptions {
  /**
   * The most operations, fixed effects and random effects that tracing may reach before it throws a `GraphSizeError`.
   * By default there is no limit.
   */
  readonly limits?: SizeLimits;
  /** The keys of fixed effects to integrate out under flat priors on the link scale, as REML does. They are then among `random`. */
  readonly integrated?: readonly string[];
}

/** Where one search starts, what it holds still and how long it goes on. */
export interface FitOptions {
  /**
   * Replaces the starting values of the effects that it names, on the link scale. Keys that the model lacks are
   * ignored.
   */
  readonly start?: Values;
  /** The keys of fixed effects that stay at their starts. */
  readonly hold?: readonly string[];
  /** The most iterations of one search. By default 500. */
  readonly iterations?: number;
  /** Whether to search again in other ways when a search stops short. By default true. */
  readonly retry?: boolean;
  /** Called after each step of the search, and then as the columns of the Hessian are worked out. */
  readonly onProgress?: (progress: Progress) => void;
  /**
   * Is given the terms of the joint objective at the start, and may return starting values that suit the scale of the
   * data better. The search tries those first.
   */
  readonly rescale?: (terms: Likelihood["likelihood"]) => Values | undefined;
}

/** The mode at the starting values, and the random effects' own starts. */
interface Beginning {
  readonly point: Point;
  readonly u: Float64Array;
  readonly start: Likelihood;
}

/** A model that has been traced and differentiated, ready to be fitted from any number of starts. */
export class Problem<R = unknown> {
  /** The fixed effects that the model declared. */
  readonly fixed: readonly Variable[];
  /** The random effects, which are integrated out. */
  readonly random: readonly Variable[];
  private readonly objective: Objective;

  constructor(
    /** The function that was traced. */
    readonly model: ModelFunction<R>,
    options: ProblemOptions = {},
  ) {
    this.objective = new Objective(traceJoint(model, undefined, options.limits, new Set(options.integrated)), options);
    this.fixed = this.objective.fixed;
    this.random = this.objective.random;
  }

  /** The Laplace objective and its exact gradient, in the order of `fixed`. Effects that are not named take their starts. */
  evaluate(values?: Values): { nll: number; gradient: Float64Array } {
    const { nll } = this.begin(values).point;
    return { nll, gradient: this.objective.gradient().map((slope, j) => slope / (this.fixed[j].scale ?? 1)) };
  }

  /** The terms of the joint objective by name, with no search for the mode. Effects that are not named take their starts. */
  termsAt(values?: Values): Likelihood["likelihood"] {
    return this.objective.termsAt(inUnits(this.fixed, values), inUnits(this.random, values));
  }

  /**
   * Searches for the estimates. Throws a `StartError` if it cannot begin. A search that fails gives a fit that says
   * why.
   */
  fit({ start: values, hold = [], iterations = 500, retry = true, onProgress, rescale }: FitOptions = {}): Fit<R> {
    const positions = hold.map((key) => this.fixed.findIndex((variable) => variable.key === key));
    const unknown = hold.filter((_, k) => positions[k] < 0);
    if (unknown.length > 0)
      throw new RangeError(
        `Only fixed effects can be held, and the model has none with these keys: ${unknown.join("; ")}`,
      );
    const held = new Set(positions);
    const rescaled = rescale?.(this.termsAt(values));
    const moved = rescaled && [...rescaled].filter(([key]) => !hold.includes(key));
    const likelier = moved && this.attempt(new Map([...(values ?? []), ...moved]));
    // With a likelier start to fall back on, the model's own need not be usable.
    const { point, start } = likelier ? (this.attempt(values) ?? likelier) : this.begin(values);
    const optimum = estimate(this.objective, point, { held, iterations, retry, onProgress }, likelier?.point);
    if (!optimum) throw new StartError([]);
    return new Fit(this.model, this.objective, optimum, start);
  }

  /** The model at its starting values, those of the random effects included, to be reported without a search. */
  unfitted(values?: Values): Fit<R> {
    const { point, start, u } = this.begin(values);
    const maxGradient = largest(this.objective.gradient());
    return new Fit(
      this.model,
      this.objective,
      { point: { ...point, u }, maxGradient, converged: false, findings: [], remedies: [] },
      start,
    );
  }

  /** Remakes a fit from what its `toJSON` gave, with no search. Throws a `RangeError` if it is of another model. */
  restore({ fixed, random, uncertainty, nll, start, ...verdict }: StoredFit): Fit<R> {
    const keys = Object.keys(fixed);
    const matches = (stored: StoredFit["fixed"], variables: readonly Variable[]): boolean =>
      Object.keys(stored).length === variables.length && variables.every(({ key }) => Number.isFinite(stored[key]));
    if (!matches(fixed, this.fixed) || !matches(random, this.random))
      throw new RangeError("The stored estimates are not those of this model");
    const order = this.fixed.map(({ key }) => keys.indexOf(key));
    const reordered = (rows: readonly number[][]): Float64Array[] =>
      rows.map((row) => Float64Array.from(order, (j, k) => row[j] / (this.fixed[k].scale ?? 1)));
    const point = {
      theta: inUnits(this.fixed, new Map(Object.entries(fixed))),
      u: inUnits(this.random, new Map(Object.entries(random))),
      nll,
    };
    const spread = uncertainty && {
      directions: reordered(uncertainty.directions),
      undetermined: reordered(uncertainty.undetermined),
    };
    return new Fit(this.model, this.objective, { ...verdict, point, uncertainty: spread }, start);
  }

  private attempt(values?: Values): Beginning | undefined {
    try {
      return this.begin(values);
    } catch (error) {
      if (error instanceof StartError) return undefined;
      throw error;
    }
  }

  private begin(values?: Values): Beginning {
    const [theta, u] = [inUnits(this.fixed, values), inUnits(this.random, values)];
    const jointNll = this.objective.jointAt(theta, u);
    if (!Number.isFinite(jointNll)) throw new StartError(traceJoint(this.model, values).nonFinite());
    const likelihood = this.objective.termsAt(theta, u);
    this.objective.forget();
    const point = this.objective.at(theta, u);
    if (!point) throw new StartError([]);
    return { point, u, start: { jointNll, likelihood, nll: point.nll } };
  }
}

/** Estimates a model's fixed effects by maximum marginal likelihood. */
export function fit<R>(model: ModelFunction<R>, options: FitOptions & ProblemOptions = {}): Fit<R> {
  return new Problem(model, options).fit(options);
}

/** The effects that a model declares, and the densities that are not finite at its start. It builds no derivatives. */
export function inspect(
  model: ModelFunction,
  { limits }: ProblemOptions = {},
): { fixed: readonly Variable[]; random: readonly Variable[]; nonFinite: Label[] } {
  const { fixed, random, nonFinite } = traceJoint(model, undefined, limits);
  return { fixed, random, nonFinite: nonFinite() };
}
