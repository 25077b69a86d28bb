import type { Value } from "@wham-ts/assessment";
import { type Spread, spreadOf } from "@wham-ts/laplace";
import type { PluginOptions } from "@wham-ts/model";
import { mapValues, membersOf, type Range } from "@wham-ts/model/lists";
import { failuresOf, replicated, type StudyOptions, valuesOf } from "@wham-ts/runner";
import { pinned } from "./portable.js";
import { type RiskOutcome, riskTask } from "./risk-replicate.js";
import { indexName, type RiskStudy } from "./risk-study.js";
import { shareOf } from "./statistics.js";

/** The errors of assessment, and the yield that they cost, with one operating model and one kind of growth index. */
export interface RiskScenario {
  /** The name of the true model. */
  operatingModel: string;
  /** The kind of growth index that the assessment was given, such as `none` or `exact`. */
  index: string;
  /** The replicates that count: those in which every assessment of this operating model converged. */
  used: number;
  /** How many of these assessments failed. */
  failedFits: number;
  /** The estimated MSY over the true one, less 1. Below 0 yield is forgone, and above 0 the catch is too high. */
  lostYield: Spread;
  /** The final SSB after fishing at the estimated MSY, over that after fishing at the true one. */
  finalStatus: Spread;
  /** The share of the replicates that end below a quarter of the unfished SSB. */
  overfished: Value;
  /** By parameter, and for unfished SSB, final SSB and MSY. */
  errors: Record<string, Spread & { medianAbsolute: Value }>;
  /** By year: the estimate of SSB over the truth, less 1. */
  ssbErrors: Spread[];
  /** By year: the estimate of recruitment over the truth, less 1. */
  recruitmentErrors: Spread[];
}

/** What `riskAnalysis` gives: the outcome of each scenario, as plain JSON. */
export interface RiskAnalysis {
  /** The study's name. */
  name: string;
  /** The seed of the random numbers. The same seed gives the same result. */
  seed: number;
  /** How many replicates each scenario was given. */
  replicates: number;
  /** The first and last year of the history that is assessed. */
  years: Range;
  /** Why replicates could not be run at all: each message, with how many had it. */
  failures: Record<string, number>;
  /** One for each operating model and each kind of index that it is tried with. */
  scenarios: RiskScenario[];
}

function summarize(
  outcomes: readonly RiskOutcome[],
  years: Range,
): Omit<RiskScenario, "operatingModel" | "index" | "failedFits"> {
  const byYear = (key: "ssbErrors" | "recruitmentErrors"): Spread[] =>
    membersOf(years).map((_, y) => spreadOf(outcomes.map((each) => each[key][y])));
  return {
    used: outcomes.length,
    lostYield: spreadOf(outcomes.map(({ lostYield }) => lostYield)),
    finalStatus: spreadOf(outcomes.map(({ finalStatus }) => finalStatus)),
    overfished: shareOf(outcomes.map(({ overfished }) => overfished)),
    errors: mapValues(outcomes[0]?.errors ?? {}, (_, key) => {
      const errors = outcomes.map((each) => each.errors[key]);
      return { ...spreadOf(errors), medianAbsolute: spreadOf(errors.map(Math.abs)).median };
    }),
    ssbErrors: byYear("ssbErrors"),
    recruitmentErrors: byYear("recruitmentErrors"),
  };
}

/** What comes of fishing at the MSY of an assessment that is given a right, a wrong or no index of growth. */
export async function riskAnalysis(
  study: RiskStudy,
  { seed = study.seed, replicates = study.replicates, plugins, ...options }: StudyOptions & PluginOptions = {},
): Promise<RiskAnalysis> {
  const items = membersOf([1, replicates]).flatMap((replicate) =>
    Object.keys(study.operatingModels).map((operatingModel) => ({ operatingModel, replicate })),
  );
  const outcomes = await replicated(
    {
      task: riskTask,
      shared: { ...study, model: pinned(study.model, { plugins }), name: "", seed, replicates: 0 },
      items,
      environment: { plugins },
    },
    options,
  );
  const { years } = study.model;
  const scenarios = Object.entries(study.operatingModels).flatMap(([operatingModel, { indices }]) => {
    const own = valuesOf(outcomes.filter((_, k) => items[k].operatingModel === operatingModel));
    const whole = own.filter((byIndex) => !Object.values(byIndex).includes(null));
    return indices.map(indexName).map((index) => ({
      operatingModel,
      index,
      failedFits: own.filter((byIndex) => !byIndex[index]).length,
      ...summarize(
        whole.flatMap((byIndex) => byIndex[index] ?? []),
        years,
      ),
    }));
  });
  return { name: study.name, seed, replicates, years, failures: failuresOf(outcomes), scenarios };
}
