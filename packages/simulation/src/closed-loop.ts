// One replicate of one scenario: assess, advise, catch, and again.

import { fitModel } from "@wham-ts/assessment";
import { catchesIn, modelFunction, reportedCatchesIn } from "@wham-ts/assessment/population";
import { currentValue, sum } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { evaluate, type Values } from "@wham-ts/laplace";
import { logNormal, logSdOf } from "@wham-ts/likelihoods";
import { asFirstReleased, endingIn, extendedTo, hasMultiplier, type Model, type PluginOptions } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import {
  constantCatch,
  constantF,
  fullF,
  type HarvestRule,
  hockeyStick,
  sprRule,
  withChangeLimit,
} from "@wham-ts/reference-points";
import type { Task } from "@wham-ts/runner";
import { LOOP_CORRECTIONS } from "./corrections.js";
import { OperatingModel, startsOf } from "./operating.js";
import { perceive, sprPointOf } from "./perception.js";
import { unpacked, withModels } from "./portable.js";
import { type Quantity, type Simulated, streamOf, type Truth, trueSeries, withDataOf } from "./simulate.js";
import type { RuleSettings, Study } from "./study.js";

/** A plugin may also export `harvestRules`, which a study names by `function`. */
export interface LoopEnvironment {
  /** The plugins that the study's models and harvest rules need. */
  readonly plugins?: readonly (NonNullable<PluginOptions["plugins"]>[number] & {
    readonly harvestRules?: Readonly<Record<string, HarvestRule>>;
  })[];
}

/** Names one run of the closed loop: its scenario and its replicate. */
export interface LoopItem {
  /** The name of the true model. */
  readonly operatingModel: string;
  /** The name of the model that assesses it. */
  readonly estimationModel: string;
  /** The name of the rule that turns an assessment into a catch. */
  readonly harvestRule: string;
  /** From 1. Replicates with one number have the same random errors in every scenario. */
  readonly replicate: number;
}

/** An assessment's view of its last year, and what came of it. A failed one keeps the last advice. */
export type Advice = { year: number; advice: number; failed: boolean } & Partial<Record<Quantity, number>>;

/** The true course of the stock by year in one run of the closed loop, and the advice of each assessment. */
export interface Loop extends Record<Quantity | "catch" | "fullF", number[]> {
  /** With a catch multiplier, what was taken. `catch` is what was reported, and so what the quota was set in. */
  trueCatch?: number[];
  /** The true reference points, at the start of the feedback. */
  reference: { f: number; ssb: number };
  /** One for each assessment, in order: its advice, and its estimates for the last year of its data. */
  assessments: Advice[];
}

export function ruleOf(settings: RuleSettings, { plugins = [] }: LoopEnvironment): HarvestRule {
  const { spr, share, hockeyStick: stick, f, function: name, maxChange } = settings;
  const custom =
    name === undefined
      ? undefined
      : plugins.find(({ harvestRules = {} }) => Object.hasOwn(harvestRules, name))?.harvestRules?.[name];
  if (name !== undefined && !custom)
    throw new InputError({
      key: "harvestRules",
      message: `names the function "${name}", which no plugin exports under harvestRules. Load its module, as with --plugin.`,
    });
  const bySpr = spr === undefined ? undefined : stick ? hockeyStick(spr, { ...stick, share }) : sprRule(spr, share);
  const rule = custom ?? bySpr ?? (f === undefined ? constantCatch(settings.catch ?? 0) : constantF(f));
  return maxChange === undefined ? rule : withChangeLimit(rule, maxChange);
}

