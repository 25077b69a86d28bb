// The fit to the recaptures of tagging programs.

import { groupBy, total } from "@wham-ts/model/lists";
import { type Axis, lines, normalQuantiles, observedAndPredicted, points, type Row } from "@wham-ts/plots/specs";
import { figure, folded, type Items, notice, table } from "../document.js";
import { each, seriesRows } from "../rows.js";
import { tagRows } from "../tag-rows.js";
import { fleetLabel } from "../terms.js";
import { amount, type View, ZERO } from "./view.js";

/** The recaptures of each program, summed over all but one field. */
function summedBy(rows: readonly Row[], field: string): Row[] {
  return [...groupBy(rows, (row) => `${row.tags} ${row[field]}`).values()].map((own) => {
    const sum = (key: string): number => total(own.map((row) => Number(row[key])));
    return { tags: own[0].tags, [field]: own[0][field], observed: sum("observed"), predicted: sum("predicted") };
  });
}

export function tags(view: View): Items {
  const { model, result, firstYear } = view;
  const cells = tagRows(view).map(
    (row): Row => ({ ...row, place: row.fleet ?? row.region, years: Number(row.year) - Number(row.releaseYear) }),
  );
  const programs = { panel: "tags", free: "y" } as const;
  const overTime = (x: Axis) =>
    observedAndPredicted(
      summedBy(cells, x.field).sort((a, b) => Number(a[x.field]) - Number(b[x.field])),
      { ...programs, x, y: amount("Recaptures", "predicted"), bars: true },
    );
  const ignored = (model.tags ?? []).filter((program) => program.ignored > 0);
  const rates = each(result.tags, ({ reporting }, name) =>
    each(reporting, (series, fleet) => seriesRows(series, firstYear, { tags: name, fleet })),
  );
  const isLevel = [...groupBy(rates, (row) => `${row.tags} ${row.fleet}`).values()].every((own) =>
    own.every(({ value }) => value === own[0].value),
  );
  const residuals = cells.map(({ tags: name, release, year, place, residual }) => ({
    tags: name,
    release,
    year,
    place,
    residual,
  }));
  return [
    ignored.length > 0 &&
      notice(
        "plain",
        "Some recaptures are not fitted",
        ignored.map(
          ({ name, ignored: count }) =>
            `${Number(count.toFixed(2))} recaptures of ${name} are left out, such as those made while the tags were still mixing, or more than maxYears after their release.`,
        ),
      ),
    figure(
      "Recaptures by year",
      "The recaptures from all releases, by the year in which they were caught. The bars are observed, and the line is predicted.",
      overTime({ field: "year", label: "Year", type: "whole" }),
    ),
    figure(
      "Recaptures by time at liberty",
      "The bars are observed, and the line is predicted. A misfit that grows with time would suggest that tags are shed, or that mortality is wrong.",
      overTime({ field: "years", label: "Calendar years since release", type: "whole" }),
    ),
    figure(
      "Recaptures by release",
      "A dot for each release. On the dashed line, as many were found as were predicted.",
      points(summedBy(cells, "release"), {
        ...programs,
        free: "both",
        x: amount("Predicted recaptures", "predicted"),
        y: amount("Observed recaptures", "observed"),
        layers: [{ mark: "diagonal", dashed: true }],
      }),
    ),
    figure(
      "Residuals of recaptures",
      "A randomized quantile residual for each fitted count of recaptures. They should scatter evenly about 0, with 19 in 20 between −2 and 2.",
      points(residuals, {
        panel: "tags",
        y: { field: "residual", label: "Residual" },
        series: "place",
        colors: Object.fromEntries(
          cells.map(({ place, fleet }) => [place, view.colors[fleet ? fleetLabel(String(fleet)) : String(place)]]),
        ),
        layers: [ZERO],
      }),
    ),
    figure(
      "Recaptures by fleet or region",
      "The observed and predicted recaptures, summed over all releases and years.",
      {
        rows: summedBy(cells, "place").flatMap(({ tags: name, place, observed, predicted }) =>
          each({ observed, predicted }, (value, kind) => [
            { of: model.tags?.length === 1 ? place : `${name}: ${place}`, kind, value },
          ]),
        ),
        x: amount("Recaptures"),
        y: { field: "of", label: "", type: "category" },
        layers: [
          { mark: "bar", where: ["kind", "observed"], ink: true, opacity: 0.25, label: "observed" },
          { mark: "dot", where: ["kind", "predicted"], label: "predicted" },
        ],
      },
    ),
    isLevel
      ? table(
          "Reporting rates",
          ["Program", "Fleet", "Share reported"],
          rates.filter(({ year }) => year === firstYear).map((row) => [row.tags, row.fleet, row.value]),
          "The share of the tags in its landings that each fleet reports. It is the same in every year.",
          3,
        )
      : figure(
          "Reporting rates",
          "The share of the tags in its landings that each fleet reports.",
          lines(rates, {
            panel: "tags",
            series: "fleet",
            y: { field: "value", label: "Reported", type: "percent", include: [0, 1] },
          }),
        ),
    folded(
      figure(
        "Normal quantiles of the residuals of recaptures",
        "The sorted residuals against the values that a standard normal would give. The dots should lie on the line.",
        normalQuantiles(residuals, { panel: "tags", value: "residual", label: "Residual" }),
      ),
      table(
        "Recaptures of each release",
        ["Program", "Release", "Observed", "Predicted"],
        summedBy(cells, "release").map((row) => [
          row.tags,
          row.release,
          String(Number(Number(row.observed).toFixed(2))),
          row.predicted,
        ]),
      ),
    ),
  ];
}
