// The study file of a risk analysis: is a growth index worth giving to an assessment? (Lee's thesis, chapter 2.)
import type { Model, NamedContent } from "@wham-ts/model";
import { effectsOf } from "@wham-ts/model";
import { checkAgainst, keys, openDocument, withoutNulls } from "@wham-ts/model/documents";
import { mapValues } from "@wham-ts/model/lists";
import * as z from "zod/mini";
import { bare } from "./portable.js";
import { count, type StudySources } from "./study.js";

const share = z.number().check(z.gte(0), z.lte(1));
const index = z.union([z.enum(["none", "exact", "short", "wrong", "noise"]), keys({ mixed: share })]);

const riskSchema = keys({
  format: z.literal(1),
  study: z.enum(["growth-index"]),
  name: z.string(),
  seed: z.int(),
  replicates: count(1, 1e6),
  years: count(1, 500),
  model: z.string(),
  covariate: z.string(),
  variance: z.number().check(z.gt(0)),
  shortYears: count(1, 1000),
  operatingModels: z.record(
    z.string(),
    keys({
      rho: z.number().check(z.gt(-1), z.lt(1)),
      effects: z.record(z.string(), z.number()),
      indices: z.array(index),
    }),
  ),
});

/** A risk study as it is written. `loadRiskStudy` checks it. */
export type RiskFile = z.infer<typeof riskSchema>;
/** What an assessment is given. A mixed index has this share of its variance from the true one. */
export type GivenIndex = z.infer<typeof index>;

/** A risk study that is ready for `riskAnalysis`, with its model loaded and every default filled in. */
export interface RiskStudy {
  /** The title of its report. */
  readonly name: string;
  /** The seed of the random numbers. The same seed gives the same result. */
  readonly seed: number;
  /** How many replicates each scenario is given. */
  readonly replicates: number;
  /** How many years of fishing at a constant catch follow the history. */
  readonly years: number;
  /** Its starting values are the truth, its catches the history, and what it estimates is what each assessment does. */
  readonly model: Model;
  /** The known covariate that stands for the index. */
  readonly covariate: string;
  /** The variance of the true index of growth. */
  readonly variance: number;
  /** How many of the last historical years a short index covers. */
  readonly shortYears: number;
  /** `effects` are the true coefficients, by their paths. */
  readonly operatingModels: Readonly<
    Record<
      string,
      {
        readonly rho: number;
        readonly effects: Readonly<Record<string, number>>;
        readonly indices: readonly GivenIndex[];
      }
    >
  >;
}

export const indexName = (given: GivenIndex): string =>
  typeof given === "string" ? given : `mixed ${given.mixed ?? 0}`;

/** Whether a study file is one of these, and not a closed loop. */
export const isRiskStudy = (source: object): boolean =>
  openDocument(source, undefined, "format: 1").written.study !== undefined;

/** The parameter that an effect's path belongs to, such as `rate`. */
const actedOn = (path: string): string => path.split(".effects.")[0].split(".").pop() ?? path;

/** Checks a risk study and loads the model that it names. Throws an `InputError` with all its faults. */
export function loadRiskStudy(source: RiskFile | NamedContent, sources: StudySources): RiskStudy {
  const { reader, written } = openDocument(source, undefined, "format: 1");
  const file: RiskFile = withoutNulls(written);
  checkAgainst(reader, riskSchema, file);
  reader.need(["format"], file.format, "Start the file with format: 1.");
  const path = reader.need(["model"], file.model, "Name a model file whose growth has effects of a known covariate.");
  const model = path === undefined ? undefined : reader.attempt(["model"], () => sources.model(path));
  if (Object.keys(file.operatingModels ?? {}).length === 0)
    reader.need(["operatingModels"], undefined, "Name at least one, with its rho, effects and indices.");
  if (!model) return reader.throwIfFaulty() as never;

  const known = model.covariates.filter(({ process }) => process.kind === "known").map(({ name }) => name);
  const { covariate = known[0] ?? "index" } = file;
  reader.find(["covariate"], covariate, known, "a covariate of the model with process: known");
  const paths = effectsOf(model)
    .filter((effect) => effect.covariate === covariate)
    .map(({ coefficients }) => coefficients.path);
  if (paths.length === 0 && known.includes(covariate))
    reader.fault(["model"], `has no effect of ${covariate}. Put one on each parameter of growth that it may act on.`);
  if (
    model.stocks.some(
      ({ recruitment }) => recruitment.model === "annual" || !recruitment.curve || recruitment.curve.form === "mean",
    )
  )
    reader.fault(["model"], "needs a stock–recruit curve, since the catch is set at MSY.");
  if (model.fleets.some(({ inNumbers }) => inNumbers))
    reader.fault(
      ["model"],
      "has a catch in numbers, but its past catches are taken again by their weight. Give that catch in weight.",
    );
  const operatingModels = mapValues(
    file.operatingModels ?? {},
    ({ rho = 0, effects = {}, indices = ["none", "exact"] as GivenIndex[] }, name) => {
      for (const key of Object.keys(effects))
        reader.find(
          ["operatingModels", name, "effects", key],
          key,
          [...new Set(paths.map(actedOn))],
          `a parameter that ${covariate} acts on`,
        );
      return { rho, indices, effects: Object.fromEntries(paths.map((each) => [each, effects[actedOn(each)] ?? 0])) };
    },
  );
  reader.throwIfFaulty();
  sources.warn?.(model.warnings);
  const {
    name = "The risk of a growth index",
    seed = 1,
    replicates = 100,
    years = 50,
    variance = 0.88,
    shortYears = 20,
  } = file;
  return { name, seed, replicates, years, model: bare(model), covariate, variance, shortYears, operatingModels };
}
