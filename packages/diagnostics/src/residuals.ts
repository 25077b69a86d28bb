import type { Assessment, Value } from "@wham-ts/assessment";
import { modelFunction, withDefinitionsOf } from "@wham-ts/assessment/population";
import {
  processResiduals as drawResiduals,
  evaluate,
  type Fit,
  keyOf,
  type Label,
  type ModelFunction,
  normal,
  oneStepResiduals,
  Random,
  type Residual,
  type ResidualOptions,
} from "@wham-ts/laplace";
import { compositionsOf, endingIn, isDiffuse, type Model, sourceOfTerm } from "@wham-ts/model";
import { describeRuns, groupBy } from "@wham-ts/model/lists";
import { type Cell, type Residuals, residualsFrom } from "./residual-tables.js";

/** Of the log of a diffuse state, as in SAM. */
const DIFFUSE_SD = 10;
const BLOCKS = [
  /^covariates\./,
  /\.(catch|discards|index|numbersAtAge)$/,
  /\.observedWeight$/,
  /\.ageComposition$/,
  /\.lengthComposition$/,
  /\.ageAtLength$/,
];
const TOTALS = 1;
/** So many years may have too few data to hold states with no density. */
const FIRST_YEARS = 10;

/** By year; and within a year the covariates or the indices in order, and then the fleets. */
function rankIn(model: Model): (label: Label) => number {
  const { covariates, indices, fleets } = model;
  const paths = [
    ...covariates.map(({ name }) => `covariates.${name}`),
    ...[...indices, ...fleets].map(({ path }) => path),
  ];
  return ({ name, at }) =>
    Number(at?.year) * paths.length +
    paths.indexOf(sourceOfTerm(model, name)?.path ?? name.slice(0, name.lastIndexOf(".")));
}

const isGap = ({ name }: Label): boolean => name.endsWith(".numbersAtAge.gap");

/**
 * The fit with the equations that its residuals take. With no density for the first states, the first predictions do not
 * exist, so they get a wide one. Gaps are left out: they integrate to 1, but where no data hold the stock, they would
 * draw its mode to wherever their sd is least. So are tags, which come after all else and have residuals of their own.
 */
function forResiduals(model: Model, fit: Fit, equations: ModelFunction): Fit {
  const changed: ModelFunction = (context) =>
    equations({
      ...context,
      observe: (label, value, distribution) =>
        (label as Label).name.startsWith("tags.") ? value : context.observe(label, value, distribution),
      latent(label, distribution, options) {
        if (isGap(label as Label)) return 0;
        return context.latent(label, isDiffuse(model, label as Label) ? normal(0, DIFFUSE_SD) : distribution, options);
      },
    });
  return Object.create(fit, { model: { value: changed } });
}

/**
 * While only the first years' data are in, wide first states can move far, and the search for the mode may not bring
 * all the later years along. Those years do not bear on these residuals, so the missing ones are sought without them.
 */
function withFirstYears({ model, fit, options }: Assessment, order: ResidualOptions, found: Residual[]): Residual[] {
  const missing = found.flatMap(({ label, residual }) =>
    Number.isNaN(residual) && order.block?.(label) === TOTALS && Number(label.at?.year) < model.years[0] + FIRST_YEARS
      ? [Number(label.at?.year)]
      : [],
  );
  if (missing.length === 0 || !fit.random.some(({ label }) => isDiffuse(model, label))) return found;
  const population = evaluate(modelFunction(model, { ...options, observations: false }), fit.values);
  const short = endingIn(withDefinitionsOf(model, population), Math.max(model.years[0] + 1, ...missing));
  const again = new Map(
    oneStepResiduals(forResiduals(model, fit, modelFunction(short, options)), order)
      .filter(({ label }) => order.block?.(label) === TOTALS)
      .map((each) => [keyOf(each.label), each]),
  );
  return found.map((each) => (Number.isNaN(each.residual) && again.get(keyOf(each.label))) || each);
}

/** By term, why some or all of its observations have no residual. */
export function reasonsOf(model: Model, all: readonly Residual[]): Residuals["reasons"] {
  const sampled = [...model.fleets, ...model.indices].flatMap(compositionsOf);
  const entries = [...groupBy(all, ({ label }) => label.name)].flatMap(([term, own]) => {
    const lacking = own.filter(({ reason }) => reason);
    if (lacking.length === 0) return [];
    const likelihood = term.startsWith("scannedTags.")
      ? "negative binomial"
      : sampled.find((each) => each.term === term)?.data.likelihood;
    const years = describeRuns(lacking.map(({ label }) => Number(label.at?.year)));
    return [
      [
        term,
        lacking[0].reason?.includes("chain")
          ? `has no residuals, since the ${likelihood} likelihood cannot be taken one number at a time. Judge it by its plain residuals.`
          : `lacks some residuals in ${years}, since ${lacking[0].reason}.`,
      ],
    ];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/**
 * One-step-ahead residuals, which are independent and standard normal if the model is right. The covariates come first,
 * then the totals and the numbers at age, the weights, the ages, the lengths and the ages at length, each conditioned on all before it.
 */
export function residuals(
  assessment: Assessment,
  { onProgress }: { onProgress?(done: number, total: number): void } = {},
): Residuals {
  const { model, fit } = assessment;
  const order = { block: ({ name }: Label) => BLOCKS.findIndex((pattern) => pattern.test(name)), rank: rankIn(model) };
  const all = withFirstYears(
    assessment,
    order,
    oneStepResiduals(forResiduals(model, fit, fit.model), { ...order, onProgress }),
  );
  const found = all.filter(({ reason }) => !reason);
  const predictions = found.flatMap(({ label, position, prediction = Number.NaN }): Cell[] =>
    /Composition$|\.ageAtLength$/.test(label.name)
      ? []
      : [{ label, position, value: label.name.startsWith("covariates.") ? prediction : Math.exp(prediction) }],
  );
  const cells = found.map(({ label, position, residual }): Cell => ({ label, position, value: residual }));
  return {
    ...residualsFrom(model, cells),
    predictions: residualsFrom(model, predictions),
    reasons: reasonsOf(model, all),
  };
}

/** Residuals of the random effects, from one draw of them. Under a right model they are standard normal. */
export interface ProcessResiduals {
  /** The seed of the draw. Another seed gives other residuals. */
  seed: number;
  /** By the path of what deviates. Each row has the axes of its deviation, such as `year`, `age` and `region`. */
  processes: Record<string, ({ residual: Value } & Record<string, string | number | null>)[]>;
}

/** The standardised innovations of one draw of the random effects from their posterior. Never average over draws. */
export function processResiduals({ model, fit }: Assessment, { seed = 1 }: { seed?: number } = {}): ProcessResiduals {
  // Diffuse states have no innovations, and those of gaps are noise that no data have touched.
  const drawn = drawResiduals(fit, new Random(seed)).filter(({ label }) => !isDiffuse(model, label) && !isGap(label));
  const groups = groupBy(drawn, ({ label }) => label.name.replace(/\.(deviations|state)$/, ""));
  return {
    seed,
    processes: Object.fromEntries(
      [...groups].map(([name, rows]) => [name, rows.map(({ label, residual }) => ({ ...label.at, residual }))]),
    ),
  };
}
