import type { Assessment, Value } from "@wham-ts/assessment";
import {
  processResiduals as drawResiduals,
  type Fit,
  type Label,
  type ModelFunction,
  normal,
  oneStepResiduals,
  Random,
} from "@wham-ts/laplace";
import { isDiffuse, type Model } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { type Cell, type Residuals, residualsFrom } from "./residual-tables.js";

/** Of the log of a diffuse state, as in SAM. */
const DIFFUSE_SD = 10;
const BLOCKS = [
  /^covariates\./,
  /\.(catch|index|numbersAtAge)$/,
  /\.observedWeight$/,
  /\.ageComposition$/,
  /\.lengthComposition$/,
  /\.ageAtLength$/,
];

/** By year; and within a year the covariates or the indices in order, and then the fleets. */
function rankIn({ covariates, indices, fleets }: Model): (label: Label) => number {
  const paths = [
    ...covariates.map(({ name }) => `covariates.${name}`),
    ...[...indices, ...fleets].map(({ path }) => path),
  ];
  return ({ name, at }) => Number(at?.year) * paths.length + paths.indexOf(name.slice(0, name.lastIndexOf(".")));
}

/** With no density for the first states, the first predictions do not exist. So for the residuals they get a wide one. */
function withWideStarts(model: Model, fit: Fit): Fit {
  const widened: ModelFunction = (context) =>
    fit.model({
      ...context,
      latent: (label, distribution, options) =>
        context.latent(label, isDiffuse(model, label as Label) ? normal(0, DIFFUSE_SD) : distribution, options),
    });
  return Object.create(fit, { model: { value: widened } });
}

/**
 * One-step-ahead residuals, which are independent and standard normal if the model is right. The covariates come first,
 * then the totals and the numbers at age, the weights, the ages, the lengths and the ages at length, each conditioned on all before it.
 */
export function residuals(
  { model, fit }: Assessment,
  { onProgress }: { onProgress?(done: number, total: number): void } = {},
): Residuals {
  const found = oneStepResiduals(withWideStarts(model, fit), {
    block: ({ name }) => BLOCKS.findIndex((pattern) => pattern.test(name)),
    rank: rankIn(model),
    onProgress,
  });
  return residualsFrom(
    model,
    found.map(({ label, position, residual }): Cell => ({ label, position, value: residual })),
  );
}

export interface ProcessResiduals {
  seed: number;
  /** By the path of what deviates. Each row has the axes of its deviation, such as `year`, `age` and `region`. */
  processes: Record<string, ({ residual: Value } & Record<string, string | number | null>)[]>;
}

/** The standardised innovations of one draw of the random effects from their posterior. Never average over draws. */
export function processResiduals({ model, fit }: Assessment, { seed = 1 }: { seed?: number } = {}): ProcessResiduals {
  // Diffuse states have no innovations, and those of gaps are noise that no data have touched.
  const drawn = drawResiduals(fit, new Random(seed)).filter(
    ({ label }) => !isDiffuse(model, label) && !label.name.endsWith(".numbersAtAge.gap"),
  );
  const groups = groupBy(drawn, ({ label }) => label.name.replace(/\.(deviations|state)$/, ""));
  return {
    seed,
    processes: Object.fromEntries(
      [...groups].map(([name, rows]) => [name, rows.map(({ label, residual }) => ({ ...label.at, residual }))]),
    ),
  };
}
