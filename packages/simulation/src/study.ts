// The study file of a closed-loop evaluation.

import type { Fault, KeyPath } from "@wham-ts/formats";
import type { Model, NamedContent } from "@wham-ts/model";
import { reportedCatches } from "@wham-ts/model";
import { checkAgainst, keys, openDocument, reviewStudy, settleWarnings, withoutNulls } from "@wham-ts/model/documents";
import { mapValues } from "@wham-ts/model/lists";
import * as z from "zod/mini";
import { mismatches } from "./pairing.js";
import { bare, type PortableTruth, packed } from "./portable.js";
import type { Truth } from "./simulate.js";

export const count = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const amount = z.number().check(z.gte(0));

const ruleSchema = keys({
  spr: z.number().check(z.gt(0), z.lt(100)),
  share: amount,
  hockeyStick: keys({ limit: amount, trigger: amount }),
  f: amount,
  catch: amount,
  function: z.string(),
  maxChange: amount,
});

const studySchema = keys({
  format: z.literal(1),
  name: z.string(),
  seed: z.int(),
  replicates: count(1, 1e6),
  years: count(1, 500),
  interval: count(1, 500),
  horizon: count(1, 500),
  lag: count(0, 20),
  implementationError: amount,
  percentSpr: z.number().check(z.gt(0), z.lt(100)),
  operatingModels: z.record(
    z.string(),
    keys({ model: z.string(), fit: z.string(), history: z.enum(["simulated", "fitted"]) }),
  ),
  estimationModels: z.record(z.string(), z.union([z.enum(["perfect", "operating"]), keys({ model: z.string() })])),
  harvestRules: z.record(z.string(), ruleSchema),
  acknowledge: z.array(z.string()),
});

/** A closed-loop study as it is written. `loadStudy` checks it. */
export type StudyFile = z.infer<typeof studySchema>;
export type RuleSettings = z.infer<typeof ruleSchema>;

/** A study as plain data. Every operating model is run with every estimation model and every rule. */
export interface Study {
  /** The title of its report. */
  readonly name: string;
  /** The seed of the random numbers. The same seed gives the same result. */
  readonly seed: number;
  /** How many replicates each scenario is given. */
  readonly replicates: number;
  /** How many years of feedback follow the history. */
  readonly years: number;
  /** The years from one assessment to the next. */
  readonly interval: number;
  /** The advice is the mean catch of a projection of this many years. */
  readonly horizon: number;
  /** By how many years the data are late when they are assessed. */
  readonly lag: number;
  /** The CV of the catch taken about that advised. */
  readonly implementationError: number;
  /** The SPR, in percent, of the true reference points that the outcomes are judged against. */
  readonly percentSpr: number;
  /** The true models, by name. One that `keepsHistory` has a fit's past and its real data. */
  readonly operatingModels: Readonly<Record<string, PortableTruth & { readonly keepsHistory: boolean }>>;
  /** `operating` fits the operating model itself. */
  readonly estimationModels: Readonly<Record<string, Model | "perfect" | "operating">>;
  /** The rules that turn an assessment into a catch, by name. */
  readonly harvestRules: Readonly<Record<string, RuleSettings>>;
}

/** Opens what a study file names, by paths relative to it. */
export interface StudySources {
  /** The model in a model file. */
  model(path: string): Model;
  /** A stored fit, to serve as the truth. Without this a study can name only model files. */
  fit?(path: string): Truth;
  /** Told of the warnings of the study file and of its model files, which a Study does not keep. */
  warn?(warnings: readonly Fault[]): void;
  /** Makes faults of the study file's warnings that it does not acknowledge. */
  readonly strict?: boolean;
}

type Reader = ReturnType<typeof openDocument>["reader"];