/** Gives what is known of the stock from its data, or nothing if the assessment fails. Each starts from the one before. */
function assessor(
  choice: Model | "perfect",
  lastYear: number,
  options: PluginOptions,
  truths: Values,
): (truth: Simulated) => (Truth & Pick<Simulated, "population">) | undefined {
  if (choice === "perfect") return (truth) => ({ ...truth, options });
  const extended = extendedTo(choice, lastYear);
  let previous: Values = new Map();
  return (truth) => {
    const { model } = truth;
    const start = new Map([...truths, ...startsOf(truth), ...previous]);
    const assessment = fitModel(withDataOf(endingIn(extended, model.years[1]), model), {
      ...options,
      start,
    });
    if (!assessment.fit.converged) return undefined;
    // What ran to a limit with fewer data need not start there with more.
    const stuck = assessment.fit.findings.length > 0;
    previous = stuck ? new Map() : assessment.values;
    const { model: fitted, values } = assessment;
    return {
      model: fitted,
      values,
      options,
      population: evaluate(modelFunction(fitted, { ...options, observations: false }), values),
    };
  };
}

function runLoop(study: Study, item: LoopItem, environment: LoopEnvironment): Loop {
  const { seed, interval, horizon, lag } = study;
  const { keepsHistory, ...portable } = study.operatingModels[item.operatingModel];
  const truth = unpacked(portable, environment);
  const choice = study.estimationModels[item.estimationModel];
  const rule = ruleOf(study.harvestRules[item.harvestRule], environment);
  const [first, last] = [truth.model.years[1], truth.model.years[1] + study.years];
  const operating = new OperatingModel(truth, last, { seed, replicate: item.replicate, keepsHistory });
  const assess = assessor(choice === "operating" ? truth.model : choice, last, environment, truth.values);
  const history = operating.draw(first, false);
  const totalCatches = ({ population }: Simulated, byFleet = reportedCatchesIn): number[] =>
    population.conditions.map((_, y) => currentValue(sum(byFleet(population, y))));
  const advised = totalCatches(history);
  const implementation = logNormal(1, logSdOf(study.implementationError), { biasCorrected: true });
  const assessments: Advice[] = [];

  for (let year = first; year < last; year += interval) {
    const lastAdvice = advised[advised.length - 1];
    let advice: Advice = { year, advice: lastAdvice, failed: true };
    try {
      const seen = assess(operating.draw(year - lag, choice !== "perfect"));
      if (seen) {
        const amount = rule(perceive(seen, { interim: advised.slice(advised.length - lag), horizon, lastAdvice }));
        if (!(amount >= 0 && amount < Infinity))
          throw new TypeError(`The harvest rule ${item.harvestRule} gave ${amount}, which is not a catch.`);
        const { ssb, fbar, recruitment } = trueSeries(seen.population);
        advice = {
          year,
          advice: amount,
          failed: false,
          ssb: ssb.at(-1),
          fbar: fbar.at(-1),
          recruitment: recruitment.at(-1),
        };
      }
    } catch (error) {
      // A fit that cannot begin and a reference point that does not exist are failed assessments. Anything else is a fault.
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    }
    assessments.push(advice);
    const years = membersOf([year + 1, Math.min(last, year + interval)]);
    const error = (each: number): number =>
      implementation.draw(streamOf(seed, item.replicate).stream(`implementation ${each}`), 1);
    operating.take(new Map(years.map((each) => [each, advice.advice * error(each)])));
    advised.push(...years.map(() => advice.advice));
  }
  const end = operating.draw(last, false);
  const reference = sprPointOf({ ...history, options: environment }, study.percentSpr);
  return {
    ...trueSeries(end.population),
    catch: totalCatches(end),
    trueCatch: hasMultiplier(truth.model) ? totalCatches(end, catchesIn) : undefined,
    fullF: end.population.conditions.map((each) => currentValue(fullF(each))),
    reference,
    assessments,
  };
}

export const loopTask: Task<Study, LoopItem, Loop, LoopEnvironment> = {
  name: "closed-loop",
  identity: (study) => withModels(study, asFirstReleased),
  corrections: LOOP_CORRECTIONS,
  prepare: (study, environment) => (item) => runLoop(study, item, environment),
};
