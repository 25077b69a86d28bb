// A fit here as the parameters of R WHAM, from which R's own tools can go on.
import { type Assessment, type FitOptions, fitModel } from "@wham-ts/assessment";
import type { RConversion, RParameters } from "@wham-ts/importers/r-wham";
import type { Folder } from "@wham-ts/model";
import { groupBy, membersOf, total } from "@wham-ts/model/lists";
import { hasFishedEquilibrium } from "./check.js";

export type SearchOptions = Omit<FitOptions, "plugins">;

export interface FitForR extends RParameters {
  readonly assessment: Assessment;
  /** The files of the model that was fitted last. */
  readonly folder: Folder;
  /** The nll, with the constants that R has. */
  readonly objective: number;
  /** The age that an equilibrium's F was moved to, if that took a second fit. */
  readonly movedAge?: number;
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
  const hasMoved = hasFishedEquilibrium(assessment.model) && peak !== assessment.model.initialPeakAge;
  if (hasMoved) {
    conversion = convert(peak + 1);
    assessment = fitModel(conversion.model, { ...options, start: assessment.values });
  }
  const [scenario] = Object.values(assessment.result.projections ?? {});
  const projected = (stock: string, region: string, y: number, a: number): number | undefined =>
    scenario?.stocks[stock]?.numbersAtAge[region]?.[y]?.[a] ?? undefined;
  return {
    assessment,
    folder: conversion.folder(),
    movedAge: hasMoved ? peak + 1 : undefined,
    objective: assessment.result.nll + conversion.constant,
    ...conversion.parameters(assessment.values, projected),
  };
}

/** For R to read: a line for each entry, with its part, name, extents and values between tabs. */
export function parametersText({ parList, extents, par, objective }: FitForR): string {
  const inR = (x: number): string => (Number.isNaN(x) ? "NA" : String(x).replace("Infinity", "Inf"));
  const line = (part: string, entry: string, values: readonly number[], dim: readonly number[] = []): string =>
    `${[part, entry, dim.join(" "), values.map(inR).join(" ")].join("\t")}\n`;
  return [
    line("objective", "objective", [objective]),
    ...[...groupBy(par, ({ entry }) => entry)].map(([entry, own]) =>
      line(
        "par",
        entry,
        own.map(({ value }) => value),
      ),
    ),
    ...Object.entries(parList).map(([entry, values]) => line("parList", entry, values, extents[entry])),
  ].join("");
}
