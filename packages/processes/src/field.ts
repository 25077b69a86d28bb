import { add, div, dot, mul, neg, type Real, sqrt, square, sub, sum, type Vector } from "@wham-ts/autodiff";

/** A normal distribution, given the cells that came before. */
export interface Conditional {
  /** The cell's expected deviation, given the cells before it. */
  readonly mean: Real;
  /** Its sd about that mean. In the first row or column of a stationary field this is wider than in the others. */
  readonly sd: Real;
}

/** Deviations by year (rows) and by age or parameter (columns), each normal given those before it. */
export interface Field {
  /** How many cells each row has. */
  readonly columns: number;
  /**
   * The distribution of the next cell. `row` has the cells of its row so far, and `before` is the whole row before, if
   * there is one.
   */
  next(before: Vector | undefined, row: Vector): Conditional;
  /** The sd of a column's cells when no other cell is known. It is infinite for a field that is not stationary. */
  marginalSd(column: number): Real;
}

/** The share of an AR1's variance that is new at each step. */
const freshShare = (rho: Real): Real => sub(1, square(rho));

/**
 * The separable field with the covariance τ[k] τ[k'] ρy^|y−y'| ρk^|k−k'|. `sd` is the conditional sd of each column, so
 * τ = sd / √((1 − ρy²)(1 − ρk²)). An independent axis has ρ = 0. A `random-walk` over years starts from 0 the year before.
 */
export function autoregressive(
  sd: Vector,
  { year = 0, column = 0 }: { year?: Real | "random-walk"; column?: Real } = {},
): Field {
  const isWalk = year === "random-walk";
  const rhoYear = isWalk ? 1 : year;
  const [firstRow, firstColumn] = [isWalk ? 1 : sqrt(freshShare(year)), sqrt(freshShare(column))];
  const sideways = sd.map((each, k) => (k === 0 || column === 0 ? 0 : mul(column, div(each, sd[k - 1]))));
  const diagonal = sideways.map((each) => neg(mul(rhoYear, each)));
  const laterSd = sd.map((each, k) => (k === 0 ? div(each, firstColumn) : each));
  const firstSd = laterSd.map((each) => div(each, firstRow));
  return {
    columns: sd.length,
    next(before, row) {
      const k = row.length;
      const mean = dot([rhoYear, sideways[k], diagonal[k]], [before?.[k] ?? 0, row[k - 1] ?? 0, before?.[k - 1] ?? 0]);
      return { mean, sd: before ? laterSd[k] : firstSd[k] };
    },
    marginalSd: (k) => (isWalk ? Infinity : div(sd[k], mul(firstRow, firstColumn))),
  };
}

/** Independent rows, in each of which all pairs of cells have one correlation. `sd` is each column's marginal sd. */
export function exchangeable(sd: Vector, rho: Real): Field {
  // Given k standardised cells, the next has the mean `pull` times their sum.
  const pull = sd.map((_, k) => (k === 0 ? 0 : div(rho, add(1, mul(k - 1, rho)))));
  const conditionalSd = sd.map((each, k) => mul(each, sqrt(sub(1, mul(mul(k, rho), pull[k])))));
  return {
    columns: sd.length,
    next(_before, row) {
      const k = row.length;
      return { mean: mul(mul(sd[k], pull[k]), sum(row.map((cell, j) => div(cell, sd[j])))), sd: conditionalSd[k] };
    },
    marginalSd: (k) => sd[k],
  };
}

/** Each cell is regressed on the year before, the age before, and the same cohort a year before (Cheng et al. 2023). */
export function threeWay(sd: Vector, rho: { year: Real; age: Real; cohort: Real }): Field {
  return {
    columns: sd.length,
    next(before, row) {
      const k = row.length;
      return {
        mean: dot([rho.year, rho.age, rho.cohort], [before?.[k] ?? 0, row[k - 1] ?? 0, before?.[k - 1] ?? 0]),
        sd: sd[k],
      };
    },
    marginalSd: () => Infinity,
  };
}

/** One more row of a field. `cell` gives each deviation, from a random effect or a draw. */
export function nextRow(
  field: Field,
  before: Vector | undefined,
  cell: (conditional: Conditional, column: number) => Real,
): Real[] {
  const row: Real[] = [];
  while (row.length < field.columns) row.push(cell(field.next(before, row), row.length));
  return row;
}

/** A whole field, row by row. */
export function fill(
  field: Field,
  rows: number,
  cell: (conditional: Conditional, row: number, column: number) => Real,
): Real[][] {
  const table: Real[][] = [];
  for (let y = 0; y < rows; y++) table.push(nextRow(field, table[y - 1], (conditional, k) => cell(conditional, y, k)));
  return table;
}
