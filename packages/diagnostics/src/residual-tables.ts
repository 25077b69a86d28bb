import type { AgeTable, Series, Value } from "@wham-ts/assessment";
import type { Label } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { covariateYears } from "@wham-ts/model";
import { lengthOf, membersOf } from "@wham-ts/model/lists";

export interface SourceResiduals {
  catch?: Series;
  index?: Series;
  /** Over all the model's ages. */
  numbersAtAge?: AgeTable;
  ageComposition?: AgeTable;
  /** By year and bin. */
  lengthComposition?: Value[][];
  observedWeight?: AgeTable;
  /** By year and by the lower edge of the bin: a list by age. */
  ageAtLength?: Record<string, Record<string, Value[]>>;
}

/** `null` where nothing was observed, and at the category that the others determine. */
export interface Residuals {
  /** Over the years of the covariates' states. */
  covariates?: Record<string, Series>;
  fleets: Record<string, SourceResiduals>;
  indices: Record<string, SourceResiduals>;
}

/** One residual: of an observation, and of which of its categories. */
export interface Cell {
  readonly label: Label;
  readonly position: number;
  readonly value: number;
}

const gaps = (length: number): Value[] => new Array<Value>(length).fill(null);

export function residualsFrom(model: Model, cells: readonly Cell[]): Residuals {
  const { years, ages, lengths } = model;
  const bins = lengths ? (lengths.edges?.length ?? Math.round((lengths.to - lengths.from) / lengths.by) + 1) : 0;
  const states = covariateYears(model);
  const result: Residuals = { fleets: {}, indices: {} };
  for (const { label, position, value: raw } of cells) {
    const [, group, name, kind] = /^(\w+)\.(.*)\.(\w+)$/s.exec(label.name) ?? [];
    const { year, age, length } = label.at as Record<string, number>;
    const [y, value] = [year - years[0], Number.isFinite(raw) ? raw : null];
    if (group === "covariates") {
      result.covariates ??= {};
      result.covariates[name] ??= gaps(lengthOf(states));
      result.covariates[name][year - states[0]] = value;
      continue;
    }
    const sources = result[group as "fleets" | "indices"];
    sources[name] ??= {};
    const source = sources[name];
    if (kind === "catch" || kind === "index") {
      source[kind] ??= gaps(lengthOf(years));
      source[kind][y] = value;
    } else if (kind === "ageAtLength") {
      source.ageAtLength ??= {};
      source.ageAtLength[year] ??= {};
      source.ageAtLength[year][length] ??= gaps(lengthOf(ages));
      source.ageAtLength[year][length][position] = value;
    } else {
      const key = kind as "numbersAtAge" | "ageComposition" | "lengthComposition" | "observedWeight";
      source[key] ??= membersOf(years).map(() => gaps(key === "lengthComposition" ? bins : lengthOf(ages)));
      source[key][y][age === undefined ? position : age - ages[0]] = value;
    }
  }
  return result;
}
