import { type ModelFunction, run } from "./context.js";
import { keyOf, type Label, type Values } from "./label.js";
import type { Random } from "./random.js";

/**
 * Runs a model on plain numbers. An effect that is not among the values takes its start; or, for a random effect with
 * `unknown: "mean"`, its conditional mean, as a projected one should.
 */
export function evaluate<R>(
  model: ModelFunction<R>,
  values: Values = new Map(),
  { unknown = "start" }: { unknown?: "start" | "mean" } = {},
): R {
  return run(model, {
    fixed: ({ key, start }) => values.get(key) ?? start,
    latent: ({ key, start }, { mean }) => values.get(key) ?? (unknown === "mean" ? mean : start),
    branches: true,
  });
}

/** The true values of a simulation, and which parts of the model are drawn. */
export interface SimulationOptions {
  /**
   * The generator from whose seed each label gets its stream. It is not advanced, so using it again repeats the draws.
   */
  readonly random: Random;
  /**
   * The true fixed effects, and the random effects that are not drawn, on the link scale. By default the starting
   * values.
   */
  readonly values?: Values;
  /**
   * Whether to draw the random effects, or which of them. By default all. A penalized one is a fixed effect, and is not
   * drawn if it is among `values`.
   */
  readonly processes?: boolean | ((label: Label) => boolean);
  /** Whether to draw the observations, or which of them. By default all. The others keep their values. */
  readonly observations?: boolean | ((label: Label) => boolean);
}

/** One run of a model with its random effects and observations drawn. */
export interface Simulation<R> {
  /** What the model returned. */
  readonly result: R;
  /** Every effect, drawn or kept. */
  readonly values: Values;
  /** The observations that were drawn, by key. Of several that share a label, this has the last. */
  readonly observations: ReadonlyMap<string, unknown>;
}

/**
 * Draws from a model. Each label has a random stream of its own, so two models that share a label and a seed share its
 * standardised error, whatever else they draw.
 */
export function simulate<R>(model: ModelFunction<R>, options: SimulationOptions): Simulation<R> {
  const { random, values: given = new Map<string, number>() } = options;
  const wanted = (choice: SimulationOptions["processes"], label: Label): boolean =>
    typeof choice === "function" ? choice(label) : (choice ?? true);
  const values = new Map<string, number>();
  const observations = new Map<string, unknown>();
  const streams = new Map<string, Random>();
  const keep = (key: string, value: number): number => {
    values.set(key, value);
    return value;
  };
  const result = run(model, {
    fixed: ({ key, start }) => keep(key, given.get(key) ?? start),
    latent({ key, label, start }, distribution, { penalized }) {
      const drawn = wanted(options.processes, label) && !(penalized && given.has(key));
      return keep(key, drawn ? distribution.draw(random.stream(key)) : (given.get(key) ?? start));
    },
    branches: true,
    observe(label, value, distribution) {
      if (!wanted(options.observations, label)) return value;
      const key = keyOf(label);
      // Observations that share a label are still independent, so they take their turns in its stream.
      const stream = streams.get(key) ?? random.stream(`observed ${key}`);
      streams.set(key, stream);
      const drawn = distribution.draw(stream, value);
      observations.set(key, drawn);
      return drawn;
    },
  });
  return { result, values, observations };
}
