// Trajectories, reference points, status, projections and catch options as tidy rows.
import type {
  CatchOption,
  LogEstimate,
  PointResult,
  ProjectionResult,
  Series,
  Standing,
  TrajectoryResult,
  Value,
} from "@wham-ts/assessment";
import type { Row } from "@wham-ts/plots/specs";
import { type Wording, wordingOf } from "./advice-tables.js";
import { givenPoints } from "./benchmarks.js";
import type { FitRecord } from "./fit-record.js";
import { riskRows, valueProfileRows } from "./later-advice-rows.js";
import { intervalOf } from "./numbers.js";
import { adjustedRows } from "./rho-adjusted.js";
import { each, estimateRows, seriesRows } from "./rows.js";

export function trajectoryRows(trajectory: TrajectoryResult, at: Row = {}): Row[] {
  const of = (series: LogEstimate<Series> | undefined, quantity: string, level = "total", name = "all"): Row[] =>
    estimateRows(series, trajectory.years[0], { ...at, quantity, level, name });
  return [
    ...(["ssb", "totalBiomass", "fbar", "fullF"] as const).flatMap((quantity) => of(trajectory[quantity], quantity)),
    ...each(trajectory.stocks, (stock, name) =>
      (["ssb", "totalBiomass", "recruitment", "expectedRecruitment"] as const).flatMap((quantity) =>
        of(stock[quantity], quantity, "stock", name),
      ),
    ),
    ...each(trajectory.stocks, ({ sexes, femaleShare, recruitmentShares, ssbByRegion }, name) => [
      ...of(sexes?.male.matureBiomass, "matureMales", "stock", name),
      ...seriesRows(femaleShare, trajectory.years[0], { ...at, quantity: "femaleShare", level: "stock", name }),
      ...each({ recruitmentShare: recruitmentShares, ssbInRegion: ssbByRegion }, (byRegion, quantity) =>
        each(byRegion, (series, region) => of(series, quantity, "stock", name).map((row) => ({ ...row, region }))),
      ),
    ]),
    ...each(trajectory.regions, ({ fbar }, name) => of(fbar, "fbar", "region", name)),
  ];
}

function pointRows<T extends Value | Series>(
  point: PointResult<T> | undefined,
  rows: (estimate: LogEstimate<T>, at: Row) => Row[],
): Row[] {
  if (!point) return [];
  const { stocks, fleets, regions, ...totals } = point;
  const within = (level: string, parts: Record<string, Record<string, LogEstimate<T> | undefined>>): Row[] =>
    each(parts, (part, name) =>
      each<LogEstimate<T> | undefined>(part, (estimate, quantity) =>
        estimate ? rows(estimate, { quantity, level, name }) : [],
      ),
    );
  return [
    ...within("total", { all: totals }),
    ...within("stock", stocks),
    ...within("fleet", fleets),
    ...within("region", regions),
  ];
}

function standingRow({ ssbRatio, fRatio, correlation, kobe }: Standing, at: Row): Row {
  return {
    ...at,
    ssbRatio: ssbRatio?.value,
    ssbLogSe: ssbRatio?.logSe,
    fRatio: fRatio?.value,
    fLogSe: fRatio?.logSe,
    correlation,
    ...kobe,
    kindOfF: at.level === "total" ? "fullF" : "fbar",
  };
}

/** One number; or with several stocks, each by its name. */
function rhoCell(mohnsRho: Wording["mohnsRho"]): Row[string] {
  const all = Object.entries(mohnsRho ?? {});
  return all.length > 1 ? all.map(([stock, rho]) => `${stock}: ${rho}`).join("; ") : all[0]?.[1];
}

