import { project } from "@wham-ts/assessment/advice";
import { catchesIn, modelFunction } from "@wham-ts/assessment/population";
import { currentValue, sum } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { simulate as draw, keyOf, type Spread, spreadOf } from "@wham-ts/laplace";
import type { PluginOptions } from "@wham-ts/model";
import { byName, membersOf, type Range } from "@wham-ts/model/lists";
import { failuresOf, replicated, type StudyOptions, type Task, valuesOf } from "@wham-ts/runner";
import { type PortableTruth, packed, unpacked } from "./portable.js";
import { type Quantity, streamOf, type Truth, trueSeries } from "./simulate.js";

type Name = Quantity | "catch";

export interface StochasticProjections {
  seed: number;
  replicates: number;
  failures: Record<string, number>;
  /** `stopped` counts the replicates whose rule had no answer in some year, such as a catch that the stock could not give. */
  scenarios: Record<string, { years: Range; stopped: number } & Record<Name, Spread[]>>;
}

export const projectionTask: Task<
  { truth: PortableTruth; seed: number },
  number,
  Record<Name, number[]>[],
  PluginOptions
> = {
  name: "stochastic-projection",
  prepare({ truth, seed }, options) {
    const { model, values } = unpacked(truth, options);
    const fitted = modelFunction(model, { ...options, observations: false });
    return (replicate) => {
      const { result } = draw(
        (context) => {
          const population = fitted(context);
          return model.advice.projections.map((scenario) => project(population, scenario));
        },
        { random: streamOf(seed, replicate), values, processes: (label) => !values.has(keyOf(label)) },
      );
      return result.map((projection) => {
        const { ssb, fbar, recruitment } = trueSeries(projection);
        const of = (series: number[]): number[] => projection.projected.map((y) => series[y]);
        return {
          ssb: of(ssb),
          fbar: of(fbar),
          recruitment: of(recruitment),
          catch: projection.projected.map((y) => currentValue(sum(catchesIn(projection, y)))),
        };
      });
    };
  },
};

/** The model's projections with the future's process errors drawn. The model's own years stay at their estimates. */
export async function stochasticProjections(
  truth: Truth,
  { seed = 1, replicates = 500, ...options }: StudyOptions = {},
): Promise<StochasticProjections> {
  const { years, advice } = truth.model;
  if (advice.projections.length === 0)
    throw new InputError({
      key: "projections",
      message: "is missing, so there is nothing to simulate. Add scenarios with wham project.",
    });
  const outcomes = await replicated(
    {
      task: projectionTask,
      shared: { truth: packed(truth), seed },
      items: membersOf([1, replicates]),
      environment: truth.options ?? {},
    },
    options,
  );
  const scenarios = byName(advice.projections, ({ fishing }, k) => {
    const paths = valuesOf(outcomes).map((each) => each[k]);
    const of = (name: Name): Spread[] => fishing.map((_, y) => spreadOf(paths.map((path) => path[name][y])));
    const stopped = paths.filter(({ ssb }) => ssb.length < fishing.length).length;
    return {
      years: [years[1] + 1, years[1] + fishing.length] as const,
      stopped,
      ssb: of("ssb"),
      fbar: of("fbar"),
      recruitment: of("recruitment"),
      catch: of("catch"),
    };
  });
  return { seed, replicates, failures: failuresOf(outcomes), scenarios };
}
