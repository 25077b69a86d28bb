import type { LogEstimate, ProjectionResult, Series, Standing, Status, TrajectoryResult } from "@wham-ts/assessment";
import { total } from "@wham-ts/model/lists";
import { type Axis, colorsFor, kobePlot, type Layer, lines, type Row } from "@wham-ts/plots/specs";
import {
  catchOptionTable,
  chanceOverfished,
  chanceOverfishing,
  fbarsOf,
  medianNote,
  pointName,
  reasonsIn,
  type StatusRow,
  scenarioTable,
  statusRows,
} from "../advice-tables.js";
import { figure, type Item, type Items, notice, table, under } from "../document.js";
import { formatted, intervalText, percent, pick } from "../numbers.js";
import { each, estimateRows } from "../rows.js";
import { inUnits } from "../summary.js";
import { verdict } from "./verdict.js";
import type { View } from "./view.js";

const ESTIMATED = "estimated";
/** The 95% point of chi-squared on two degrees of freedom. */
const REGION = 5.991;

function cards({ result, model }: View): Item {
  const year = result.years[1];
  const card = (label: string, estimate: LogEstimate | undefined, unit?: string) => ({
    label,
    value: formatted(estimate?.value) + inUnits(unit),
    detail: intervalText(estimate),
  });
  const [status, point] = [result.status?.spr, result.referencePoints?.spr.static];
  const name = pointName(result, "spr");
  const [first, ...others] = Object.values(result.stocks);
  const risk = ({ quantity, kind, value, reference, ratio, chance }: StatusRow) => ({
    label: `${quantity} ÷ that at F${name}`,
    value: formatted(ratio?.value),
    detail: `${formatted(value)} ÷ ${formatted(reference)}${chance === undefined ? "" : `. ${kind === "ssb" ? "Overfished" : "Overfishing"}: ${percent(chance)} likely`}`,
  });
  const leading = model.regions.length > 1 ? /^(SSB$|Fbar)/ : /^(SSB|Full F)$/;
  return {
    type: "cards",
    cards: [
      card(`SSB in ${year}`, pick(result.ssb, -1), model.units.biomass),
      ...fbarsOf(result).map(([label, series]) =>
        card(`${label}${model.regions.length > 1 ? "," : " in"} ${year}`, series && pick(series, -1)),
      ),
      ...(status && point
        ? statusRows(result, status, point)
            .filter(({ quantity }) => leading.test(quantity))
            .map(risk)
        : [
            card(`Total biomass in ${year}`, pick(result.totalBiomass, -1), model.units.biomass),
            ...(others.length === 0
              ? [card(`Recruitment in ${year}`, pick(first.recruitment, -1), model.units.numbers)]
              : []),
          ]),
    ],
  };
}

/** The outline of the 95% region of a year's two ratios. */
function regionRows({ ssbRatio, fRatio, correlation }: Standing, at: Row = {}): Row[] {
  const [ssb, f, a, b] = [ssbRatio?.value, fRatio?.value, ssbRatio?.logSe, fRatio?.logSe];
  if (
    !ssb ||
    !f ||
    typeof a !== "number" ||
    typeof b !== "number" ||
    typeof correlation !== "number" ||
    a > 1.5 ||
    b > 1.5
  )
    return [];
  return Array.from({ length: 61 }, (_, k) => {
    const angle = (2 * Math.PI * k) / 60;
    return {
      ...at,
      part: "region",
      ssbRatio: ssb * Math.exp(Math.sqrt(REGION) * a * Math.cos(angle)),
      fRatio: f * Math.exp(Math.sqrt(REGION) * b * Math.cos(angle - Math.acos(correlation))),
    };
  });
}

export function kobeRows(status: Status, firstYear: number, at: Row = {}): Row[] {
  const path = status.series.ssbRatio.value.map((ssbRatio, y) => ({
    ...at,
    part: "path",
    year: firstYear + y,
    ssbRatio,
    fRatio: status.series.fRatio.value[y],
  }));
  return [
    ...path,
    ...regionRows(status, at),
    ...path.filter(({ year }) => year === status.year).map((row) => ({ ...row, part: "last" })),
  ];
}

export function kobeFigure(title: string, status: Status | undefined, firstYear: number): Item | undefined {
  const summed = status && Object.keys(status.regions).length > 1 ? ", summed over the regions" : "";
  const caption = `F is full F${summed}. Left of ½ is overfished, above 1 is overfishing. The dashed ring holds ${status?.year} with 95% confidence, and each corner gives its chance.`;
  return status && figure(title, caption, kobePlot(kobeRows(status, firstYear), { chances: status.kobe }));
}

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
  series: (trajectory: TrajectoryResult) => LogEstimate<Series>,
  at: Row = {},
  quantity?: "ssb" | "catch",
): Row[] {
  const fitted = estimateRows(series(result), firstYear, { ...at, scenario: ESTIMATED });
  return [
    ...fitted,
    ...each(result.projections, (projection, scenario) => [
      { ...fitted[fitted.length - 1], scenario },
      ...projectedRows(projection, series(projection), { ...at, scenario }, quantity),
    ]),
  ];
}

