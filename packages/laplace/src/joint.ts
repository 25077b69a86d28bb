import { currentValue, GraphSizeError, mul, neg, type Real, sum, Trace } from "@wham-ts/autodiff";
import { type ModelFunction, run, type Variable } from "./context.js";
import { keyOf, type Label, type Values } from "./label.js";

/** The tiers of a trace. */
export const FIXED = 0;
export const RANDOM = 1;

/** The joint negative log-likelihood J(θ, u), as it was traced. */
export interface Joint {
  readonly trace: Trace;
  readonly fixed: readonly Variable[];
  readonly random: readonly Variable[];
  readonly total: Real;
  /** Its terms by name. */
  readonly terms: ReadonlyMap<string, Real>;
  /** The observations and effects whose densities are not finite at the traced point. */
  nonFinite(): Label[];
}

/** Thrown when a fit cannot begin. */
export class StartError extends Error {
  constructor(
    /**
     * The observations and effects whose densities are not finite. It is empty if the trouble is that the random
     * effects have no mode, or that the gradient is not finite.
     */
    readonly labels: readonly Label[],
  ) {
    super(
      labels.length > 0
        ? `The likelihood is not finite at the starting values: ${labels.slice(0, 3).map(keyOf).join("; ")}`
        : "At the starting values, the random effects have no mode or the gradient is not finite. Try other starting values.",
    );
  }
}

/** Beyond any of these a `GraphSizeError` is thrown. That of the operations is rough. */
export interface SizeLimits {
  readonly operations?: number;
  readonly fixedEffects?: number;
  readonly randomEffects?: number;
}

/**
 * Runs the model once and records it. `start` replaces the starting values of the effects that it names. The fixed
 * effects whose keys are `integrated` become random ones.
 */
export function traceJoint(
  model: ModelFunction,
  start: Values = new Map(),
  limits: SizeLimits = {},
  integrated?: ReadonlySet<string>,
): Joint {
  const trace = new Trace({ tiers: 2, limit: limits.operations });
  const variables: Variable[][] = [[], []];
  const parts = new Map<string, { labels: Label[]; logDensities: Real[] }>();
  const include = (term: string, label: Label, logDensity: Real): void => {
    const part = parts.get(term) ?? { labels: [], logDensities: [] };
    parts.set(term, part);
    part.labels.push(label);
    part.logDensities.push(logDensity);
  };
  const declare = (variable: Variable, usual: number): Real => {
    const tier = integrated?.has(variable.key) ? RANDOM : usual;
    const most = (tier === FIXED ? limits.fixedEffects : limits.randomEffects) ?? Infinity;
    if (variables[tier].length >= most)
      throw new GraphSizeError(most, tier === FIXED ? "fixed effects" : "random effects");
    const value = start.get(variable.key) ?? variable.start;
    variables[tier].push(value === variable.start ? variable : { ...variable, start: value });
    const { scale = 1 } = variable;
    return mul(scale, trace.input(value / scale, tier));
  };
  run(model, {
    fixed: (variable) => declare(variable, FIXED),
    latent(variable, distribution, { penalized, term = variable.label.name }) {
      const x = declare(variable, penalized ? FIXED : RANDOM);
      include(term, variable.label, distribution.logDensity(x));
      return x;
    },
    observe(label, value, distribution) {
      include(label.name, label, distribution.logDensity(value));
      return value;
    },
    penalize: (label, amount) => include(label.name, label, neg(amount)),
  });
  const terms = new Map([...parts].map(([name, { logDensities }]) => [name, neg(sum(logDensities))]));
  return {
    trace,
    fixed: variables[FIXED],
    random: variables[RANDOM],
    terms,
    total: sum([...terms.values()]),
    nonFinite: () =>
      [...parts.values()].flatMap(({ labels, logDensities }) =>
        labels.filter((_, i) => !Number.isFinite(currentValue(logDensities[i]))),
      ),
  };
}
