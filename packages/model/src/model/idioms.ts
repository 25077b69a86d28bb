// The three idioms of the model file, resolved: parameters, deviations and effects.
import type { Label, Link } from "@wham-ts/laplace";
import { type Range, within } from "../lists.js";

/** Normal on the link scale. */
export interface Prior {
  readonly mean: number;
  readonly sd: number;
  readonly penalized: boolean;
  readonly term: string;
}

export interface Element {
  /** The known value or the start, on the natural scale. */
  readonly value: number;
  /** The scale on which it is searched, and on which deviations and effects are added. */
  readonly link: Link;
  /** Absent if it is known. Elements with the same variable are one parameter. */
  readonly variable?: Label;
  /** Absent if it has none. */
  readonly prior?: Prior;
}

/** One value or several, each fixed or estimated, under the path that names it in the model file and the result. */
export interface Parameter {
  /** Its keys joined by dots, such as `stocks.cod.naturalMortality`. */
  readonly path: string;
  /** One for each age, year or name. A single one may stand for all: read them with `elementOf`. */
  readonly elements: readonly Element[];
  /** The ages, years or names of the elements, if there are several. */
  readonly names?: readonly (string | number)[];
  /** An sd or a correlation of random effects; or a table that the result reports elsewhere than among the parameters. */
  readonly role?: "variance" | "table";
  /** Added for males, on the link scale. */
  readonly maleOffset?: Pick<Parameter, "path" | "elements" | "names">;
}

export type Axis = "iid" | "ar1" | "random-walk";

/** The elements that take one column of a field, by their positions. */
export interface Column {
  readonly name: string | number;
  /** By default all. */
  readonly members?: readonly number[];
}

export interface Block {
  /** Its first and last calendar year. */
  readonly years: Range;
  /** The positions of the columns that it changes. */
  readonly columns: readonly number[];
  /** For each of those columns, the start or the known value, on the link scale. */
  readonly values: readonly number[];
  /** Whether each of its years has a deviation of its own. */
  readonly each: boolean;
  /** If not, it stays at its `values`. */
  readonly estimated: boolean;
  /** Its last year in a model that has been extended. Its variables are still named by `years`. */
  readonly until?: number;
}

/** A field of deviations from a parameter, over years, ages or cohorts, and how they are correlated. */
export interface Deviations {
  /** The name of their variables, such as `stocks.cod.survival.deviations`. Fields with one name are one field. */
  readonly name: string;
  /** The term of the likelihood that their density is. */
  readonly term: string;
  /** How they are correlated from year to year. Absent if they have no axis of years. */
  readonly year?: Axis;
  /** The axis of the columns, and what they are. */
  readonly across?: { readonly axis: Axis; readonly name: "age" | "parameter" };
  /**
   * How they are correlated among cohorts. Without `year`, the rows are cohorts. With `year` and `across`, the field
   * has all three axes.
   */
  readonly cohort?: Axis;
  /** Which elements of the parameter take each column. Without `across` there is one column. */
  readonly columns: readonly Column[];
  /** The sd of a deviation, given those before it, on the link scale. It has one element, or one for each column. */
  readonly sd: Parameter;
  /** The correlation along each axis that is `ar1`. */
  readonly rho: { readonly year?: Parameter; readonly across?: Parameter; readonly cohort?: Parameter };
  /**
   * `integrated` makes them random effects, and `penalized` fixed effects with a density. `free` are fixed effects
   * without one, and `known` stay at their `values`.
   */
  readonly treatment: "integrated" | "penalized" | "free" | "known";
  /** Their starts or known values, by row and column. `first` is the year or the cohort of the first row. Other cells are 0. */
  readonly values?: { readonly first: number; readonly rows: readonly (readonly number[])[] };
  /** Runs of years that each have one deviation. If there are any, a year in no block has none. */
  readonly blocks?: readonly Block[];
  /** Makes the innovations Student's t. */
  readonly degreesOfFreedom?: Parameter;
}

/** The effect of a covariate on a parameter, as a polynomial on the link scale. */
export interface Effect {
  /** The covariate's name. */
  readonly covariate: string;
  /** How many years earlier the covariate is taken. With 1, the effect in 2001 follows the covariate of 2000. */
  readonly lag: number;
  /** One element for each degree. */
  readonly coefficients: Parameter;
  /** The positions of the elements that it acts on. By default all. */
  readonly members?: readonly number[];
  /** How it changes a stock–recruit curve, such as `controlling` or `limiting`. Only effects on recruitment have it. */
  readonly how?: string;
  /** The values over which a polynomial is orthonormal, if they are not the covariate's states in the model's years. */
  readonly basis?: readonly number[];
}

/** A parameter to which deviations and effects are added on the link scale. */
export interface Varying {
  /** The value before any deviation or effect is added. */
  readonly parameter: Parameter;
  /** Absent if it has none. */
  readonly deviations?: Deviations;
  /** The effects of covariates, which add up. Empty if it has none. */
  readonly effects: readonly Effect[];
}

/** The element of a parameter at a position. If it has only one, that stands for all. */
export const elementOf = ({ elements }: Parameter, position: number): Element =>
  elements[elements.length === 1 ? 0 : position];

/** Whether each deviation is an effect of its own, with the density of a field. */
export const hasDensity = ({ treatment, blocks }: Deviations): boolean =>
  !blocks && (treatment === "integrated" || treatment === "penalized");

/** The start or the known value of one deviation. Without an axis of years or cohorts, `row` is ignored. */
export const givenValue = ({ values, year, cohort }: Deviations, row: number, column: number): number =>
  values?.rows[year || cohort ? row - values.first : 0]?.[column] ?? 0;

/**
 * Whether a block gives a calendar year its deviation. In a projection beyond the year `projectsAfter`, a block goes on
 * if it reaches that year; but not if each of its years is estimated, since a projected year has no data.
 */
export const blockActsIn = (
  { years: [first, last], until = last, each, estimated }: Block,
  year: number,
  projectsAfter: number = Infinity,
): boolean => within([first, until], Math.min(year, projectsAfter)) && !(year > projectsAfter && each && estimated);
