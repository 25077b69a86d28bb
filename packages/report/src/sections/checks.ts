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
import { normalQuantile } from "@wham-ts/laplace";
import { total } from "@wham-ts/model/lists";
import { lines, points, type Row } from "@wham-ts/plots/specs";
import { chanceOverfished, chanceOverfishing, chanceText } from "../benchmarks.js";
import { figure, type Items, notice, table, under } from "../document.js";
import { estimateText, formatted, percent } from "../numbers.js";
import { each, estimateRows, seriesRows } from "../rows.js";
import { trendRows } from "../tables.js";
import { counted } from "../terms.js";
import { valueProfiles } from "./value-profiles.js";
import { amount, panelsBySource, type View, ZERO } from "./view.js";

/** Rows of `ssb`, `fbar` and `recruitment`, with those names made the labels of their axes. */
export const labelled = ({ axes }: Pick<View, "axes">, rows: readonly Row[]): Row[] =>
  rows.map((row) => ({ ...row, quantity: axes[row.quantity as "ssb"]?.label ?? row.quantity }));
const BY_QUANTITY = { y: amount(""), panel: "quantity", free: "y" } as const;

function jitter(view: View, { runs, converged, same, better, nll, spread }: Jitter): Items {
  const good = runs.filter(succeeded).filter((run) => run.converged);
  const headline = `${converged} of ${runs.length} runs converged, and ${same} of those found this fit's optimum`;
  return [
    notice(better > 0 ? "bad" : same > 0 ? "good" : "caution", headline, [
      better > 0
        ? `${better} found a better optimum, so this fit is not the best. To make the best run the fit, run: wham jitter FIT --keep-best`
        : same > 0
          ? `None found a better optimum. The starting values were scattered by ${spread} standard errors.`
          : `None found this optimum or a better one, so the runs do not confirm the fit. Try more runs, or a spread of less than ${spread} standard errors.`,
    ]),
    figure(
      "Objective of each converged run",
      "The negative log-likelihood (nll) of each run, less that of the fit. A run at 0 found this fit again, and one below 0 found a better fit.",
      points(
        good.map((run) => ({ run: run.replicate, excess: Number((run.nll - nll).toFixed(5)) })),
        {
          x: { field: "run", label: "Run", type: "whole" },
          y: { field: "excess", label: "nll less that of the fit", include: [-1, 1] },
          layers: [ZERO],
        },
      ),
    ),
    figure(
      "SSB of each converged run",
      "A line for each run. The lines of runs that found the same optimum lie on top of each other.",
      {
        rows: good.flatMap((run) => seriesRows(run.ssb, view.firstYear, { run: run.replicate })),
        x: { field: "year", label: "Year", type: "whole" },
        y: view.axes.ssb,
        layers: [{ mark: "line", by: "run", opacity: 0.5 }],
      },
    ),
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
      notice("caution", "Not every hindcast converged", [
        `The refits to the data up to ${failed.join(", ")} did not converge.`,
      ]),
    figure(
      "Hindcasts of the indices",
      `The grey line is the observed index. Each coloured dot is its value as predicted ${horizon === 1 ? "a year" : `${horizon} years`} ahead, by a refit that had not seen it.`,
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
      "Log observed less log forecast, divided by the sd of the forecast and the observation together. About 19 in 20 should lie between −2 and 2.",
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
      "MASE is the mean error of the forecasts, divided by the index's mean change from year to year before them, both in logs. Below 1, the model beats a guess of no change.",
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
    "Each coloured line is a refit without one index and its compositions. The further it lies from the grey fit to all the data, the more the results depend on that index.",
    lines(labelled(view, [...rows, ...all]), {
      ...BY_QUANTITY,
      series: "fit",
      colors: { ...colors, "all data": "#888888" },
    }),
  );
}

/** The terms of the likelihood that a profile shows one by one: those of data, and priors. */
const SHOWN_APART =
  /^scannedTags\.|\.(catch|discards|recaptures|index|numbersAtAge|\w+Composition|ageAtLength|observedWeight|observations|prior)$/;

/** The name of a term's line. A process and the Laplace correction move against each other, so all those share one. */
const lineOf = (term: string): string => (SHOWN_APART.test(term) ? term.replace(/^\w+\./, "") : "processes");

const levelText = (level: number): string => `${Number((100 * level).toPrecision(4))}%`;

function profiles(found: Profiles): Items {
  const entries = Object.entries(found);
  const levels = new Set(entries.flatMap(([, profile]) => ("failure" in profile ? [] : levelText(profile.level))));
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
      const rows = kept.flatMap(({ value, nll }, k) => [
        { value, term: "total", change: nll - best.nll },
        ...[...new Set(changes[k].map(([term]) => lineOf(term)))].map((term) => ({
          value,
          term,
          change: total(changes[k].filter(([each]) => lineOf(each) === term).map(([, change]) => change)),
        })),
      ]);
      const layers = [
        { mark: "horizontal", at: normalQuantile(0.5 + profile.level / 2) ** 2 / 2, dashed: true },
        { mark: "dot", where: ["term", "total"], ink: true },
      ] as const;
      return figure(
        `Profile of ${key}`,
        `How the negative log-likelihood (nll) and each of its terms change as this parameter is held at other values. The ${levelText(profile.level)} interval is where the total is below the dashed line. Data whose lines slope in opposite directions disagree about the parameter.`,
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
      `The ${[...levels].join(" or ")} intervals from the profiles. "Not reached" means that the nll never rose far enough on that side.`,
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
      `${counted(chains, "chain")} of ${draws} draws: R-hat at most ${rHat.toFixed(3)}, an effective size of at least ${Math.round(effectiveSize)}, ${counted(divergences, "divergence")}`,
      [...doubts, `Priors: ${priors}`],
    ),
    figure(
      "Posterior and Laplace intervals",
      "The posterior median with its 95% interval, beside the fit's estimate with its own. The two agree where the fit's Laplace approximation is good.",
      lines(labelled(view, rows), { ...BY_QUANTITY, series: "method" }),
    ),
    status &&
      table(
        `Status against F${result.referencePoints?.percentSpr}%, from the posterior`,
        ["", "Posterior", "Laplace"],
        [
          ["SSB ratio", text(status.ssbRatio), estimateText(own?.ssbRatio)],
          ["F ratio", text(status.fRatio), estimateText(own?.fRatio)],
          ["Overfished", percent(status.overfished), chanceText(own && chanceOverfished(own))],
          ["Overfishing", percent(status.overfishing), chanceText(own && chanceOverfishing(own))],
        ],
        "The last year's SSB and full F, divided by their reference points, with 95% intervals; and the chances of being overfished and of overfishing. Laplace is the fit itself.",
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
      "Each median with its 95% interval. R-hat is below 1.01 where the chains agree, and the effective size is how many independent draws they are worth.",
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
        "The report's estimates are at the most likely values of the random effects (their mode). This shows how far the mean over the random effects lies above each estimate.",
        lines(labelled(view, corrected), {
          y: { field: "value", label: "Mean ÷ estimate − 1", type: "percent", include: [0, 0.001] },
          panel: "quantity",
          free: "y",
        }),
      ),
    ),
  ];
}
