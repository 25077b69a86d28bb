import type { Series } from "@wham-ts/assessment";
import { compositionFits, seriesFits } from "@wham-ts/diagnostics/statistics";
import { groupBy } from "@wham-ts/model/lists";
import { AGE, bars, bubbles, histogram, observedAndPredicted, points, type Row } from "@wham-ts/plots/specs";
import { figure, folded, headed, type Items, under } from "../document.js";
import { Z95 } from "../numbers.js";
import { each } from "../rows.js";
import { sampleSizeTable, seriesTable } from "../statistics-tables.js";
import { partLabel } from "../terms.js";
import { numbersAtAge, scannedTags } from "./at-age.js";
import { agesAtLength, compositions } from "./compositions.js";
import { tags } from "./tags.js";
import { amount, panelsBySource, type View, ZERO } from "./view.js";

/** Every year's prediction, with the observation and its interval where there is one. */
function againstTime(
  fits: readonly Row[],
  source: string,
  predictions: Series,
  firstYear: number,
  isLog: boolean,
): Row[] {
  return predictions.map((predicted, y) => {
    const { observed, sd } = fits.find((row) => row.source === source && row.year === firstYear + y) ?? {};
    const end = (sign: number) =>
      typeof observed !== "number" || typeof sd !== "number"
        ? null
        : isLog
          ? observed * Math.exp(sign * Z95 * sd)
          : observed + sign * Z95 * sd;
    return { source, year: firstYear + y, observed: observed ?? null, lower: end(-1), upper: end(1), predicted };
  });
}

function totals(view: View): Items {
  const { result, sources, firstYear } = view;
  const fits = view.fits(".catch", ".discards", ".index");
  const covariates = view.fits(".observations");
  const rows = sources.flatMap(({ source, fitted }) => {
    const series =
      "predictedCatch" in fitted
        ? { landings: fitted.predictedCatchInNumbers ?? fitted.predictedCatch, discards: fitted.discards?.predicted }
        : { landings: fitted.predictedIndex };
    return (["landings", "discards"] as const).flatMap((part) => {
      const label = partLabel(source, part);
      return series[part] && fits.some((row) => row.source === label)
        ? againstTime(fits, label, series[part], firstYear, true)
        : [];
    });
  });
  // A centred covariate is fitted less its centre, which is added back to give the values that its data have.
  const states = each(result.covariates, ({ state, years, centre }, name) => {
    const uncentred = (x: Row[string]): number | null => (typeof x === "number" ? x + (centre ?? 0) : null);
    const own = covariates.flatMap((row) => (row.source === name ? { ...row, observed: uncentred(row.observed) } : []));
    return own.length > 0 ? againstTime(own, name, state.value.map(uncentred), years[0], false) : [];
  });
  const panels = panelsBySource(view);
  const residuals = [...fits, ...covariates].map(({ source, year, residual, standardized }) => ({
    source,
    year,
    residual,
    standardized,
  }));
  const value = amount("Catch or index (units of the data)", "predicted");
  return [
    folded(
      figure(
        "Catches and indices",
        "The line is the model's prediction, and the dots are the data.",
        observedAndPredicted(
          rows.map(({ lower, upper, ...row }) => row),
          { ...panels, y: value, free: "y" },
        ),
      ),
    ),
    figure(
      "Catches and indices on a log scale",
      "The dots are the data, with their 95% intervals. The line is the model's prediction, and should pass through about 19 in 20 of those intervals.",
      observedAndPredicted(rows, { ...panels, y: { ...value, type: "log", include: [] }, free: "y" }),
    ),
    folded(
      figure(
        "Covariates against their observations",
        "The dots are the observations, with their 95% intervals. The line is the model's estimate of the true value.",
        observedAndPredicted(states, {
          ...panels,
          y: { field: "predicted", label: "Covariate (units of the data)" },
          free: "y",
        }),
      ),
    ),
    folded(
      figure(
        "Plain residuals",
        "Observed less predicted, in logs for catches and indices. Long runs of one sign would show a misfit.",
        bars(residuals, { ...panels, y: { field: "residual", label: "Residual" }, free: "y", layers: [ZERO] }),
      ),
    ),
    figure(
      "Standardised residuals",
      "Observed less predicted, in logs for catches and indices, divided by the sd. Random effects make these too small, so judge a model that has random effects by its one-step-ahead residuals.",
      points(residuals, { ...panels, y: { field: "standardized", label: "Residual ÷ sd" }, free: "x", layers: [ZERO] }),
    ),
    folded(
      figure(
        "Distribution of standardised residuals",
        "The curve is the standard normal. Residuals that spread wider than it would suggest that the sds given to the data are too small.",
        histogram(residuals, { ...panels, value: "standardized", label: "Residual ÷ sd", normal: true }),
      ),
    ),
  ];
}

function weights(view: View): Items {
  const rows = view.fits(".observedWeight");
  return [
    [...groupBy(rows, ({ source }) => String(source))].map(([source, own]) => {
      const shown = own
        .map((row) => ({ ...row, age: `age ${row.age}` }))
        .sort((a, b) => a.age.localeCompare(b.age, "en", { numeric: true }));
      return figure(
        `Fit to the weights of the ${source}`,
        "Dots are the observed mean weights, and the line is the model's.",
        observedAndPredicted(shown, {
          y: { ...view.axes.weight, field: "predicted" },
          panel: "age",
          free: "y",
          panelWidth: 200,
          series: "source",
          colors: view.colors,
        }),
      );
    }),
    figure(
      "Residuals of weights",
      "Log observed less log predicted, divided by the sd. Blue is heavier than predicted, and orange lighter.",
      bubbles(rows, { y: AGE, value: "standardized", signed: true, panel: "source", panelWidth: 420 }),
    ),
  ];
}

export function fits(view: View): Items {
  const terms = each(view.result.likelihood, (value, term) => [{ term, value }]);
  const samples = compositionFits(view.plain);
  return [
    totals(view),
    headed(
      "Statistics of the fit",
      seriesTable(view.model, seriesFits(view.plain)),
      "RMSE is the root mean square of observed less predicted, in logs except for a covariate. RMSE ÷ sd is near 1 where the sds are right, and lower where random effects or a yearly F follow the data. A run is a stretch of years whose residuals have the same sign, and a p below 0.05 means that there are fewer runs than chance would give.",
    ),
    headed(
      "Effective sample sizes",
      sampleSizeTable(view.model, samples),
      "An effective size is the size of a multinomial sample that would scatter about the fit as much as these samples do. McAllister–Ianelli's is a harmonic mean, and goes by the proportions. Francis's (method TA1.8) goes by the mean age or length, and so does the test of runs. To reweight a multinomial, multiply its input sizes by the Francis multiplier and refit. The other likelihoods estimate their own spread, and need no reweighting.",
    ),
    under("Numbers at age", numbersAtAge(view)),
    under("Tags", tags(view), scannedTags(view)),
    under("Ages", compositions(view, samples, "ageComposition")),
    under("Lengths", compositions(view, samples, "lengthComposition")),
    under("Ages at length", agesAtLength(view, samples)),
    under("Weights", weights(view)),
    under(
      "Likelihood",
      figure(
        "Components of the likelihood",
        "Each term of the joint negative log-likelihood. A term can be compared with the same term of another model, but a long bar does not mean that those data fit badly.",
        bars(terms, {
          x: { field: "value", label: "Negative log-likelihood", include: [0] },
          y: { field: "term", label: "", type: "category" },
        }),
      ),
    ),
  ];
}
