// The fit to ages, lengths and ages at length.

import type { CompositionFit } from "@wham-ts/diagnostics/statistics";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, bubbles, observedAndPredicted, type Row } from "@wham-ts/plots/specs";
import { figure, folded, type Items } from "../document.js";
import { Z95 } from "../numbers.js";
import { amount, panelsBySource, SMALL, type View } from "./view.js";

/** The rows of each table of this kind, each with the label of its source. */
const rowsOf = (
  view: View,
  fits: readonly CompositionFit[],
  kind: string,
  rows: (fit: CompositionFit) => Row[],
): Row[] =>
  fits
    .filter(({ term }) => term.endsWith(`.${kind}`))
    .flatMap((fit) => rows(fit).map((row) => ({ source: view.nameOf(fit.term, fit.sex).source, ...row })));

/** A joint sample of the two sexes also says how many there are of each. */
function femaleShares(view: View, kind: string): Row[] {
  const joint = view.plain.filter(({ term, sexes }) => sexes && term.endsWith(`.${kind}`));
  return [...groupBy(joint, ({ term, year }) => `${term} ${year}`).values()].map((own) => {
    const females = own.filter(({ sex }) => sex === "female");
    const [observed, predicted] = (["observed", "predicted"] as const).map((key) =>
      total(females.map((row) => row[key] ?? 0)),
    );
    return { source: view.nameOf(own[0].term).source, year: own[0].year, observed, predicted };
  });
}

export function compositions(
  view: View,
  fits: readonly CompositionFit[],
  kind: "ageComposition" | "lengthComposition",
): Items {
  const [one, category] = kind === "ageComposition" ? ["age", AGE] : ["length", view.axes.length];
  const { field } = category;
  const cells = view.fits(`.${kind}`);
  const panels = panelsBySource(view);
  const proportion = amount("Proportion", "predicted");
  const summed = rowsOf(view, fits, kind, (fit) =>
    fit.summed.map(({ category: at, ...row }) => ({ [field]: at, ...row })),
  );
  // Likelihoods other than the multinomial estimate their own spread, and their input size may be any number.
  const isNominal = ({ term }: CompositionFit): boolean => view.nameOf(term).likelihood !== "multinomial";
  const own = fits.filter(({ term }) => term.endsWith(`.${kind}`));
  const sizes = (method: string): string =>
    own.every(isNominal)
      ? `the effective (${method}) size`
      : `the input size${own.some(isNominal) ? ` (or of the effective ${method} size, where the likelihood is not multinomial)` : ""}`;
  const means = rowsOf(view, fits, kind, (fit) =>
    fit.samples.map(({ year, observedMean: observed, predictedMean: predicted, se }) => {
      const margin = (Z95 * se) / Math.sqrt((isNominal(fit) && fit.francis) || 1);
      return { year, observed, lower: observed - margin, upper: observed + margin, predicted };
    }),
  );
  const shrinking = new Map(
    own
      .filter(isNominal)
      .map((fit) => [view.nameOf(fit.term, fit.sex).source, Math.sqrt((fit.effectiveN ?? fit.meanN) / fit.meanN)]),
  );
  const pearson = ({ source, standardized }: Row): Row[string] =>
    typeof standardized === "number" ? standardized * (shrinking.get(String(source)) ?? 1) : null;
  const byYear = (residualOf: (row: Row) => Row[string]) =>
    bubbles(
      cells.map((row) => ({ source: row.source, year: row.year, [field]: row[field], residual: residualOf(row) })),
      {
        y: category,
        value: "residual",
        signed: true,
        panel: "source",
        panelWidth: 420,
        aspect: category === AGE ? undefined : 0.7,
      },
    );
  return [
    figure(
      `Fit to the ${one}s of all years together`,
      `The bars are the observed proportions and the line is the predicted ones, averaged over the years with each weighted by its input sample size.${own.some(({ sex }) => sex) ? " The proportions of each sex add up to 1." : ""}`,
      observedAndPredicted(summed, { ...panels, bars: true, x: category, y: proportion }),
    ),
    figure(
      `Fit to the mean ${one}`,
      `The dots are each year's observed mean, and the line is the predicted one. The whiskers are 95% intervals for multinomial samples of ${sizes("Francis")}.${category === AGE ? "" : " Each fish counts at the lower edge of its bin."}`,
      observedAndPredicted(means, {
        ...panels,
        y: { field: "predicted", label: `Mean ${category.label.replace(/^./, (first) => first.toLowerCase())}` },
        free: "y",
      }),
    ),
    figure(
      `Fit to the share of females among the ${one}s`,
      "The observed and predicted share of females, in the samples whose two sexes are fitted jointly.",
      observedAndPredicted(femaleShares(view, kind), {
        ...panels,
        y: { field: "predicted", label: "Females", type: "percent", include: [0.5] },
      }),
    ),
    figure(
      `Pearson residuals of ${one}s`,
      `Observed less predicted proportions, divided by the sd of a multinomial sample of ${sizes("McAllister–Ianelli")}. Blue is positive, and orange negative. Rows, columns or diagonals of one colour would show a misfit.`,
      byYear(pearson),
    ),
    folded(
      figure(
        `Residuals of ${one}s`,
        "Observed less predicted proportions. Blue is positive, and orange negative.",
        byYear(({ residual }) => residual),
      ),
      [...groupBy(cells, ({ source }) => String(source))].map(([source, rows]) =>
        figure(
          `Fit to the ${one}s of the ${source}`,
          "A panel for each year: the bars are observed, and the line is predicted.",
          observedAndPredicted(
            rows.map((row) => ({
              source,
              year: row.year,
              [field]: row[field],
              observed: row.observed,
              predicted: row.predicted,
            })),
            { ...panels, ...SMALL, bars: true, x: category, y: proportion, panel: "year" },
          ),
        ),
      ),
    ),
  ];
}

/** The samples of ages at length are too many to draw one by one, so each sample is summed up by its mean age. */
export function agesAtLength(view: View, fits: readonly CompositionFit[]): Items {
  const rows = rowsOf(view, fits, "ageAtLength", ({ samples }) =>
    samples.map(({ year, length, n, observedMean, predictedMean, se }) => ({
      year,
      length,
      n,
      observed: observedMean,
      predicted: predictedMean,
      // Where one age is all but certain, a stray fish would dwarf every other bubble.
      residual: (observedMean - predictedMean) / Math.max(se, Math.sqrt(1e-3 / n)),
    })),
  );
  const { length } = view.axes;
  return [
    figure(
      "Residuals of ages at length",
      "The observed less the predicted mean age in each year and length bin, divided by its standard error. Blue is older than predicted, and orange younger.",
      bubbles(rows, { y: length, value: "residual", signed: true, panel: "source", panelWidth: 420, aspect: 0.7 }),
    ),
    folded(
      [...groupBy(rows, ({ source }) => String(source))].map(([source, own]) =>
        figure(
          `Fit to the ages at length of the ${source}`,
          "The mean age in each length bin: dots are observed, and the line is predicted.",
          observedAndPredicted(own, {
            ...panelsBySource(view),
            ...SMALL,
            x: length,
            y: amount("Mean age", "predicted"),
            panel: "year",
          }),
        ),
      ),
    ),
  ];
}
