// F at age, numbers at age as data, the correlations of both, and scanned tags.

import type { Value } from "@wham-ts/assessment";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, bubbles, lines, observedAndPredicted, points, type Row, tiles } from "@wham-ts/plots/specs";
import { takersOf } from "../by-sex.js";
import { figure, folded, type Items, table } from "../document.js";
import { Z95 } from "../numbers.js";
import { ageRows, each, estimateRows, ownAgeRows, recaptureRows, seriesRows } from "../rows.js";
import { DEAD_CATCH, ofSex, partLabel } from "../terms.js";
import { amount, BY_AGE, type View, ZERO } from "./view.js";

export function fishingAtAge(view: View): Items {
  const { model, result, axes, firstYear } = view;
  const rows = takersOf(view).flatMap(({ source, sex, fitted }) =>
    ageRows(fitted.fishingMortalityAtAge, model, { fleet: ofSex(source.name, sex) }, "F"),
  );
  const parts = each(result.fleets, ({ catch: landings, predictedDiscards: discards, deadCatch }, fleet) =>
    each(discards && { landings: landings?.value, discards, "dead catch": deadCatch }, (series, part) =>
      seriesRows(series, firstYear, { fleet, part }),
    ),
  );
  const caught = each(result.fleets, (own, fleet) =>
    own.landings
      ? each({ catch: own.catch, landings: own.landings }, (series, part) =>
          estimateRows(series, firstYear, { fleet, part }),
        )
      : [],
  );
  return [
    figure(
      "F at age by year",
      `${result.discards ? "F counts the landings and the discards that die. " : ""}${BY_AGE}`,
      lines(rows, { y: amount("F (per year)", "F"), series: "age", panel: "fleet" }),
    ),
    folded(
      figure(
        "F by year and age",
        "The colour is each fleet's F, per year.",
        tiles(rows, { y: AGE, value: "F", panel: "fleet" }),
      ),
    ),
    figure(
      "Catch and landings",
      "The estimated true catch, and the part of it that was landed.",
      lines(caught, { y: axes.weighed("Catch"), series: "part", panel: "fleet" }),
    ),
    figure(
      "Landings, discards and dead catch by fleet",
      `These are the model's fitted values. The discards include those that survive. ${DEAD_CATCH}`,
      lines(parts, { y: axes.weighed("Weight"), series: "part", panel: "fleet", free: "y" }),
    ),
  ];
}

export function observedNumbers(view: View): Items {
  const rows = [...groupBy(view.fits(".numbersAtAge"), ({ source, age }) => `${source} ${age}`).values()].flatMap(
    (own) => {
      const mean = total(own.map(({ observed }) => Math.log(Number(observed)))) / own.length;
      return own.map(({ source, year, age, observed }) => ({
        source,
        year,
        age,
        "log ratio": Math.log(Number(observed)) - mean,
      }));
    },
  );
  return figure(
    "Numbers at age in the data",
    "The log of each observation, less the mean log at its age. Blue is more fish than usual, and orange fewer. A year class runs diagonally upwards.",
    bubbles(rows, { y: AGE, value: "log ratio", signed: true, panel: "source", panelWidth: 420 }),
  );
}

function correlations({ model, result, sources }: View): Items {
  const cells = (of: string, matrix: readonly Value[][] | undefined, positions: readonly number[]): Row[] =>
    (matrix ?? []).flatMap((row, k) =>
      row.map((correlation, l) => ({
        of,
        age: model.ages[0] + positions[k],
        otherAge: model.ages[0] + positions[l],
        correlation,
      })),
    );
  const rows = [
    ...model.fleets.flatMap(({ name, walk }) =>
      cells(`${name}, steps of F`, result.fleets[name].stepCorrelation, walk?.states.map(([a]) => a) ?? []),
    ),
    ...sources.flatMap(({ label, source, fitted }) =>
      cells(`${label}, errors`, fitted.ageCorrelation, source.numbersAtAge?.ages ?? []),
    ),
  ];
  const steps = model.fleets.flatMap(({ name, walk }) =>
    (walk?.states ?? []).map((state, k) => {
      const { value, logSe } = result.fleets[name].stepSd ?? {};
      return [name, state.map((a) => model.ages[0] + a).join(", "), value?.[k], logSe?.[k]];
    }),
  );
  return [
    figure(
      "Estimated correlations between ages",
      "The correlations between ages within one year, either of the yearly steps of log F or of the errors of the data. Ages that share one F are shown as the youngest of them.",
      tiles(rows, {
        x: AGE,
        y: { ...AGE, field: "otherAge" },
        value: "correlation",
        signed: true,
        panel: "of",
        panelWidth: 240,
        aspect: 0.9,
      }),
    ),
    table(
      "Steps of F",
      ["Fleet", "Ages", "Sd of a step", "CV of that sd"],
      steps,
      "The sd of a year's change in log F, for each set of ages that share one F, and the CV of that estimate. It is the marginal sd, which is the one that SAM prints.",
    ),
  ];
}

