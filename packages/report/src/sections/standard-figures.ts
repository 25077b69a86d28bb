// The four figures that every advice sheet has, each carried on through the projections.

import type { LogEstimate, ProjectionResult, Series, TrajectoryResult } from "@wham-ts/assessment";
import { type Axis, colorsFor, type Layer, lines, type Row } from "@wham-ts/plots/specs";
import { rhoNote } from "../advice-tables.js";
import { type Level, levelsOf } from "../benchmarks.js";
import { figure, type Items } from "../document.js";
import { ADJUSTED, adjustedRows } from "../rho-adjusted.js";
import { each, estimateRows, totalCatch } from "../rows.js";
import { catchWordOf, DEAD_CATCH, fbarAgesText, isFemaleSsb, sentences } from "../terms.js";
import type { View } from "./view.js";

const ESTIMATED = "estimated";

/** With the simulated medians of a quantity, where the projection has them. */
function projectedRows(
  { years, median }: ProjectionResult,
  series: LogEstimate<Series>,
  at: Row,
  quantity?: "ssb" | "catch",
): Row[] {
  return estimateRows(series, years[0], at).map((row, k) =>
    median && quantity ? { ...row, simulatedMedian: median[quantity][k] } : row,
  );
}

/** A series over the model's years, and on through each projection from its last. */
function withProjections(
  { result, firstYear }: View,
  past: LogEstimate<Series>,
  future: (projection: ProjectionResult) => LogEstimate<Series>,
  at: Row = {},
  quantity?: "ssb" | "catch",
): Row[] {
  const fitted = estimateRows(past, firstYear, { ...at, scenario: ESTIMATED });
  return [
    ...fitted,
    ...each(result.projections, (projection, scenario) => [
      { ...fitted[fitted.length - 1], scenario },
      ...projectedRows(projection, future(projection), { ...at, scenario }, quantity),
    ]),
  ];
}

export function standardFigures(view: View): Items {
  const { model, result, axes } = view;
  const { projections = {}, years } = result;
  const scenarios = Object.keys(projections);
  const [stocks, regions] = [Object.keys(result.stocks), Object.keys(result.regions)];
  const levels = levelsOf(result);
  // A given Fbar is of all regions together, which then have a panel too.
  const whole = regions.length > 1 ? "sum of regions" : regions[0];
  const fbarLevels = levels.fbar.map((level) => ({ ...level, region: level.region ?? whole }));
  const withAdjusted = (rows: Row[], quantity: "ssb" | "fbar", region?: string): Row[] => {
    const { adjusted } =
      adjustedRows(result).find(
        (row) =>
          row.quantity === quantity &&
          (region === undefined || region === whole
            ? row.level === "total"
            : row.level === "region" && row.name === region),
      ) ?? {};
    return rows.map((row) => (row.scenario === ESTIMATED && row.year === years[1] ? { ...row, adjusted } : row));
  };
  const fromAdjusted = scenarios.filter((name) => rhoNote(projections[name].mohnsRho));
  const rule = ({ at, text, region }: Level): Layer => ({
    mark: "horizontal",
    at,
    text,
    dashed: true,
    where: region === undefined ? undefined : ["region", region],
  });
  const trend = (title: string, about: string, rows: Row[], y: Axis, rules: readonly Level[] = [], panel?: string) => {
    const hasMedians = rows.some(({ simulatedMedian }) => simulatedMedian !== undefined);
    const caption = sentences(
      about,
      rows.some(({ lower }) => lower !== null) && "The band is the 95% interval.",
      scenarios.length > 0 && `The lines after ${years[1]} are projections.`,
      hasMedians && "The dots beside them are the medians of simulated futures.",
      fromAdjusted.length > 0 &&
        `In ${fromAdjusted.length > 1 ? "the scenarios" : "the scenario"} ${fromAdjusted.join(", ")}, the numbers at age of ${years[1]} were divided by 1 + Mohn's ρ before projecting.`,
    );
    return figure(
      title,
      caption,
      lines(rows, {
        series: "scenario",
        colors: colorsFor([ESTIMATED, ...scenarios]),
        projectedFrom: scenarios.length > 0 ? years[1] + 1 : undefined,
        y,
        layers: [
          ...rules.map(rule),
          ...(rows.some(({ adjusted }) => adjusted) ? [{ ...ADJUSTED, y: "adjusted" }] : []),
          ...(hasMedians ? [{ mark: "dot", y: "simulatedMedian" } as const] : []),
        ],
        panel,
        free: "y",
      }),
    );
  };
  const rowsOf = (series: (trajectory: TrajectoryResult) => LogEstimate<Series>, at?: Row, quantity?: "ssb"): Row[] =>
    withProjections(view, series(result), series, at, quantity);
  const isMisreported = Object.values(result.fleets).some(({ catchMultiplier }) => catchMultiplier);
  const caught = trend(
    catchWordOf(model),
    `The fitted ${result.discards ? "landings" : "catch"} of all fleets${isMisreported ? ", as reported" : ""}.`,
    withProjections(view, totalCatch(result), (projection) => projection.catch, {}, "catch"),
    axes.catch,
  );
  const fishing = trend(
    "Fishing mortality",
    `Fbar, the mean F at ${fbarAgesText(model)}, of ${regions.length > 1 ? "the fleets of each region" : "all fleets"} together.${result.discards ? " It counts the landings and the discards that die." : ""}`,
    [...new Set([...regions, ...fbarLevels.map(({ region }) => region)])].flatMap((region) =>
      withAdjusted(
        rowsOf((own) => (regions.includes(region) ? own.regions[region] : own).fbar, { region }),
        "fbar",
        region,
      ),
    ),
    axes.regionFbar,
    fbarLevels,
    regions.length > 1 ? "region" : undefined,
  );
  const recruits = trend(
    "Recruitment",
    `The number of fish of age ${result.ages[0]} on 1 January.`,
    stocks.flatMap((stock) => rowsOf((own) => own.stocks[stock].recruitment, { stock })),
    axes.recruitment,
    [],
    stocks.length > 1 ? "stock" : undefined,
  );
  const ssb = trend(
    "Spawning biomass",
    `The weight of the mature ${isFemaleSsb(model) ? "females" : "fish"}${stocks.length > 1 ? " of all stocks together" : ""} at the time of spawning.`,
    withAdjusted(
      rowsOf((own) => own.ssb, {}, "ssb"),
      "ssb",
    ),
    axes.ssb,
    levels.ssb,
  );
  const discarded = trend(
    "Discards and dead catch",
    DEAD_CATCH,
    (["discards", "deadCatch"] as const).flatMap((key) => {
      const [past, quantity] = [result[key], key === "discards" ? "Discards, dead or alive" : "Dead catch"];
      return past
        ? withProjections(view, past, (projection) => projection[key] ?? { value: [], logSe: [] }, { quantity })
        : [];
    }),
    axes.weighed("Weight"),
    [],
    "quantity",
  );
  // A figure with panels takes the whole width, so it comes after those that share a line.
  return [regions.length > 1 ? [ssb, caught, recruits, fishing] : [ssb, fishing, caught, recruits], discarded];
}
