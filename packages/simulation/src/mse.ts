import type { Value } from "@wham-ts/assessment";
import { type Spread, spreadOf } from "@wham-ts/laplace";
import { hasRetention, type Model } from "@wham-ts/model";
import { lengthOf, meanOf, membersOf, type Range, total } from "@wham-ts/model/lists";
import { OVERFISHED_BELOW } from "@wham-ts/reference-points";
import { failuresOf, replicated, type StudyOptions, valuesOf } from "@wham-ts/runner";
import { assumptionsOf, checkLag } from "./assumptions.js";
import { type Loop, type LoopEnvironment, type LoopItem, loopTask, ruleOf } from "./closed-loop.js";
import { pinned, withModels } from "./portable.js";
import { shareOf } from "./statistics.js";
import type { Study } from "./study.js";

const MEASURES = ["meanCatch", "catchVariability", "ssbRatio", "fRatio", "lowestSsbRatio", "ssbError"] as const;
const LOOP_SERIES = ["ssb", "fullF", "recruitment", "catch"] as const;

/**
 * Over the years of feedback: the mean catch; its mean absolute change from year to year, as a share; the means of SSB
 * and F, and the lowest SSB, over their true reference points; and the assessments' mean relative error in SSB.
 */
export type Performance = Record<(typeof MEASURES)[number], Value>;

/** How one harvest rule performed with one operating model and one estimation model, over all the replicates. */
export interface ScenarioOutcome extends Omit<LoopItem, "replicate"> {
  /** The names of its models and its rule, leaving out those that all the scenarios share. */
  name: string;
  /** The first year of the history and the last of the feedback. `series` has a value for each year between. */
  years: Range;
  /** The first year whose catch was advised. */
  firstFeedbackYear: number;
  /** By replicate. */
  performance: (Performance & { replicate: number })[];
  /** The spread of each measure of performance over the replicates. */
  summary: Record<keyof Performance, Spread>;
  /** The shares of all the replicates' years in which the stock is overfished and in which there is overfishing, and the share of replicates that are ever overfished. */
  risk: { overfished: Value; overfishing: Value; everOverfished: Value };
  /** How many assessments were made in all the replicates. */
  assessments: number;
  /** How many of those failed, so that the advice before them was kept. */
  failedAssessments: number;
  /** Catch is as reported, here and in the measures. With a catch multiplier, `trueCatch` is what was taken. */
  series: Record<(typeof LOOP_SERIES)[number], Spread[]> & { trueCatch?: Spread[] };
  /** The median over the replicates. */
  reference: { f: Value; ssb: Value };
}

/** What `mse` gives: the outcome of each scenario of a closed-loop study, as plain JSON. */
export interface Evaluation {
  /** The study's name. */
  name: string;
  /** The seed of the random numbers. The same seed gives the same result. */
  seed: number;
  /** How many replicates each scenario was given. */
  replicates: number;
  /** The SPR, in percent, of the true reference points that the outcomes are judged against. */
  percentSpr: number;
  /** Those of the first operating model. */
  units?: Model["units"];
  /** Whether a fleet discards, so that catches are landings. */
  hasDiscards?: boolean;
  /** Why replicates could not be run at all: each message, with how many had it. */
  failures: Record<string, number>;
  /** What was assumed of the future where the operating models do not say. */
  notes?: string[];
  /** One for each combination of operating model, estimation model and harvest rule. */
  scenarios: ScenarioOutcome[];
}

/** How `mse` is run, with any plugins that its models and harvest rules need. */
export interface MseOptions extends StudyOptions, LoopEnvironment {
  /** Given every finished replicate, in order, once all are in. */
  onReplicate?(item: LoopItem, loop: Loop, firstYear: number): void;
}

function performanceOf(
  { catch: catches, ssb, fullF, reference, assessments }: Loop,
  history: number,
  yearOf: (year: number) => number,
): Performance {
  const taken = catches.slice(history);
  const errors = assessments.flatMap((each) => (each.ssb === undefined ? [] : [each.ssb / ssb[yearOf(each.year)] - 1]));
  return {
    meanCatch: meanOf(taken),
    catchVariability: total(taken.map((each, k) => Math.abs(each - catches[history + k - 1]))) / total(taken),
    ssbRatio: meanOf(ssb.slice(history)) / reference.ssb,
    fRatio: meanOf(fullF.slice(history)) / reference.f,
    lowestSsbRatio: Math.min(...ssb.slice(history)) / reference.ssb,
    ssbError: errors.length > 0 ? meanOf(errors) : null,
  };
}

