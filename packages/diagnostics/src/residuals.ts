import type { Assessment, Value } from "@wham-ts/assessment";
import { processResiduals as drawResiduals, type Label, oneStepResiduals, Random } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { type Cell, type Residuals, residualsFrom } from "./residual-tables.js";

const BLOCKS = [
  /^covariates\./,
  /\.(catch|index)$/,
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

/**
 * One-step-ahead residuals, which are independent and standard normal if the model is right. The covariates come first,
 * then the totals, the weights, the ages, the lengths and the ages at length, each conditioned on all before it.
 */
export function residuals(
  { model, fit }: Assessment,
  { onProgress }: { onProgress?(done: number, total: number): void } = {},
): Residuals {
  const found = oneStepResiduals(fit, {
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
export function processResiduals({ fit }: Assessment, { seed = 1 }: { seed?: number } = {}): ProcessResiduals {
  const groups = groupBy(drawResiduals(fit, new Random(seed)), ({ label }) =>
    label.name.replace(/\.(deviations|state)$/, ""),
  );
  return {
    seed,
    processes: Object.fromEntries(
      [...groups].map(([name, rows]) => [name, rows.map(({ label, residual }) => ({ ...label.at, residual }))]),
    ),
  };
}
