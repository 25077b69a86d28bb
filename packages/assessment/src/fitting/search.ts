// A start need not be grossly off for a search from it to fail. The last resort is one that is brought near the data.
import { neg } from "@wham-ts/autodiff";
import {
  type Context,
  type Fit,
  type FitOptions,
  keyOf,
  type ModelFunction,
  Problem,
  StartError,
  type Values,
} from "@wham-ts/laplace";
import type { Population } from "../equations/assess.js";
import { type Rescaling, rescaled } from "./rescale.js";

/** A search that ends with a gradient above this has got nowhere. */
const LOST = 0.1;
/** Enough to take up the gross misfit, and too few to chase the rest. */
const ROUGH_ITERATIONS = 15;

/** Nothing if it cannot begin. */
function attempt<T>(fit: () => T): T | undefined {
  try {
    return fit();
  } catch (error) {
    if (error instanceof StartError) return undefined;
    throw error;
  }
}

/** The same model with its random effects at given values, or else at their starts. */
const withoutRandomEffects =
  (model: ModelFunction, values: Values): ModelFunction =>
  (context) => {
    const seen = new Set<string>();
    const latent: Context["latent"] = (label, distribution, options = {}) => {
      if (options.penalized) return context.latent(label, distribution, options);
      const key = keyOf(typeof label === "string" ? { name: label } : label);
      const value = values.get(key) ?? options.start ?? 0;
      if (!seen.has(key)) context.penalize(label, neg(distribution.logDensity(value)));
      seen.add(key);
      return value;
    };
    return model({ ...context, latent });
  };

/**
 * A start on the scale of the data, whose fixed effects are then roughly fitted by themselves. Otherwise the random
 * effects must take up all the misfit, and may have no mode: the states of a covariate can fall onto two values, where
 * its orthogonal polynomial is 0/0.
 */
function nearData(rescaling: Rescaling, hold: readonly string[] = []): Values {
  const start = new Map([...(rescaled(rescaling, true) ?? [])].filter(([key]) => !hold.includes(key)));
  const rough = attempt(() => {
    const plain = new Problem(withoutRandomEffects(rescaling.problem.model, start));
    const variances = plain.fixed.filter(({ variance }) => variance).map(({ key }) => key);
    return plain.fit({ start, hold: [...hold, ...variances], iterations: ROUGH_ITERATIONS, retry: false });
  });
  return new Map([...start, ...(rough?.values ?? [])]);
}

/** `likelier` is tried before the model's own start. Starts that were given are taken as they are meant. */
export function searched(rescaling: Rescaling, likelier: Values | undefined, options: FitOptions): Fit<Population> {
  const { problem, given } = rescaling;
  const from = (starts: Values | undefined) => problem.fit({ rescale: () => starts, ...options });
  if (given) return from(likelier);
  const fit = attempt(() => from(likelier));
  if (!fit) return from(nearData(rescaling, options.hold));
  if (options.retry === false || fit.maxGradient < LOST) return fit;
  const again = attempt(() => problem.fit({ ...options, start: nearData(rescaling, options.hold), retry: false }));
  if (!again?.converged) return fit;
  const remedies = [...fit.remedies, "restarted near the data" as const, ...again.remedies];
  return problem.restore({ ...again.toJSON(), start: fit.start, remedies });
}
