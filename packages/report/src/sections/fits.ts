import type { Series } from "@wham-ts/assessment";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, type Axis, bars, bubbles, histogram, observedAndPredicted, points, type Row } from "@wham-ts/plots/specs";
import { figure, type Items, under } from "../document.js";
import { Z95 } from "../numbers.js";
import { each } from "../rows.js";
import { numbersAtAge, scannedTags } from "./at-age.js";
import { amount, SMALL, type View, ZERO } from "./view.js";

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

export function panelsBySource({ colors }: View) {
  return { panel: "source", series: "source", colors, panelWidth: 250 };
}

function totals(view: View): Items {
  const { result, sources, firstYear } = view;
  const fits = [...view.fits(".catch"), ...view.fits(".index")];
  const covariates = view.fits(".observations");
  const rows = sources
    .filter(({ source }) => !source.numbersAtAge)
    .flatMap(({ label, fitted }) =>
      againstTime(
        fits,
        label,
        "predictedCatch" in fitted ? fitted.predictedCatch : fitted.predictedIndex,
        firstYear,
        true,
      ),
    );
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
    figure(
      "Catches and indices",
      "The line is the model's prediction, and the dots are the data.",
      observedAndPredicted(
        rows.map(({ lower, upper, ...row }) => row),
        { ...panels, y: value, free: "y" },
      ),
    ),
    figure(
      "Catches and indices on a log scale",
      "The line should pass through about 19 in 20 of the observations' intervals.",
      observedAndPredicted(rows, { ...panels, y: { ...value, type: "log", include: [] }, free: "y" }),
    ),
    figure(
      "Covariates against their observations",
      "The line is the estimated state, and the whiskers are the observations' 95% intervals.",
      observedAndPredicted(states, {
        ...panels,
        y: { field: "predicted", label: "Covariate (units of the data)" },
        free: "y",
      }),
    ),
    figure(
      "Plain residuals",
      "Observed less predicted, in logs for catches and indices. Long runs of one sign show a misfit.",
      bars(residuals, { ...panels, y: { field: "residual", label: "Residual" }, free: "y", layers: [ZERO] }),
    ),
    figure(
      "Standardised residuals",
      "Each over its sd. With random effects they are too small; one-step residuals are not.",
      points(residuals, { ...panels, y: { field: "standardized", label: "Residual ÷ sd" }, layers: [ZERO] }),
    ),
    figure(
      "Distribution of standardised residuals",
      "Bars wider than the curve mean that the stated errors are too small.",
      histogram(residuals, { ...panels, value: "standardized", label: "Residual ÷ sd", normal: true }),
    ),
  ];
}

function compositions(view: View, ending: string, what: string, category: Axis): Items {
  const all = view.fits(ending);
  const { colors } = view;
  const residuals = all.map((row) => ({
    source: row.source,
    year: row.year,
    [category.field]: row[category.field],
    residual: row.residual,
  }));
  return [
    figure(
      `Residuals of ${what}`,
      "Observed less predicted proportions. Rows, columns or diagonals of one colour show a misfit.",
      bubbles(residuals, {
        y: category,
        value: "residual",
        signed: true,
        panel: "source",
        panelWidth: 420,
        aspect: category === AGE ? undefined : 0.7,
      }),
    ),
    [...groupBy(all, ({ source }) => String(source))].map(([source, rows]) => {
      const shown = rows.map((row) => ({
        source,
        year: row.year,
        [category.field]: row[category.field],
        observed: row.observed,
        predicted: row.predicted,
      }));
      return figure(
        `Fit to the ${what} of the ${source}`,
        "A panel for each year: the bars are observed, and the line is predicted.",
        observedAndPredicted(shown, {
          ...SMALL,
          bars: true,
          x: category,
          y: amount("Proportion", "predicted"),
          panel: "year",
          series: "source",
          colors,
        }),
      );
    }),
  ];
}

/** Ages at length are too many to draw one by one, so each sample is summed up by its mean age. */
function meanAges(view: View): Row[] {
  return [
    ...groupBy(view.fits(".ageAtLength"), ({ source, year, length }) => `${source} ${year} ${length}`).values(),
  ].map((rows) => {
    const mean = (field: string, power = 1): number =>
      total(rows.map((row) => Number(row[field]) * Number(row.age) ** power));
    const [{ source, year, length, n }, observed, predicted] = [rows[0], mean("observed"), mean("predicted")];
    const error = Math.sqrt(Math.max(1e-3, mean("predicted", 2) - predicted ** 2) / Number(n));
    return { source, year, length, n, observed, predicted, residual: (observed - predicted) / error };
  });
}

function agesAtLength(view: View): Items {
  const rows = meanAges(view);
  const { axes, colors } = view;
  return [
    figure(
      "Residuals of ages at length",
      "The mean age of each sample less its prediction, over its standard error.",
      bubbles(rows, { y: axes.length, value: "residual", signed: true, panel: "source", panelWidth: 420, aspect: 0.7 }),
    ),
    [...groupBy(rows, ({ source }) => String(source))].map(([source, own]) =>
      figure(
        `Fit to the ages at length of the ${source}`,
        "The mean age in each length bin: dots are observed, and the line is predicted.",
        observedAndPredicted(own, {
          ...SMALL,
          x: axes.length,
          y: amount("Mean age", "predicted"),
          panel: "year",
          series: "source",
          colors,
        }),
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
  return [
    totals(view),
    under("Numbers at age", numbersAtAge(view)),
    under("Tags", scannedTags(view)),
    under("Ages", compositions(view, ".ageComposition", "ages", AGE)),
    under("Lengths", compositions(view, ".lengthComposition", "lengths", view.axes.length)),
    under("Ages at length", agesAtLength(view)),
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