/** The columns `overfishing` and `overfished`, which have no prefix, are against the SPR points. */
function optionRow(
  { option, year, catch: caught, ssb, spr, msy, given, ...rest }: CatchOption,
  mohnsRho: Row[string],
): Row {
  return {
    option,
    year,
    catch: caught?.value,
    catchLogSe: caught?.logSe,
    fullF: rest.fullF?.value,
    fbar: rest.fbar?.value,
    ssbAfter: ssb?.value,
    ssbLogSe: ssb?.logSe,
    overfishing: spr?.overfishing,
    overfished: spr?.overfished,
    reason: rest.reason,
    trueCatch: rest.trueCatch?.value,
    medianSsbAfter: rest.medianSsb,
    landings: rest.landings?.value,
    discards: rest.discards?.value,
    deadCatch: rest.deadCatch?.value,
    simulatedOverfishing: spr?.simulatedOverfishing,
    msySimulatedOverfishing: msy?.simulatedOverfishing,
    givenOverfishing: given?.overfishing,
    givenOverfished: given?.overfished,
    givenSimulatedOverfishing: given?.simulatedOverfishing,
    ...Object.fromEntries(
      Object.entries(given?.chances ?? {}).map(([point, chance]) => [`${point}ChanceBeyond`, chance]),
    ),
    ssbAtStart: rest.ssbAtStart,
    mohnsRho,
  };
}

export function adviceTables(record: FitRecord): Record<string, Row[]> {
  const { model, result } = record;
  const { referencePoints, givenStatus, interim, status, projections, catchOptions = [], years } = result;
  const { spr, msy, f01, fMax } = referencePoints ?? {};
  return {
    "reference-points": each({ spr, msy, f01, fMax }, (point, kind) => [
      ...pointRows(point?.static, (estimate, at) => [
        { kind, conditions: "prevailing", ...at, year: null, ...estimate, ...intervalOf(estimate) },
      ]),
      ...pointRows(point?.annual, (series, at) =>
        estimateRows(series, years[0], { kind, conditions: "annual", ...at }),
      ),
    ]),
    "given-points": givenPoints(referencePoints?.given).flatMap(({ key: point, at: value }) =>
      [[undefined, result] as const, ...Object.entries(projections ?? {})].flatMap(
        ([scenario, { givenStatus: own, years: span }]) =>
          seriesRows(own?.chances?.[point], span[0], { point, value, scenario }, "chanceBeyond"),
      ),
    ),
    interim: (["catch", "fbar", "ssb", "recruitment"] as const).flatMap((quantity) =>
      estimateRows(interim?.[quantity], interim?.years[0] ?? 0, { quantity }),
    ),
    "rho-adjusted": adjustedRows(result).map(({ label: _, isOutside, ...row }) => ({
      year: years[1],
      ...row,
      isOutside: isOutside === null ? null : String(isOutside),
    })),
    risks: riskRows(record),
    "value-profiles": valueProfileRows(record),
    status: [
      ...each(status, (whole, kind) =>
        each({ total: { all: whole }, stock: whole.stocks, region: whole.regions }, (parts, level) =>
          each<Standing>(parts, (part, name) => [standingRow(part, { kind, year: whole.year, level, name })]),
        ),
      ),
      ...(givenStatus
        ? [
            {
              ...standingRow(givenStatus, { kind: "given", year: givenStatus.year, level: "total", name: "all" }),
              kindOfF: "fbar",
              overfished: givenStatus.overfished,
              overfishing: givenStatus.overfishing,
            },
          ]
        : []),
    ],
    projections: each(projections, (projection, scenario) => {
      const [first] = projection.years;
      const catches = (
        {
          catch: reported,
          trueCatch,
          landings,
          discards,
          deadCatch,
        }: Omit<ProjectionResult["fleets"][string], "fishingMortalityAtAge">,
        at: Row,
      ): Row[] =>
        each({ catch: reported, trueCatch, landings, discards, deadCatch }, (series, quantity) =>
          estimateRows(series, first, { scenario, quantity, ...at }),
        );
      const medians: Partial<Record<string, Series | number>> = { ...projection.median };
      const withMedian = (row: Row): Row => {
        const series = row.level === "total" ? medians[String(row.quantity)] : undefined;
        return Array.isArray(series) ? { ...row, simulatedMedian: series[Number(row.year) - first] } : row;
      };
      return [
        ...trajectoryRows(projection, { scenario }),
        ...catches(projection, { level: "total", name: "all" }),
        ...each(projection.fleets, (fleet, name) => catches(fleet, { level: "fleet", name })),
        ...seriesRows(projection.ssbAtStart, first, { scenario, quantity: "ssbAtStart", level: "total", name: "all" }),
      ].map((row) => ({ ...withMedian(row), mohnsRho: rhoCell(projection.mohnsRho) }));
    }),
    "catch-options": catchOptions.map((option) => optionRow(option, rhoCell(wordingOf(model).mohnsRho))),
  };
}
