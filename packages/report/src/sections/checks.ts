// The analyses that refit or resample the model.

import {
  type Hindcast,
  type Jitter,
  type LeaveOut,
  type Profiles,
  type Samples,
  succeeded,
  trendsIn,
} from "@wham-ts/diagnostics";
import { total } from "@wham-ts/model/lists";
import { lines, points, type Row } from "@wham-ts/plots/specs";
import { figure, type Items, notice, table, under } from "../document.js";
import { estimateText, formatted, percent } from "../numbers.js";
import { each, estimateRows, seriesRows } from "../rows.js";
import { trendRows } from "../tables.js";
import { valueProfiles } from "./value-profiles.js";
import { amount, panelsBySource, type View, ZERO } from "./view.js";

/** Rows of `ssb`, `fbar` and `recruitment`, with those names made the labels of their axes. */
export const labelled = ({ axes }: Pick<View, "axes">, rows: readonly Row[]): Row[] =>
  rows.map((row) => ({ ...row, quantity: axes[row.quantity as "ssb"]?.label ?? row.quantity }));
const BY_QUANTITY = { y: amount(""), panel: "quantity", free: "y" } as const;

function jitter(view: View, { runs, converged, same, better, nll, spread }: Jitter): Items {
  const good = runs.filter(succeeded).filter((run) => run.converged);
  const headline = `${converged} of ${runs.length} runs converged, and ${same} of those found this optimum`;
  return [
    notice(better > 0 ? "bad" : "good", headline, [
      better > 0
        ? `${better} found a better one, so this fit is not the best. Refit from it with wham jitter --keep-best.`
        : `None found a better one, from starts scattered by ${spread} standard errors.`,
    ]),
    figure(
      "Objective of each converged run",
      "Dots at 0 found this fit again. One below 0 is a better fit.",
      points(
        good.map((run) => ({ run: run.replicate, excess: Number((run.nll - nll).toFixed(5)) })),
        {
          x: { field: "run", label: "Run", type: "whole" },
          y: { field: "excess", label: "nll less that of the fit", include: [-1, 1] },
          layers: [ZERO],
        },
      ),
    ),
    figure("SSB of each converged run", "Runs that found one optimum lie on one line.", {
      rows: good.flatMap((run) => seriesRows(run.ssb, view.firstYear, { run: run.replicate })),
      x: { field: "year", label: "Year", type: "whole" },
      y: view.axes.ssb,
      layers: [{ mark: "line", by: "run", opacity: 0.5 }],
    }),
  ];
}

function hindcast(view: View, { origins, indices, mase, terms, horizon }: Hindcast): Items {
  const forecasts = origins
    .filter(succeeded)
    .flatMap((origin) => origin.forecasts)
    .map((forecast) => ({ ...forecast, source: `${forecast.index} index` }));
  const from = Math.min(...origins.map(({ origin }) => origin)) - 6;
  const rows = [...view.fits(".index"), ...view.fits(".numbersAtAge")]
    .filter(({ source }) => view.model.indices.some(({ name }) => source === `${name} index`))
    .filter(({ year }) => Number(year) >= from)
    .map(({ source, year, age, observed }) => ({
      source,
      of: age === undefined ? source : `${source}, age ${age}`,
      year,
      observed,
      forecast:
        forecasts.find((each) => each.source === source && each.year === year && each.age === age)?.predicted ?? null,
    }));
  const failed = origins.filter((origin) => !origin.converged).map(({ origin }) => origin);
  const panels = panelsBySource(view);
  return [
    failed.length > 0 &&
      notice("caution", "Not every hindcast converged", [`Those trained up to ${failed.join(", ")} did not.`]),
    figure(
      "Hindcasts of the indices",
      `Each coloured dot is predicted ${horizon === 1 ? "a year" : `${horizon} years`} ahead, by a fit that had not seen it.`,
      {
        ...panels,
        panel: "of",
        rows,
        free: "y",
        x: { field: "year", label: "Year", type: "whole" },
        y: amount("Index (units of the data)", "observed"),
        layers: [
          { mark: "line", ink: true, opacity: 0.5, label: "observed" },
          { mark: "dot", y: "forecast" },
        ],
      },
    ),
    figure(
      "Quantile residuals of the hindcasts",
      "Each error over the sd of forecast and observation together. They should be standard normal.",
      points(
        forecasts.map(({ source, year, quantileResidual }) => ({ source, year, quantileResidual })),
        {
          series: "source",
          colors: view.colors,
          y: { field: "quantileResidual", label: "Residual", include: [-2, 2] },
          layers: [ZERO],
        },
      ),
    ),
    table(
      "Mean absolute scaled error",
      ["Index", "MASE", "Forecasts"],
      Object.entries({ ...indices, "All together": { mase, terms } }).map(([name, score]) => [
        name,
        score.mase?.toFixed(2),
        String(score.terms),
      ]),
      "Below 1, the model predicts better than a random walk did in the training years.",
    ),
  ];
}

function leaveOut(view: View, { without }: LeaveOut): Items {
  const rows = each(without, (refit, name) =>
    succeeded(refit)
      ? trendRows(refit, view.firstYear, { fit: `without ${name}${refit.converged ? "" : " (not converged)"}` })
      : [],
  );
  const colors = Object.fromEntries(
    Object.keys(without).map((name) => [`without ${name}`, view.colors[`${name} index`]]),
  );
  const all = trendRows(trendsIn(view.result), view.firstYear, { fit: "all data" });
  return figure(
    "Without each index",
    "A line far from the full fit would show data that the answer rests on.",
    lines(labelled(view, [...rows, ...all]), {
      ...BY_QUANTITY,
      series: "fit",
      colors: { ...colors, "all data": "#888888" },
    }),
  );
}