function summarize(
  study: Study,
  scenario: Omit<LoopItem, "replicate">,
  loops: readonly (Loop & { replicate: number })[],
): ScenarioOutcome {
  const { years, advice } = study.operatingModels[scenario.operatingModel].model;
  const history = lengthOf(years);
  const performance = loops.map((loop) => ({
    replicate: loop.replicate,
    ...performanceOf(loop, history, (year) => year - study.lag - years[0]),
  }));
  const low = loops.map(({ ssb, reference }) =>
    ssb.slice(history).map((each) => each < (advice.settings.overfishedBelow ?? OVERFISHED_BELOW) * reference.ssb),
  );
  const assessments = loops.flatMap((loop) => loop.assessments);
  const varied = (["operatingModel", "estimationModel", "harvestRule"] as const).filter(
    (key) => Object.keys(study[`${key}s`]).length > 1,
  );
  return {
    ...scenario,
    name: varied.map((key) => scenario[key]).join(", ") || scenario.harvestRule,
    years: [years[0], years[1] + study.years],
    firstFeedbackYear: years[1] + 1,
    performance,
    summary: Object.fromEntries(
      MEASURES.map((name) => [name, spreadOf(performance.map((each) => each[name]))]),
    ) as ScenarioOutcome["summary"],
    risk: {
      overfished: shareOf(low.flat()),
      overfishing: shareOf(loops.flatMap(({ fullF, reference }) => fullF.slice(history).map((f) => f > reference.f))),
      everOverfished: shareOf(low.map((flags) => flags.includes(true))),
    },
    assessments: assessments.length,
    failedAssessments: assessments.filter(({ failed }) => failed).length,
    series: Object.fromEntries(
      [...LOOP_SERIES, ...(loops[0]?.trueCatch ? (["trueCatch"] as const) : [])].map((name) => [
        name,
        membersOf([0, history + study.years - 1]).map((y) => spreadOf(loops.map((loop) => loop[name]?.[y]))),
      ]),
    ) as ScenarioOutcome["series"],
    reference: {
      f: spreadOf(loops.map(({ reference }) => reference.f)).median,
      ssb: spreadOf(loops.map(({ reference }) => reference.ssb)).median,
    },
  };
}

/** Closed-loop simulation: how each harvest rule does when its advice comes from assessments of simulated data. */
export async function mse(
  study: Study,
  { seed = study.seed, replicates = study.replicates, plugins, onReplicate, ...options }: MseOptions = {},
): Promise<Evaluation> {
  for (const settings of Object.values(study.harvestRules)) ruleOf(settings, { plugins });
  checkLag(study);
  const scenarios = Object.keys(study.operatingModels).flatMap((operatingModel) =>
    Object.keys(study.estimationModels).flatMap((estimationModel) =>
      Object.keys(study.harvestRules).map((harvestRule) => ({ operatingModel, estimationModel, harvestRule })),
    ),
  );
  // Replicate by replicate, so that a study that is stopped early is balanced. More replicates can be added later.
  const items = membersOf([1, replicates]).flatMap((replicate) =>
    scenarios.map((scenario) => ({ ...scenario, replicate })),
  );
  const outcomes = await replicated(
    {
      task: loopTask,
      shared: { ...withModels(study, (model) => pinned(model, { plugins })), name: "", seed, replicates: 0 },
      items,
      environment: { plugins },
    },
    options,
  );
  const summaries = scenarios.map((scenario, s) => {
    const loops = membersOf([1, replicates]).flatMap((replicate) =>
      valuesOf([outcomes[(replicate - 1) * scenarios.length + s]]).map((loop) => ({ ...loop, replicate })),
    );
    for (const loop of loops)
      onReplicate?.(
        { ...scenario, replicate: loop.replicate },
        loop,
        study.operatingModels[scenario.operatingModel].model.years[0],
      );
    return summarize(study, scenario, loops);
  });
  return {
    name: study.name,
    seed,
    replicates,
    percentSpr: study.percentSpr,
    units: Object.values(study.operatingModels)[0].model.units,
    hasDiscards: Object.values(study.operatingModels).some(({ model }) => hasRetention(model)) || undefined,
    failures: failuresOf(outcomes),
    notes: assumptionsOf(study),
    scenarios: summaries,
  };
}
