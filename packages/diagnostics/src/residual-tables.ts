import type { AgeTable, Series, Value } from "@wham-ts/assessment";
import type { Label } from "@wham-ts/laplace";
import {
  type CompositionKind,
  covariateYears,
  type Model,
  SEXES,
  type Sex,
  type Source,
  sourceOfTerm,
} from "@wham-ts/model";
import { lengthOf, membersOf } from "@wham-ts/model/lists";

export interface CompositionResiduals {
  ageComposition?: AgeTable;
  /** By year and bin. */
  lengthComposition?: Value[][];
  /** By year and by the lower edge of the bin: a list by age. */
  ageAtLength?: Record<string, Record<string, Value[]>>;
}

/** Those of the rows of both sexes, and under `sexes` those of the rows of one. */
export interface PartResiduals extends CompositionResiduals {
  sexes?: Partial<Record<Sex, CompositionResiduals>>;
}

/** The residuals of one fleet or index, laid out as its data are. */
export interface SourceResiduals extends PartResiduals {
  /** Those of a fleet's total catch, by year. */
  catch?: Series;
  /** Those of an index's values, by year. */
  index?: Series;
  /** Over all the model's ages. */
  numbersAtAge?: AgeTable;
  /** Those of the observed weights, by year and age. */
  observedWeight?: AgeTable;
  /** Those of the discards' compositions, and under `data` of their totals by year. */
  discards?: PartResiduals & { data?: Series };
  /** Those of the compositions of the catch before it was sorted. */
  unsorted?: PartResiduals;
}

/** `null` where nothing was observed, and at the category that the others determine. */
export interface Residuals {
  /** Over the years of the covariates' states. */
  covariates?: Record<string, Series>;
  /** By the name of each fleet that has residuals. */
  fleets: Record<string, SourceResiduals>;
  /** By the name of each index that has residuals. */
  indices: Record<string, SourceResiduals>;
  /** In the same shape: the median of each total, number, weight or covariate, given the observations before it. */
  predictions?: Omit<Residuals, "predictions" | "reasons">;
  /** By term of the likelihood, a sentence on why it lacks residuals, to follow its name. */
  reasons?: Record<string, string>;
}

/** One residual: of an observation, and of which of its categories. */
export interface Cell {
  readonly label: Label;
  readonly position: number;
  readonly value: number;
}

const gaps = (length: number): Value[] => new Array<Value>(length).fill(null);

const finite = (x: number): Value => (Number.isFinite(x) ? x : null);

/** Puts the residual of a composition where its part keeps those of its sex. A joint one has the females first. */
function place(
  { years, ages, lengths }: Model,
  part: PartResiduals,
  kind: CompositionKind,
  { label, position, value }: Cell,
): void {
  const { year, length } = label.at as Record<string, number>;
  const bins = lengths ? (lengths.edges?.length ?? Math.round((lengths.to - lengths.from) / lengths.by) + 1) : 0;
  const count = kind === "lengthComposition" ? bins : lengthOf(ages);
  const sex = label.at?.sex === "joint" ? SEXES[Math.floor(position / count)] : (label.at?.sex as Sex | undefined);
  if (sex) part.sexes = { ...part.sexes, [sex]: part.sexes?.[sex] ?? {} };
  const own = (sex && part.sexes?.[sex]) || part;
  if (kind === "ageAtLength") {
    own.ageAtLength ??= {};
    own.ageAtLength[year] ??= {};
    own.ageAtLength[year][length] ??= gaps(count);
    own.ageAtLength[year][length][position] = finite(value);
  } else {
    own[kind] ??= membersOf(years).map(() => gaps(count));
    own[kind][year - years[0]][position % count] = finite(value);
  }
}

export function residualsFrom(model: Model, cells: readonly Cell[]): Residuals {
  const { years, ages } = model;
  const states = covariateYears(model);
  const result: Residuals = { fleets: {}, indices: {} };
  for (const cell of cells) {
    const { name: term, at } = cell.label;
    const { year, age } = at as Record<string, number>;
    const [y, value] = [year - years[0], finite(cell.value)];
    if (term.startsWith("covariates.")) {
      const name = term.slice("covariates.".length, term.lastIndexOf("."));
      result.covariates ??= {};
      result.covariates[name] ??= gaps(lengthOf(states));
      result.covariates[name][year - states[0]] = value;
      continue;
    }
    const { name, path } = sourceOfTerm(model, term) as Source;
    const sources = result[path.startsWith("fleets.") ? "fleets" : "indices"];
    sources[name] ??= {};
    const source = sources[name];
    const [key, kind] = term.slice(path.length + 1).split(".");
    if (key === "catch" || key === "index") {
      source[key] ??= gaps(lengthOf(years));
      source[key][y] = value;
    } else if (key === "numbersAtAge" || key === "observedWeight") {
      source[key] ??= membersOf(years).map(() => gaps(lengthOf(ages)));
      source[key][y][age - ages[0]] = value;
    } else if (key === "discards" && !kind) {
      source.discards ??= {};
      source.discards.data ??= gaps(lengthOf(years));
      source.discards.data[y] = value;
    } else if (key === "discards" || key === "unsorted") {
      source[key] ??= {};
      place(model, source[key], kind as CompositionKind, cell);
    } else place(model, source, key as CompositionKind, cell);
  }
  return result;
}
