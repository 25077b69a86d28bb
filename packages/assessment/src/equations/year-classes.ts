// The deviations of recruitment and survival. The random effect is log N itself, which keeps the Hessian sparse.

import { add, currentValue, exp, log, mul, type Real, square, sub, type Vector } from "@wham-ts/autodiff";
import type { Context, Label } from "@wham-ts/laplace";
import type { Deviations, Stock } from "@wham-ts/model";
import { givenValue, hasDensity } from "@wham-ts/model";
import { type Field, nextRow } from "@wham-ts/processes";
import { deviationTable, fieldOf, innovation } from "./deviations.js";
import { inRegion } from "./mortality.js";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";

const DEFAULT_LOG_NUMBERS = 10;

/** Some ages of one region whose deviations form a field. */
export interface Group {
  readonly region: number;
  readonly ages: readonly number[];
  readonly deviations: Deviations;
  /** Absent where the deviations are fixed effects in their own right: free, or tied in blocks. */
  readonly field?: Field;
}

function groupOf(
  context: Context,
  deviations: Deviations,
  region: number,
  ages: readonly number[],
  sd: (a: number) => Real,
): Group {
  return {
    region,
    ages,
    deviations,
    field: hasDensity(deviations) ? fieldOf(context, deviations, ages.map(sd)) : undefined,
  };
}

/** In the order in which they can be drawn: recruits come last, since at age 0 their parents are of the same year. */
export function groupsOf({ context, model }: Scope, { recruitment, survival, presence, home }: Stock): Group[] {
  if (recruitment.model === "annual") return [];
  const recruitSd = (): Real => naturalValue(context, recruitment.deviations.sd);
  const isCoupled = survival[home]?.coupled;
  const groups = [...presence.keys()]
    .filter((r) => r !== home)
    .concat(home)
    .flatMap((r) => {
      const older = presence[r].filter((a) => a > 0);
      // An AR1 reads the same in both directions.
      const ages = r !== home || !isCoupled ? older : model.ages[0] === 0 ? [0, ...older].reverse() : [0, ...older];
      const deviations = survival[r]?.deviations;
      return deviations && ages.length > 0
        ? [
            groupOf(context, deviations, r, ages, (a) =>
              a === 0 ? recruitSd() : naturalValue(context, deviations.sd, a - 1),
            ),
          ]
        : [];
    });
  return isCoupled ? groups : [...groups, groupOf(context, recruitment.deviations, home, [0], recruitSd)];
}

/** τ²/2, by which a lognormal's mean exceeds its median on the log scale. */
export const halfVariance = ({ field }: Group, k: number): Real => (field ? mul(0.5, square(field.marginalSd(k))) : 0);

export interface Cells {
  /** The prediction of an age, which may depend on the ages set before it. */
  predict(a: number): Real;
  set(a: number, numbers: Real): void;
}

/** Draws the year's numbers of one group, and returns the field's new row. */
export function drawRow(
  scope: Scope,
  stock: Stock,
  group: Group,
  y: number,
  before: Vector | undefined,
  cells: Cells,
): Vector {
  const { context, model, years } = scope;
  const { region, ages, deviations, field } = group;
  if (!field) return [];
  const options = { link: "log", term: deviations.term, penalized: deviations.treatment === "penalized" } as const;
  const startOf = (a: number, centre: Real): number => {
    const { recruitment, survival } = stock;
    if (deviations.values && (a > 0 || ages.length === 1))
      return currentValue(centre) + givenValue(deviations, years[y], Math.max(0, a - 1));
    const given =
      a === 0 && recruitment.model === "random" ? recruitment.starts[y - 1] : survival[region]?.starts?.[y]?.[a];
    return given ? Math.log(given) : DEFAULT_LOG_NUMBERS;
  };
  return nextRow(field, before, ({ mean, sd }, k) => {
    const a = ages[k];
    const label: Label =
      a === 0
        ? { name: `stocks.${stock.name}.recruitment`, at: { year: years[y] } }
        : { name: deviations.term, at: { ...inRegion(scope, region), year: years[y], age: model.ages[0] + a } };
    const centre = sub(log(cells.predict(a)), model.biasCorrection.process ? halfVariance(group, k) : 0);
    const start = startOf(a, centre);
    const logN = context.latent(label, innovation(context, deviations, add(centre, mean), sd), { ...options, start });
    cells.set(a, exp(logN));
    return sub(logN, centre);
  });
}

/** By year from the second and by age: the deviations of a group that has no field. */
export function givenDeviations(scope: Scope, { region, ages, deviations }: Group): (y: number, a: number) => Real {
  const columns = ages.map((a) => deviations.columns[Math.max(0, a - 1)]);
  const blocks = deviations.blocks?.map((block) => ({
    ...block,
    columns: block.columns.map((c) => columns.indexOf(deviations.columns[c])),
  }));
  const values = deviations.values && {
    ...deviations.values,
    rows: deviations.values.rows.map((row) => ages.map((a) => row[Math.max(0, a - 1)])),
  };
  const table = deviationTable(
    scope.context,
    { ...deviations, columns, blocks, values },
    scope.years.slice(1),
    ages[0] === 0 ? {} : inRegion(scope, region),
  );
  return (y, a) => table[y - 1]?.[ages.indexOf(a)] ?? 0;
}