function profiles(found: Profiles): Items {
  const entries = Object.entries(found);
  return [
    entries.map(([key, profile]) => {
      if ("failure" in profile) return notice("caution", `The profile of ${key} failed`, [profile.failure]);
      const kept = profile.points.filter(({ converged }) => converged);
      const best = kept.reduce((lowest, point) => (point.nll < lowest.nll ? point : lowest), kept[0]);
      const parts = (point: (typeof kept)[number]): Record<string, number> => ({
        ...point.likelihood,
        "Laplace correction": point.nll - total(Object.values(point.likelihood)),
      });
      const changes = kept.map((point) =>
        Object.entries(parts(point)).map(([term, value]) => [term, value - parts(best)[term]] as const),
      );
      // A process and the correction that integrates it move against each other, so they are shown together.
      const groupOf = (term: string): string =>
        /\.(catch|discards|recaptures|index|\w+Composition|ageAtLength|observedWeight|observations|prior)$/.test(term)
          ? term.replace(/^\w+\./, "")
          : "processes";
      const rows = kept.flatMap(({ value, nll }, k) => [
        { value, term: "total", change: nll - best.nll },
        ...[...new Set(changes[k].map(([term]) => groupOf(term)))].map((term) => ({
          value,
          term,
          change: total(changes[k].filter(([each]) => groupOf(each) === term).map(([, change]) => change)),
        })),
      ]);
      const layers = [
        { mark: "horizontal", at: 1.92, dashed: true },
        { mark: "dot", where: ["term", "total"], ink: true },
      ] as const;
      return figure(
        `Profile of ${key}`,
        "The 95% interval is where the total is below the dashed line. Terms that slope apart disagree.",
        lines(rows, {
          x: { field: "value", label: "Value" },
          y: { field: "change", label: "Change in nll" },
          series: "term",
          colors: { total: "currentColor" },
          layers,
        }),
      );
    }),
    table(
      "Profile intervals",
      ["Parameter", "Estimate", "Lower", "Upper"],
      entries.flatMap(([key, profile]) =>
        "failure" in profile ? [] : [[key, profile.estimate, ...profile.interval.map((end) => end ?? "not reached")]],
      ),
    ),
  ];
}

function samples(view: View, found: Samples): Items {
  const { result, firstYear } = view;
  const { chains, draws, rHat, effectiveSize, divergences, doubts, priors, status } = found;
  const [only, ...others] = Object.values(result.stocks);
  const laplace = {
    ssb: result.ssb,
    fbar: result.fbar,
    recruitment: others.length === 0 ? only.recruitment : undefined,
  };
  const rows = each(laplace, (series, quantity) => [
    ...estimateRows(series, firstYear, { quantity, method: "Laplace" }),
    ...found[quantity as "ssb"].map(({ median, lower, upper }, y) => ({
      quantity,
      method: "posterior",
      year: firstYear + y,
      value: median,
      lower,
      upper,
    })),
  ]);
  const text = ({ median, lower, upper }: Samples["ssb"][number]): string =>
    `${formatted(median)} (${formatted(lower)} to ${formatted(upper)})`;
  const own = result.status?.spr;
  return [
    notice(
      doubts.length > 0 ? "caution" : "good",
      `${chains} chains of ${draws} draws: R-hat at most ${rHat.toFixed(3)}, an effective size of at least ${Math.round(effectiveSize)}, ${divergences} divergences`,
      [...doubts, `Priors: ${priors}`],
    ),
    figure(
      "Posterior and Laplace intervals",
      "The two 95% bands should agree, if the Laplace approximation is good.",
      lines(labelled(view, rows), { ...BY_QUANTITY, series: "method" }),
    ),
    status &&
      table(
        `Status against F${result.referencePoints?.percentSpr}%, from the posterior`,
        ["", "Posterior", "Laplace"],
        [
          ["SSB ratio", text(status.ssbRatio), estimateText(own?.ssbRatio)],
          ["F ratio", text(status.fRatio), estimateText(own?.fRatio)],
          ["Overfished", percent(status.overfished), percent(own?.kobe && own.kobe.overfishedOnly + own.kobe.both)],
          ["Overfishing", percent(status.overfishing), percent(own?.kobe && own.kobe.overfishingOnly + own.kobe.both)],
        ],
      ),
    table(
      "Posterior of the fixed effects",
      ["Parameter", "Median (95%)", "R-hat", "Effective size"],
      Object.entries(found.parameters).map(([key, each]) => [
        key,
        text(each),
        each.rHat?.toFixed(3),
        each.effectiveSize?.toFixed(0),
      ]),
    ),
  ];
}

export function checks(view: View): Items {
  const { analyses: found = {}, firstYear } = view;
  const corrected = each(found.biasCorrection, ({ mode, mean }, quantity) =>
    seriesRows(
      mean.map((x, y) => (mode[y] ? x / mode[y] - 1 : null)),
      firstYear,
      { quantity },
    ),
  );
  return [
    under("Jitter", found.jitter && jitter(view, found.jitter)),
    under("Hindcasts", found.hindcast && hindcast(view, found.hindcast)),
    under("Leaving out an index", found.leaveOut && leaveOut(view, found.leaveOut)),
    under("Likelihood profiles", found.profiles && profiles(found.profiles)),
    under("Profiles over given values", valueProfiles(view)),
    under("Posterior samples", found.samples && samples(view, found.samples)),
    under(
      "Bias correction",
      figure(
        "Means against modes",
        "How far each mean over the random effects lies above the reported estimate.",
        lines(labelled(view, corrected), {
          y: { field: "value", label: "Mean ÷ estimate − 1", type: "percent", include: [0, 0.001] },
          panel: "quantity",
          free: "y",
        }),
      ),
    ),
  ];
}