export function numbersAtAge(view: View): Items {
  const { model, sources, colors } = view;
  const fits = view.fits(".numbersAtAge");
  const observed = new Map(fits.map((row) => [`${row.source} ${row.year} ${row.age}`, row]));
  const sds = [...groupBy(fits, ({ source, age }) => `${source} ${age}`).values()]
    .map((own) => ({
      source: own[0].source,
      age: Number(own[0].age),
      sd: total(own.map(({ sd }) => Number(sd))) / own.length,
    }))
    .sort((a, b) => a.age - b.age);
  return [
    figure(
      "Residuals of numbers at age",
      "Log observed less log predicted, divided by the sd. Blue is positive, and orange negative. Rows, columns or diagonals of one colour would show a misfit.",
      bubbles(
        fits.map(({ source, year, age, standardized }) => ({ source, year, age, residual: standardized })),
        { y: AGE, value: "residual", signed: true, panel: "source", panelWidth: 420 },
      ),
    ),
    sources.map(({ source, fitted }) => {
      const label = partLabel(source, "landings");
      const cells = source.numbersAtAge?.observations ?? [];
      const rows = ownAgeRows(fitted.predictedNumbersAtAge, model, source, {}, "predicted")
        .filter(({ year }) => Number(year) >= cells[0]?.year && Number(year) <= cells[cells.length - 1].year)
        .map(({ year, age, predicted }) => {
          const row = observed.get(`${label} ${year} ${age}`);
          const end = (sign: number): Value =>
            row ? Number(row.observed) * Math.exp(sign * Z95 * Number(row.sd)) : null;
          return {
            source: label,
            age: `age ${age}`,
            year,
            observed: row?.observed ?? null,
            lower: end(-1),
            upper: end(1),
            predicted: predicted || null,
          };
        });
      return figure(
        `Fit to the numbers at age of the ${label}`,
        "The dots are the observations, with their 95% intervals. The line is the model's prediction, and should pass through about 19 in 20 of those intervals.",
        observedAndPredicted(rows, {
          y: { field: "predicted", label: "Numbers (units of the data)", type: "log" },
          panel: "age",
          free: "y",
          panelWidth: 250,
          series: "source",
          colors,
        }),
      );
    }),
    figure(
      "Observation sd by age",
      "The sd of the log of an observation, averaged over the years. The lower it is, the more weight those data have in the fit.",
      lines(sds, { x: AGE, y: amount("Sd of the log", "sd"), series: "source", colors, layers: [{ mark: "dot" }] }),
    ),
    correlations(view),
  ];
}

export function scannedTags(view: View): Items {
  const rows = recaptureRows(view);
  const byRelease = [...groupBy(rows, ({ tags, year }) => `${tags} ${year}`).values()].map((own) => {
    const sum = (field: string): number => total(own.map((row) => Number(row[field])));
    return { tags: own[0].tags, year: own[0].year, observed: sum("observed"), predicted: sum("predicted") };
  });
  return [
    figure(
      "Recaptures by year of release",
      "Each dot is the number of tags that were found, in all years, from one year's releases. The line is the model's prediction.",
      observedAndPredicted(byRelease, { y: amount("Recaptures", "predicted"), panel: "tags", free: "y" }),
    ),
    figure(
      "Recaptures by years at liberty",
      "Each count less its prediction, divided by its sd. A trend would suggest that tags are lost, or that tagged fish die sooner.",
      points(
        rows.map(({ tags, year, recaptureYear, standardized }) => ({
          tags,
          years: Number(recaptureYear) - Number(year),
          standardized,
        })),
        {
          x: { field: "years", label: "Years since release", type: "whole" },
          y: { field: "standardized", label: "Residual ÷ sd" },
          panel: "tags",
          layers: [ZERO],
        },
      ),
    ),
  ];
}