export function overview(view: View): Items {
  const { result, axes, firstYear } = view;
  const { projections = {}, referencePoints, status, catchOptions, years } = result;
  const name = pointName(result, "spr");
  const projected = Object.keys(projections).length > 0;
  const common = {
    series: "scenario",
    colors: colorsFor([ESTIMATED, ...Object.keys(projections)]),
    projectedFrom: projected ? years[1] + 1 : undefined,
  };
  const point = referencePoints?.spr.static;
  const level = (estimate: LogEstimate | undefined, text: string): Layer[] =>
    estimate?.value ? [{ mark: "horizontal", at: estimate.value, dashed: true, text }] : [];
  const trend = (title: string, caption: string, rows: Row[], y: Axis, layers: Layer[] = [], panel?: string) =>
    figure(title, caption, lines(rows, { ...common, y, layers, panel, free: "y" }));
  const band = result.ssb.logSe.some((se) => se !== null)
    ? "The band is the 95% interval."
    : "This fit has no standard errors, so there is no band.";
  const several = Object.keys(result.stocks).length > 1;
  const hasMedians = Object.values(projections).some(({ median }) => median);
  const medians: Layer[] = hasMedians ? [{ mark: "dot", y: "simulatedMedian" }] : [];
  const paths = projected
    ? ` A projection is the path on which every future deviation is 0.${hasMedians ? " Dots are the medians of simulated futures." : ""}`
    : "";
  const regions = Object.keys(result.regions);
  const isMisreported = Object.values(result.fleets).some(({ catchMultiplier }) => catchMultiplier);
  const past = result.ssb.value.map((_, y) =>
    total(Object.values(result.fleets).map(({ predictedCatch }) => predictedCatch[y] ?? 0)),
  );
  const pastRows = past.map((value, y) => ({
    scenario: ESTIMATED,
    year: firstYear + y,
    value,
    lower: value,
    upper: value,
  }));
  const [columns, ...options] = catchOptions ? catchOptionTable(result, catchOptions) : [[]];
  const reasons = reasonsIn(result);
  return [
    verdict(view),
    cards(view),
    reasons.length > 0 && notice("caution", "Some advice has no answer", reasons),
    trend(
      "Spawning biomass",
      `The weight of the fish that spawn each year. ${band}${paths}`,
      withProjections(view, ({ ssb }) => ssb, {}, "ssb"),
      axes.ssb,
      [...level(point?.ssb, `SSB${name}`), ...medians],
    ),
    regions.length === 1 &&
      trend(
        "Fishing mortality",
        `All fleets together. ${band}`,
        withProjections(view, ({ fbar }) => fbar),
        axes.fbar,
        level(point?.fbar, `Fbar at F${name}`),
      ),
    kobeFigure(`Status against F${name}`, status?.spr, firstYear),
    trend(
      "Recruitment",
      `Fish of age ${result.ages[0]} on 1 January. ${band}`,
      each(result.stocks, (_, stock) => withProjections(view, ({ stocks }) => stocks[stock].recruitment, { stock })),
      axes.recruitment,
      [],
      several ? "stock" : undefined,
    ),
    // It takes the whole width, so it comes after the figures that share a row.
    regions.length > 1 &&
      trend(
        "Fishing mortality",
        `The fleets of each region together. ${band}`,
        regions.flatMap((region) => withProjections(view, (each) => each.regions[region].fbar, { region })),
        axes.regionFbar,
        [],
        "region",
      ),
    !status?.spr &&
      trend(
        "Total biomass",
        `All ages on 1 January. ${band}`,
        withProjections(view, ({ totalBiomass }) => totalBiomass),
        axes.biomass,
      ),
    under(
      "Projections",
      projected &&
        trend(
          isMisreported ? "Reported catch" : "Catch",
          `The fitted catch, and what each scenario would take${isMisreported ? ", both as they are reported" : ""}.${paths}`,
          [
            ...pastRows,
            ...each(projections, (projection, scenario) => [
              { ...pastRows[pastRows.length - 1], scenario },
              ...projectedRows(projection, projection.catch, { scenario }, "catch"),
            ]),
          ],
          axes.catch,
          medians,
        ),
      Object.entries(projections).map(([scenario, projection]) => {
        const end = projection.status?.spr;
        const risk =
          end?.kobe &&
          `In ${end.year} the chance of being overfished is ${percent(chanceOverfished(end))}, and of overfishing ${percent(chanceOverfishing(end))}.`;
        const [heading, ...rows] = scenarioTable(projection);
        const notes = [
          "The path on which every future deviation is 0, with 95% intervals.",
          medianNote(projection),
          risk,
          projection.reason,
        ];
        return table(`Scenario ${scenario}`, heading, rows, notes.filter(Boolean).join(" "));
      }),
      table(
        "Catch options",
        columns,
        options,
        `The risks are those of taking just that catch: of a full F above F${name} in the first year, and of being below half of SSB${name} in the second.`,
      ),
    ),
  ];
}
