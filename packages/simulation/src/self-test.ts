import { fitModel, type LogEstimate, type Result, type Series, type Value } from "@wham-ts/assessment";
import { parametersResult } from "@wham-ts/assessment/population";
import { currentValue } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { keyOf, logEstimate, type Spread, spreadOf, toNatural, type Values } from "@wham-ts/laplace";
import { asFirstReleased, type Model, type PluginOptions, parametersOf } from "@wham-ts/model";
import { mapValues, membersOf, type Range } from "@wham-ts/model/lists";
import { failuresOf, replicated, type StudyOptions, type Task, valuesOf } from "@wham-ts/runner";
import { SELF_TEST_CORRECTIONS } from "./corrections.js";
import { mismatches } from "./pairing.js";
import { bare, type PortableTruth, packed, pinned, unpacked } from "./portable.js";
import { QUANTITIES, type Quantity, quantitiesOf, simulate, type Truth, trueSeries, withDataOf } from "./simulate.js";
import { shareOf } from "./statistics.js";

/** The spread of estimate/truth − 1 over the converged fits, and how often the 95% interval held the truth. */
export interface Accuracy extends Spread {
  /** The share of the fits whose 95% interval held the truth. */
  coverage: Value;
}

/** How well refits to data simulated from a fit recover its true values. */
export interface SelfTest {
  /** The seed of the random numbers. The same seed gives the same result. */
  seed: number;
  /** Whether the random effects stayed at their estimates, so that only the observations were drawn. */
  conditional: boolean;
  /** The name of the model that was fitted, if that was another. */
  fitted?: string;
  /** The first and the last year of the model. */
  years: Range;
  /** How many data sets were simulated. */
  replicates: number;
  /** How many of their fits converged. Only those count in the errors. */
  converged: number;
  /** Why replicates could not be fitted at all, with how many. */
  failures: Record<string, number>;
  /** The errors of SSB, Fbar and recruitment, over all the years and in each. */
  series: Record<Quantity, { overall: Accuracy; byYear: Accuracy[] }>;
  /** By path and element. For a parameter whose truth is 0 the errors are plain differences. */
  parameters: Record<string, Accuracy & { truth: Value }>;
}

/** What `selfTest` draws anew, and which model it fits to the draws. */
export interface SelfTestOptions extends StudyOptions {
  /** Whether the random effects stay at their estimates, and only the observations are drawn. By default they do. */
  readonly conditional?: boolean;
  /** Another model to fit to the same draws, for a cross-test. */
  readonly fitted?: Model;
}

/** An estimate's error, and whether its interval held the truth. */
type Miss = readonly [error: Value, covered: boolean | null];

interface Replicate {
  converged: boolean;
  nll: number;
  maxGradient: number;
  series: Record<Quantity, Miss[]>;
  parameters: Record<string, { truth: number; miss: Miss }>;
}

const Z95 = 1.959964;

function missOf(truth: number, value: Value, error: { se: Value } | { logSe: Value }): Miss {
  if (value === null) return [null, null];
  const [distance, se] = "se" in error ? [value - truth, error.se] : [Math.log(value / truth), error.logSe];
  return [truth === 0 ? value : value / truth - 1, se ? Math.abs(distance) <= Z95 * se : null];
}

/** Those that both models have, and that the fitted one estimates. */
function parameterMisses(operating: Model, values: Values, estimates: Result["parameters"]): Replicate["parameters"] {
  const entries = parametersOf(operating).flatMap(({ path, elements, names }) => {
    const estimate = estimates[path];
    const [estimated, errors] = estimate
      ? [[estimate.value].flat(), ["se" in estimate ? estimate.se : estimate.logSe].flat()]
      : [[], []];
    if (estimated.length !== elements.length) return [];
    return elements.flatMap(({ value, link, variable }, k) => {
      const linked = variable && values.get(keyOf(variable));
      const truth = linked === undefined ? value : currentValue(toNatural(link, linked));
      const miss = missOf(truth, estimated[k], "se" in estimate ? { se: errors[k] } : { logSe: errors[k] });
      return errors[k] === 0 ? [] : [[names ? `${path} (${names[k]})` : path, { truth, miss }]];
    });
  });
  return Object.fromEntries(entries);
}

export const selfTestTask: Task<
  { truth: PortableTruth; fitted?: Model; seed: number; conditional: boolean },
  number,
  Replicate,
  PluginOptions
> = {
  name: "self-test",
  identity: ({ truth, fitted, ...rest }) => ({
    truth: { ...truth, model: asFirstReleased(truth.model) },
    fitted: fitted && asFirstReleased(fitted),
    ...rest,
  }),
  corrections: SELF_TEST_CORRECTIONS,
  prepare({ truth: portable, fitted, seed, conditional }, options) {
    const truth = unpacked(portable, options);
    return (replicate) => {
      const { model, values, population } = simulate(truth, { seed, replicate, processes: !conditional });
      const refit = fitModel(fitted ? withDataOf(fitted, model) : model, { ...options, start: values });
      const { parameters, series } = refit.derive((each) => ({
        parameters: parametersResult(each, refit.values),
        series: mapValues(quantitiesOf(each), logEstimate),
      }));
      const misses = mapValues(trueSeries(population), (truths, name) => {
        const { value, logSe } = series[name] as LogEstimate<Series>;
        return truths.map((each, y) => missOf(each, value[y], { logSe: logSe[y] }));
      });
      const { converged, nll, maxGradient } = refit.fit;
      return {
        converged,
        nll,
        maxGradient,
        series: misses as Replicate["series"],
        parameters: parameterMisses(model, values, parameters as Result["parameters"]),
      };
    };
  },
};

function accuracyOf(misses: readonly Miss[]): Accuracy {
  return {
    ...spreadOf(misses.map(([error]) => error)),
    coverage: shareOf(misses.flatMap(([, covered]) => covered ?? [])),
  };
}

/** Simulates from a fit and refits, from the true values, to see whether the model can recover what it assumes. */
export async function selfTest(
  truth: Truth,
  { seed = 1, replicates = 100, conditional = true, fitted, ...options }: SelfTestOptions = {},
): Promise<SelfTest> {
  const faults = fitted ? mismatches(truth.model, fitted) : [];
  if (faults.length > 0) throw new InputError(faults);
  const shared = {
    truth: packed({ values: truth.values, model: pinned(truth.model, truth.options) }),
    fitted: fitted && bare(pinned(fitted, truth.options)),
    seed,
    conditional,
  };
  const outcomes = await replicated(
    { task: selfTestTask, shared, items: membersOf([1, replicates]), environment: truth.options ?? {} },
    options,
  );
  const good = valuesOf(outcomes).filter(({ converged }) => converged);
  const { years } = truth.model;
  const series = QUANTITIES.map((name) => [
    name,
    {
      overall: accuracyOf(good.flatMap((each) => each.series[name])),
      byYear: membersOf(years).map((_, y) => accuracyOf(good.map((each) => each.series[name][y]))),
    },
  ]);
  const parameters = mapValues(good[0]?.parameters ?? {}, (_, key) => {
    const found = good.flatMap((each) => each.parameters[key] ?? []);
    return { truth: spreadOf(found.map((each) => each.truth)).median, ...accuracyOf(found.map(({ miss }) => miss)) };
  });
  return {
    seed,
    conditional,
    fitted: fitted?.name,
    years,
    replicates,
    converged: good.length,
    failures: failuresOf(outcomes),
    series: Object.fromEntries(series),
    parameters,
  };
}
