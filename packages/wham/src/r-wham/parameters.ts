// A fit here as the parameters of R WHAM, from which R's own tools can go on.
import { type Assessment, type FitOptions, fitModel } from "@wham-ts/assessment";
import { writeCsv } from "@wham-ts/formats";
import type { RConversion, RParameters } from "@wham-ts/importers/r-wham";
import type { Folder } from "@wham-ts/model";
import { membersOf, total } from "@wham-ts/model/lists";
import { hasFishedEquilibrium } from "./check.js";

export type SearchOptions = Omit<FitOptions, "plugins">;

export interface FitForR extends RParameters {
  readonly assessment: Assessment;
  /** The files of the model that was fitted last. */
  readonly folder: Folder;
  /** The nll, with the constants that R has. */
  readonly objective: number;
}

/** The position of the youngest age at which the first year's total F is greatest. */
function peakAgeOf({ model, result }: Assessment): number {
  const rows = Object.values(result.fleets).map(({ fishingMortalityAtAge }) => fishingMortalityAtAge[0]);
  const totals = membersOf(model.ages).map((_, a) => total(rows.map((row) => row[a] ?? 0)));
  return totals.indexOf(Math.max(...totals));
}

/** `convert` gives the model, with this age as that of an equilibrium's F if one is given. */
export function fitForR(convert: (fullAge?: number) => RConversion, options: SearchOptions): FitForR {
  let conversion = convert();
  let assessment = fitModel(conversion.model, options);
  // R chooses that age anew at the values that it is given, so they must be the optimum for the age that it will choose.
  const peak = peakAgeOf(assessment);
  if (hasFishedEquilibrium(assessment.model) && peak !== assessment.model.initialPeakAge) {
    conversion = convert(peak + 1);
    assessment = fitModel(conversion.model, { ...options, start: assessment.values });
  }
  const [scenario] = Object.values(assessment.result.projections ?? {});
  const projected = (stock: string, region: string, y: number, a: number): number | undefined =>
    scenario?.stocks[stock]?.numbersAtAge[region]?.[y]?.[a] ?? undefined;
  return {
    assessment,
    folder: conversion.folder(),
    objective: assessment.result.nll + conversion.constant,
    ...conversion.parameters(assessment.values, projected),
  };
}

/** For R to read. Cells that are infinite or NA are known ones, which R still has, and are left out. */
export function parametersCsv({ parList, par, objective }: FitForR): string {
  const cells = Object.entries(parList).flatMap(([entry, values]) =>
    values.flatMap((value, k) => (Number.isFinite(value) ? [["parList", entry, k + 1, value]] : [])),
  );
  return writeCsv([
    ["part", "entry", "cell", "value"],
    ["objective", "objective", 1, objective],
    ...par.map(({ entry, value }, k) => ["par", entry, k + 1, value]),
    ...cells,
  ]);
}
