// The statistics of a fit's residuals, as rows for the CSV files and as text for the terminal and the report.
import {
  type CompositionFit,
  plainResiduals,
  type ResidualStatistics,
  type RunsTest,
  residualStatistics,
  type SeriesFit,
  seriesFits,
} from "@wham-ts/diagnostics/statistics";
import type { Model } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { type Column, tableOf } from "./advice-tables.js";
import type { FitRecord } from "./fit-record.js";
import { formatted, percent } from "./numbers.js";
import { oneStepRows } from "./residual-rows.js";
import { termNames } from "./terms.js";

const fixed = (x: number | null, digits = 2): string => x?.toFixed(digits).replace(/^-(?=[0.]+$)/, "") ?? "–";
const chance = (p: number | null): string => (p !== null && p < 0.001 ? "<0.001" : fixed(p, 3));

const RUNS: Column<{ runs: RunsTest }>[] = [
  ["Runs", ({ runs }) => String(runs.runs)],
  ["Expected runs", ({ runs }) => fixed(runs.expected, 1)],
  ["p of runs", ({ runs }) => chance(runs.p)],
];

/** The statistics of the indices alone. Every fit prints them, so for speed the other data are skipped. */
export function indexFits({ model, result }: FitRecord): SeriesFit[] {
  const without = {
    ageComposition: undefined,
    lengthComposition: undefined,
    ageAtLength: undefined,
    observedWeight: [],
  };
  const indices = model.indices.map((index) => ({ ...index, ...without }));
  return seriesFits(plainResiduals({ model: { ...model, fleets: [], covariates: [], indices }, result }));
}

/** Rows of text under a row of headings, as are the other tables here. */
export function seriesTable(model: Model, fits: readonly SeriesFit[]): string[][] {
  const nameOf = termNames(model);
  return tableOf<SeriesFit>(
    [
      ["Data", ({ term }) => nameOf(term).whole],
      ["Values", ({ count }) => String(count)],
      ["RMSE", ({ rmse }) => formatted(rmse)],
      ["RMSE ÷ sd", ({ standardizedRmse }) => fixed(standardizedRmse)],
      ...RUNS,
    ],
    fits,
  );
}

export function sampleSizeTable(model: Model, fits: readonly CompositionFit[]): string[][] {
  const nameOf = termNames(model);
  return tableOf<CompositionFit>(
    [
      ["Data", ({ term, sex }) => nameOf(term, sex).whole],
      ["Likelihood", ({ term }) => nameOf(term).likelihood ?? ""],
      ["Samples", ({ samples }) => String(samples.length)],
      ["Mean input size", ({ meanN }) => formatted(meanN)],
      ["McAllister–Ianelli size", ({ effectiveN }) => formatted(effectiveN)],
      ["Francis size", ({ meanN, francis }) => formatted(francis && meanN * francis)],
      ["Francis multiplier", ({ francis }) => formatted(francis)],
      RUNS[2],
    ],
    fits,
  );
}

type OneStep = ResidualStatistics & { readonly term: string; readonly sex?: string };

export function oneStepStatistics(record: FitRecord): OneStep[] {
  return [...groupBy(oneStepRows(record), ({ term, sex }) => `${term} ${sex}`).values()].map((rows) => ({
    term: String(rows[0].term),
    sex: rows[0].sex as string | undefined,
    ...residualStatistics(
      rows.map(({ year, age, length, residual }) => ({
        year: Number(year),
        residual: Number(residual),
        series: `${age} ${length}`,
      })),
    ),
  }));
}

export function oneStepTable(record: FitRecord): string[][] {
  const nameOf = termNames(record.model);
  return tableOf<OneStep>(
    [
      ["Data", ({ term, sex }) => nameOf(term, sex).whole],
      ["Values", ({ count }) => String(count)],
      ["Mean", ({ mean }) => fixed(mean)],
      ["p of mean", ({ meanP }) => chance(meanP)],
      ["Sd", ({ sd }) => fixed(sd)],
      ["p of sd", ({ sdP }) => chance(sdP)],
      ["Beyond ±1.96", ({ outside }) => percent(outside)],
      ["Lag-1 correlation", ({ autocorrelation }) => fixed(autocorrelation)],
      RUNS[2],
    ],
    oneStepStatistics(record),
  );
}

/** Why some one-step residuals are small even if the model is right. */
export const oneStepNote = ({ fleets }: Model): string | undefined =>
  fleets.some(({ walk, varyingF, totals }) => totals.length > 0 && !walk && !varyingF)
    ? "Where a fleet's F is a fixed effect in each year, the fit follows its catch closely, so that catch's residuals need not pass these tests."
    : undefined;
