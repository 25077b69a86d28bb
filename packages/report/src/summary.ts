import type { CatchOption, ProjectionResult, Result, Standing, Status } from "@wham-ts/assessment";
import type { Model } from "@wham-ts/model";
import type { FitRecord } from "./fit-record.js";
import { estimateText, formatted, percent, pick } from "./numbers.js";

export { estimateText, formatted, percent, pick } from "./numbers.js";

export const chanceOverfished = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishedOnly + kobe.both;
export const chanceOverfishing = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishingOnly + kobe.both;
/** Such as `40%` or `MSY`. */
export const pointName = ({ referencePoints }: Pick<Result, "referencePoints">, kind: string): string =>
  kind === "spr" ? `${referencePoints?.percentSpr}%` : ({ msy: "MSY", f01: "0.1" }[kind] ?? "max");

/** Rows of text in columns that line up. */
export function aligned(rows: readonly (readonly string[])[], indent = "  "): string[] {
  const widths = rows[0]?.map((_, c) => Math.max(...rows.map((row) => row[c]?.length ?? 0))) ?? [];
  return rows.map((row) => (indent + row.map((cell, c) => cell.padEnd(widths[c])).join("  ")).trimEnd());
}

export function verdictOf({ converged, maxGradient }: Pick<Result, "converged" | "maxGradient">): string {
  return `${converged ? "Converged" : "NOT CONVERGED"} (greatest gradient ${maxGradient?.toExponential(1)})`;
}

function statusLines(result: Result, kind: string, status: Status): string[] {
  const name = pointName(result, kind);
  const line = (label: string, standing: Standing): string[] => [
    label,
    standing.ssbRatio ? `SSB/SSB${name} ${estimateText(standing.ssbRatio)}` : "",
    standing.fRatio ? `F/F${name} ${estimateText(standing.fRatio)}` : "",
    standing.kobe
      ? `overfished ${percent(chanceOverfished(standing))}, overfishing ${percent(chanceOverfishing(standing))}`
      : "",
  ];
  const several = (parts: Status["stocks"], what: string): string[][] =>
    Object.keys(parts).length > 1
      ? Object.entries(parts).map(([part, standing]) => line(`${what} ${part}`, standing))
      : [];
  const isOnePerRegion = Object.keys(status.regions).join() === Object.keys(status.stocks).join();
  return aligned(
    [
      line("all", status),
      ...several(status.stocks, "stock"),
      ...(isOnePerRegion ? [] : several(status.regions, "region")),
    ].map((row, _, all) => (all.length === 1 ? row.slice(1) : row)),
  );
}

export function projectionTable({ years, catch: caught, ssb, fbar }: ProjectionResult): string[][] {
  return ssb.value.flatMap((value, k) =>
    value === null
      ? []
      : [[String(years[0] + k), ...[caught, ssb, fbar].map((series) => estimateText(pick(series, k)))]],
  );
}

export function catchOptionTable(result: Pick<Result, "referencePoints">, options: readonly CatchOption[]): string[][] {
  const named = (option: string): string => {
    const [kind, value] = option.split(" ");
    return kind === "f"
      ? `F = ${value}`
      : kind === "catch"
        ? `catch = ${value}`
        : `${value} × F${pointName(result, kind)}`;
  };
  const rows = options.map((each) => [
    named(each.option),
    ...(each.reason
      ? [each.reason]
      : [
          estimateText(each.catch),
          formatted(each.fullF?.value),
          estimateText(each.ssb),
          percent(each.spr?.overfishing),
          percent(each.spr?.overfished),
        ]),
  ]);
  return [
    ["Option", `Catch ${options[0].year}`, "Full F", `SSB ${options[0].year + 1}`, "Overfishing", "Overfished"],
    ...rows,
  ];
}

/** Why parts of the advice have no answer. */
export function reasonsIn(
  { referencePoints, projections = {} }: Pick<Result, "referencePoints" | "projections">,
  kinds: readonly ("spr" | "msy" | "f01" | "fMax")[] = ["spr", "msy"],
): string[] {
  return [
    ...kinds.flatMap(
      (kind) =>
        referencePoints?.[kind]?.reasons?.map((reason) => `F${pointName({ referencePoints }, kind)}: ${reason}`) ?? [],
    ),
    ...Object.entries(projections).flatMap(([name, { reason }]) => (reason ? [`Projection ${name}: ${reason}`] : [])),
  ];
}

