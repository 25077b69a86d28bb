// The deviations of recruitment and survival. The random effect is log N itself, which keeps the Hessian sparse.
import { add, currentValue, exp, log, mul, type Real, square, sub, type Vector } from "@wham-ts/autodiff";
import type { Label } from "@wham-ts/laplace";
import { type Deviations, givenValue, hasDensity, type Stock } from "@wham-ts/model";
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
  /** Absent where the deviations have no density of their own: they are known, free, or tied in blocks. */
  readonly field?: Field;
  /** In that case, their values by year and age. */
  given?(y: number, a: number): Real;
}

/** By year from the second and by age: the deviations of a group that has no field. */
function givenDeviations(
  scope: Scope,
  deviations: Deviations,
  region: number,
  ages: readonly number[],
): Group["given"] {
  const own = <T>(byColumn: readonly T[]): T[] => ages.map((a) => byColumn[Math.max(0, a - 1)]);
  const columns = own(deviations.columns);
  const blocks = deviations.blocks?.map((block) => ({
    ...block,
    columns: block.columns.map((c) => columns.indexOf(deviations.columns[c])),
  }));
  const values = deviations.values && { ...deviations.values, rows: deviations.values.rows.map(own) };
  const place = ages[0] === 0 ? {} : inRegion(scope, region);
  const table = deviationTable(scope, { ...deviations, columns, blocks, values }, scope.years.slice(1), place);
  return (y, a) => table[y - 1][ages.indexOf(a)];
}

/** In the order in which they can be drawn: recruits come last, since at age 0 their parents are of the same year. */
export function groupsOf(scope: Scope, { recruitment, survival, presence, home }: Stock): Group[] {
  const { context, model } = scope;
  if (recruitment.model === "annual") return [];
  const groupOf = (deviations: Deviations, region: number, ages: readonly number[]): Group => {
    if (!hasDensity(deviations))
      return { region, ages, deviations, given: givenDeviations(scope, deviations, region, ages) };
    const sds = ages.map((a) =>
      naturalValue(context, (a === 0 ? recruitment.deviations : deviations).sd, Math.max(0, a - 1)),
    );
    return { region, ages, deviations, field: fieldOf(context, deviations, sds) };
  };
  const isCoupled = survival[home]?.coupled;
  const groups = [...presence.keys()]
    .filter((r) => r !== home)
    .concat(home)
    .flatMap((r) => {
      const older = presence[r].filter((a) => a > 0);
      // An AR1 reads the same in both directions.
      const ages = r !== home || !isCoupled ? older : model.ages[0] === 0 ? [0, ...older].reverse() : [0, ...older];
      const deviations = survival[r]?.deviations;
      return deviations && ages.length > 0 ? [groupOf(deviations, r, ages)] : [];
    });
  return isCoupled ? groups : [...groups, groupOf(recruitment.deviations, home, [0])];
}

/** τ²/2, by which a lognormal's mean exceeds its median on the log scale. */
export const halfVariance = ({ field }: Group, k: number): Real => (field ? mul(0.5, square(field.marginalSd(k))) : 0);

/** What is taken off the log of a prediction, so that the prediction is the mean of the numbers and not their median. */
export function biasCorrectionOf({ model }: Scope, { recruitment }: Stock, group: Group, y: number, k: number): Real {
  const adjustment = group.ages[k] === 0 && recruitment.model === "random" ? recruitment.biasAdjustment : undefined;
  const share = adjustment ? (adjustment.shares[y - 1] ?? 1) : Number(model.biasCorrection.process);
  return share === 0 ? 0 : mul(share, halfVariance(group, k));
}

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
    const centre = sub(log(cells.predict(a)), biasCorrectionOf(scope, stock, group, y, k));
    const distribution = innovation(context, deviations, add(centre, mean), sd);
    const logN = context.latent(label, distribution, { ...options, start: startOf(a, centre) });
    cells.set(a, exp(logN));
    return sub(logN, centre);
  });
}
