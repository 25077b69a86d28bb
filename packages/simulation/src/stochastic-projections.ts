import { Assessment } from "@wham-ts/assessment";
import { type Future, futuresOf, worldsOf } from "@wham-ts/assessment/advice";
import { modelFunction } from "@wham-ts/assessment/population";
import { InputError } from "@wham-ts/formats";
import { evaluate, type Spread, type StoredFit, spreadOf } from "@wham-ts/laplace";
import type { PluginOptions } from "@wham-ts/model";
import { asFirstReleased } from "@wham-ts/model";
import { byName, membersOf, type Range } from "@wham-ts/model/lists";
import { failuresOf, replicated, type StudyOptions, type Task, valuesOf } from "@wham-ts/runner";
import { FUTURE_CORRECTIONS } from "./corrections.js";
import { type PortableTruth, packed, unpacked } from "./portable.js";
import { type JudgedFuture, judgedFutures, type Risks, risksOf } from "./risks.js";
import { type Quantity, type Simulated, simulate, streamOf, type Truth } from "./simulate.js";

type Name = Quantity | "catch";

/** The spread of many simulated futures of a fit, under each of its projections. */
export interface StochasticProjections {
  /** The seed of the random numbers. The same seed gives the same result. */
  seed: number;
  /** How many futures were simulated under each projection. */
  replicates: number;
  /** Why replicates could not be run at all: each message, with how many had it. */
  failures: Record<string, number>;
  /** Whether each future began from a draw of the estimates. Only such futures give `risks`. */
  drawsEstimates?: true;
  /**
   * Catches are as reported. `stopped` counts the replicates whose rule had no answer in some year. They went on, and are
   * in the quantiles: a catch that the stock could not give was taken as far as a full F of 10 allowed.
   */
  scenarios: Record<
    string,
    {
      years: Range;
      stopped: number;
      risks?: Partial<Record<"spr" | "msy" | "given", Risks>>;
      regions?: Record<string, { fbar: Spread[] }>;
    } & Record<Name, Spread[]>
  >;
}

export interface StochasticOptions extends StudyOptions {
  /** Whether to draw the estimates too, from their joint covariance. It needs an assessment with standard errors. */
  readonly estimates?: boolean;
}

interface Shared {
  readonly truth: PortableTruth;
  readonly seed: number;
  readonly estimates?: StoredFit;
}

export const projectionTask: Task<Shared, number, (Future | JudgedFuture)[], PluginOptions> = {
  name: "stochastic-projection",
  identity: ({ truth, ...rest }) => ({ truth: { ...truth, model: asFirstReleased(truth.model) }, ...rest }),
  corrections: FUTURE_CORRECTIONS,
  prepare({ truth, seed, estimates }, options) {
    const { model, values } = unpacked(truth, options);
    const worlds = estimates && worldsOf(model, Assessment.restore({ model, estimates }, options).fit, options);
    if (worlds) return (replicate) => judgedFutures(model, worlds(streamOf(seed, replicate)));
    const drawsFrom = (past: Pick<Simulated, "population" | "values">) =>
      model.advice.projections.map((scenario) => futuresOf(past.population, scenario, past.values));
    const fitted =
      values.size > 0 &&
      drawsFrom({ values, population: evaluate(modelFunction(model, { ...options, observations: false }), values) });
    return (replicate) => {
      // A model that has no estimates has its own years drawn too.
      const draws = fitted || drawsFrom(simulate({ model, options }, { seed, replicate, observations: false }));
      return draws.map((draw) => draw(streamOf(seed, replicate)));
    };
  },
};

/**
 * The model's projections with the future's process errors drawn. The model's own years stay at their estimates, unless
 * those are drawn too.
 */
export async function stochasticProjections(
  truth: Truth,
  { seed = 1, replicates = 500, estimates: drawsEstimates, ...options }: StochasticOptions = {},
): Promise<StochasticProjections> {
  const { years, regions } = truth.model;
  const advice = truth instanceof Assessment ? truth.advice : truth.model.advice;
  if (advice.projections.length === 0)
    throw new InputError({
      key: "projections",
      message: "is missing, so there is nothing to simulate. Add scenarios with wham project.",
    });
  const estimates = drawsEstimates && truth instanceof Assessment ? truth.toJSON().estimates : undefined;
  if (drawsEstimates && !(estimates?.uncertainty && (truth as Assessment).fit.converged))
    throw new InputError({
      message: "The estimates can be drawn only from a fit with standard errors. Fit the model until it converges.",
    });
  for (const { name, fishing } of advice.projections)
    for (const rule of fishing)
      if (rule.kind === "pStar" || rule.kind === "rebuild")
        throw new InputError({
          key: `projections.${name}`,
          message: `cannot be simulated, since ${rule.reason ?? "its rule needs a fit"}.`,
        });
  const outcomes = await replicated(
    {
      task: projectionTask,
      shared: {
        truth: packed({ model: { ...truth.model, advice }, values: truth.values }),
        seed,
        ...(estimates && { estimates }),
      },
      items: membersOf([1, replicates]),
      environment: truth.options ?? {},
    },
    options,
  );
  const scenarios = byName(advice.projections, ({ fishing }, k) => {
    const paths = valuesOf(outcomes).map((each) => each[k]);
    const of = (name: Name): Spread[] => fishing.map((_, y) => spreadOf(paths.map((path) => path[name][y])));
    const stopped = paths.filter(({ fellShort }) => fellShort).length;
    const inRegion = (r: number): Spread[] =>
      fishing.map((_, y) => spreadOf(paths.map((path) => path.regionFbar?.[r][y])));
    return {
      years: [years[1] + 1, years[1] + fishing.length] as const,
      stopped,
      risks: estimates && risksOf(advice.settings, paths as JudgedFuture[]),
      ssb: of("ssb"),
      fbar: of("fbar"),
      recruitment: of("recruitment"),
      catch: of("catch"),
      regions:
        regions.length > 1 ? Object.fromEntries(regions.map((name, r) => [name, { fbar: inRegion(r) }])) : undefined,
    };
  });
  return { seed, replicates, failures: failuresOf(outcomes), ...(estimates && { drawsEstimates: true }), scenarios };
}