function checkRule(reader: Reader, path: KeyPath, rule: RuleSettings): void {
  const kinds = (["spr", "f", "catch", "function"] as const).filter((kind) => rule[kind] !== undefined);
  if (kinds.length !== 1 && !reader.spoiled.some((each) => each[1] === path[1]))
    reader.fault(path, "needs exactly one of spr, f, catch and function.");
  if (kinds.length === 1)
    reader.allowOnly(
      path,
      rule,
      [kinds[0], "maxChange", ...(kinds[0] === "spr" ? ["share", "hockeyStick"] : [])],
      `a rule by ${kinds[0]}`,
    );
  const { limit = 0, trigger = 1 } = rule.hockeyStick ?? {};
  if (limit >= trigger) reader.fault([...path, "hockeyStick"], "must have its limit below its trigger.");
}

/** Loads a closed-loop study for `mse`. Throws an `InputError` with all the faults of the study and of its models. */
export function loadStudy(source: StudyFile | NamedContent, sources: StudySources): Study {
  const { reader, written } = openDocument(source, undefined, "format: 1");
  const file: StudyFile = withoutNulls(written);
  checkAgainst(reader, studySchema, file);
  reader.need(["format"], file.format, "Start the file with format: 1.");
  const { operatingModels = {}, estimationModels = { operating: "operating" }, harvestRules = {}, interval = 1 } = file;
  for (const [key, map] of Object.entries({ operatingModels, estimationModels, harvestRules }))
    if (Object.keys(map).length === 0) reader.need([key], undefined, "Name at least one.");
  for (const [name, rule] of Object.entries(harvestRules)) checkRule(reader, ["harvestRules", name], rule);

  const warnings = new Map<string, readonly Fault[]>();
  const open = (path: string): Model => {
    const model = sources.model(path);
    warnings.set(path, model.warnings);
    return model;
  };
  const operating = mapValues(operatingModels, ({ model, fit, history = fit ? "fitted" : "simulated" }, name) => {
    const path = ["operatingModels", name];
    if ((model === undefined) === (fit === undefined))
      return reader.fault(path, "needs either a model file or the folder of a fit: { model: … } or { fit: … }.");
    if (model && history === "fitted")
      return reader.fault(
        [...path, "history"],
        "is fitted, but this operating model is a model file. Name a fit for it, or write simulated.",
      );
    const truth = reader.attempt([...path, model ? "model" : "fit"], () =>
      model ? { model: open(model) } : sources.fit?.(fit ?? ""),
    );
    if (truth?.model.stocks.some(({ recruitment }) => recruitment.model === "annual"))
      reader.fault(
        path,
        "has annual recruitment, which gives no way to draw future years. Give it a recruitment model, such as mean.",
      );
    return truth && { ...packed(truth), keepsHistory: history === "fitted" };
  });
  const estimation = mapValues(estimationModels, (choice, name) => {
    if (typeof choice === "string") return choice;
    const path = ["estimationModels", name, "model"];
    const given = reader.need(path, choice.model, "Name a model file.");
    const model = given === undefined ? undefined : reader.attempt(path, () => open(given));
    for (const truth of Object.values(operating))
      for (const { message } of model && truth ? mismatches(truth.model, model) : []) reader.fault(path, message);
    return model && bare(model);
  });
  reader.throwIfFaulty();
  reviewStudy(
    reader,
    file,
    Object.values(operating).map(
      (truth) =>
        truth?.model.fleets.map((fleet) => ({ name: fleet.name, totals: reportedCatches(truth.model, fleet) })) ?? [],
    ),
  );
  const own = settleWarnings(reader, file.acknowledge, { strict: sources.strict }).warnings;
  sources.warn?.([...own, ...[...warnings.values()].flat()]);
  return {
    name: file.name ?? "A closed-loop study",
    seed: file.seed ?? 1,
    replicates: file.replicates ?? 100,
    years: file.years ?? 30,
    interval,
    horizon: file.horizon ?? interval,
    lag: file.lag ?? 0,
    implementationError: file.implementationError ?? 0,
    percentSpr: file.percentSpr ?? 40,
    operatingModels: operating as Study["operatingModels"],
    estimationModels: estimation as Study["estimationModels"],
    harvestRules,
  };
}
