import { type Matrix, neg, type Real, sum, type Vector } from "@wham-ts/autodiff";
import { type Context, type Label, normal, type ScalarDistribution, studentT } from "@wham-ts/laplace";
import type { Deviations, Parameter } from "@wham-ts/model";
import { blockActsIn, givenValue } from "@wham-ts/model";
import { positions } from "@wham-ts/model/lists";
import { autoregressive, type Field, fill, threeWay } from "@wham-ts/processes";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";

export type At = Label["at"];

/** The field of some deviations, over columns with these sds. By default they are the deviations' own. */
export function fieldOf(
  context: Context,
  { year, cohort, rho, sd, columns }: Deviations,
  sds: Vector = columns.map((_, c) => naturalValue(context, sd, c)),
): Field {
  const correlation = (parameter: Parameter | undefined): Real => (parameter ? naturalValue(context, parameter) : 0);
  if (year && cohort)
    return threeWay(sds, {
      year: correlation(rho.year),
      age: correlation(rho.across),
      cohort: correlation(rho.cohort),
    });
  // A single column has no neighbour to be correlated with.
  return autoregressive(sds, {
    year: year === "random-walk" ? year : correlation(rho.year ?? rho.cohort),
    column: sds.length > 1 ? correlation(rho.across) : 0,
  });
}

export function innovation(
  context: Context,
  { degreesOfFreedom }: Deviations,
  mean: Real,
  sd: Real,
): ScalarDistribution {
  return degreesOfFreedom ? studentT(mean, sd, naturalValue(context, degreesOfFreedom)) : normal(mean, sd);
}

/** The deviation of one year and column, where deviations are in blocks. It is 0 if no block acts there. */
function blockCell(
  { context, projectsAfter }: Scope,
  { name, blocks = [] }: Deviations,
  year: number,
  c: number,
  at: (row: string | number) => At,
): Real {
  const block = blocks.find((each) => blockActsIn(each, year, projectsAfter) && each.columns.includes(c));
  if (!block) return 0;
  const start = block.values[block.columns.indexOf(c)];
  if (!block.estimated) return start;
  return context.linked({ name, at: at(block.each ? year : block.years.join("–")) }, { start });
}

/** By row and column. `rows` are calendar years or cohorts, and are ignored by deviations that are constant in time. */
export function deviationTable(scope: Scope, deviations: Deviations, rows: readonly number[], place: At = {}): Matrix {
  const { context } = scope;
  const { name, term, year, cohort, across, columns, treatment, blocks } = deviations;
  const rowAxis = year ? "year" : cohort && "cohort";
  const at = (row: string | number, c: number): At => ({
    ...place,
    ...(rowAxis && { [rowAxis]: row }),
    ...(across && { [across.name]: columns[c].name }),
  });
  const count = rowAxis ? rows.length : 1;
  const start = (y: number, c: number): number => givenValue(deviations, rows[y], c);
  const given = (y: number, c: number): Real => {
    if (blocks) return blockCell(scope, deviations, rows[y], c, (row) => at(row, c));
    return treatment === "known" ? start(y, c) : context.linked({ name, at: at(rows[y], c) }, { start: start(y, c) });
  };
  if (treatment === "free" || treatment === "known")
    return positions(count).map((y) => columns.map((_, c) => given(y, c)));

  const logDensities: Real[] = [];
  const table = fill(fieldOf(context, deviations), count, ({ mean, sd }, y, c) => {
    const distribution = innovation(context, deviations, mean, sd);
    if (!blocks)
      return context.latent({ name, at: at(rows[y], c) }, distribution, {
        term,
        penalized: treatment === "penalized",
        start: start(y, c),
      });
    const value = given(y, c);
    logDensities.push(distribution.logDensity(value));
    return value;
  });
  if (blocks) context.penalize(term, neg(sum(logDensities)));
  return table;
}