export function adviceSummary(result: Pick<Result, "referencePoints" | "projections" | "catchOptions">): string[] {
  const { projections = {}, catchOptions } = result;
  const most = 6;
  return [
    ...Object.entries(projections).flatMap(([name, projection]) => {
      const rows = projectionTable(projection);
      return [
        "",
        `Projection ${name}`,
        ...aligned([
          ["Year", "Catch", "SSB", "Fbar"],
          ...(rows.length > most ? [...rows.slice(0, most - 1), ...rows.slice(-1)] : rows),
        ]),
      ];
    }),
    ...(catchOptions
      ? [
          "",
          `Catch options, with the risks against F${pointName(result, "spr")} and half of its SSB`,
          ...aligned(
            catchOptionTable(result, catchOptions).map((row) =>
              row.length === 2 ? [`${row[0]}`, "none: see below"] : row,
            ),
          ),
          ...catchOptions.flatMap(({ reason }) => (reason ? [`  ${reason}`] : [])),
        ]
      : []),
    ...reasonsIn(result).flatMap((reason) => ["", `No answer. ${reason}`]),
  ];
}

export const inUnits = (unit: string | undefined): string => (unit ? ` ${unit}` : "");

function lastYear({ units }: Model, result: Result): string[] {
  const stocks = Object.entries(result.stocks);
  const several = stocks.length > 1;
  return aligned([
    ["SSB", estimateText(pick(result.ssb, -1)) + inUnits(units.biomass)],
    ...(several
      ? stocks.map(([name, { ssb }]) => [`SSB of ${name}`, estimateText(pick(ssb, -1)) + inUnits(units.biomass)])
      : []),
    ["Total biomass", estimateText(pick(result.totalBiomass, -1)) + inUnits(units.biomass)],
    ["Fbar", estimateText(pick(result.fbar, -1))],
    ...stocks.map(([name, { recruitment }]) => [
      several ? `Recruitment of ${name}` : "Recruitment",
      estimateText(pick(recruitment, -1)) + inUnits(units.numbers),
    ]),
  ]);
}

export function retrospectiveSummary({ retrospective }: FitRecord["result"]): string[] {
  if (!retrospective) return [];
  const { mohnsRho, peels, unconverged } = retrospective;
  const rho = (value: number | null): string => value?.toFixed(3) ?? "–";
  const stocks = Object.entries(mohnsRho.stocks).map(([name, each]) => [
    name,
    `SSB ${rho(each.ssb)}`,
    `recruitment ${rho(each.recruitment)}`,
  ]);
  const regions = Object.entries(mohnsRho.regions).map(([name, each]) => [name, `Fbar ${rho(each.fbar)}`, ""]);
  const failed = peels.flatMap((peel) =>
    "failure" in peel
      ? [`  The peel to ${peel.lastYear} failed: ${peel.failure}`]
      : unconverged.includes(peel.lastYear)
        ? [`  The peel to ${peel.lastYear} did not converge.`]
        : [],
  );
  return ["", `Mohn's ρ over ${peels.length} peels`, ...aligned([...stocks, ...regions]), ...failed];
}

/** A fit in a few lines: whether to trust it, the last year, the status and the projections. */
export function summary({ model, result }: FitRecord): string {
  const { explanations = [], remedies, status = {}, referencePoints } = result;
  return [
    `${result.name}, ${result.years.join("–")}`,
    verdictOf(result),
    `nll ${result.nll.toFixed(4)}, AIC ${result.aic.toFixed(2)}, with ${result.fixedEffects} fixed and ${result.randomEffects} random effects`,
    ...explanations.flatMap(({ message, advice }) => ["", message, `  ${advice}`]),
    ...(remedies ? ["", `Along the way the fit helped itself: ${[...new Set(remedies)].join("; ")}.`] : []),
    "",
    `In ${result.years[1]}, with 95% intervals`,
    ...lastYear(model, result),
    ...Object.entries(status).flatMap(([kind, each]) => {
      const point = referencePoints?.[kind as "spr" | "msy"]?.static;
      const name = pointName(result, kind);
      return [
        "",
        `Status against F${name} = ${formatted(point?.f.value)} and SSB${name} = ${formatted(point?.ssb.value)}`,
        ...statusLines(result, kind, each),
      ];
    }),
    ...adviceSummary(result),
    ...retrospectiveSummary(result),
  ].join("\n");
}
