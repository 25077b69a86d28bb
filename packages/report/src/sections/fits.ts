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
  const states = each(result.covariates, ({ state, years }, name) =>
    covariates.some(({ source }) => source === name) ? againstTime(covariates, name, state.value, years[0], false) : [],
  );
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
      "The line should pass through about 19 in 20 of the observations' intervals.",
      observedAndPredicted(rows, { ...panels, y: { ...value, type: "log", include: [] }, free: "y" }),
    ),
    folded(
      figure(
        "Covariates against their observations",
        "The line is the estimated state, and the whiskers are the observations' 95% intervals.",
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
      "Observed less predicted, over the sd. Random effects shrink these, so judge a model that has them by its one-step residuals.",
      points(residuals, { ...panels, y: { field: "standardized", label: "Residual ÷ sd" }, free: "x", layers: [ZERO] }),
    ),
    folded(
      figure(
        "Distribution of standardised residuals",
        "Bars wider than the curve would suggest that the stated errors are too small.",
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
      "Log observed less log predicted, over the sd.",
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
      "RMSE is of the logs, except for a covariate. RMSE ÷ sd is near 1 where the sds are right, and lower where random effects or a yearly F follow the data. A p below 0.05 means fewer runs of one sign than chance would give.",
    ),
    headed(
      "Effective sample sizes",
      sampleSizeTable(view.model, samples),
      "The sizes of multinomial samples that would scatter as these do: by their proportions (McAllister–Ianelli, a harmonic mean) and by their means (Francis, TA1.8). The runs are of the means. Only a multinomial needs its sizes multiplied, since the other likelihoods estimate their own spread.",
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
        "Each term of the joint negative log-likelihood. Compare a term between models, not terms with each other.",
        bars(terms, {
          x: { field: "value", label: "Negative log-likelihood", include: [0] },
          y: { field: "term", label: "", type: "category" },
        }),
      ),
    ),
  ];
}
