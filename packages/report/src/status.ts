// The status of a stock, what it is judged against, and the words for both. The terminal, the advice sheet, the status
// figures and the tables all take them from here.
import type { LogEstimate, PointResult, Result, Standing, Status, Value } from "@wham-ts/assessment";
import { kobe } from "@wham-ts/reference-points";
import { fullFName, pointName, tableOf } from "./advice-tables.js";
import { estimateText, formatted, percent } from "./numbers.js";
import { inUnits, type Units, withUnit } from "./units.js";

/** What goes with all the advice of a fit that did not converge. */
export const stampOf = ({ converged }: { readonly converged?: boolean }): string | undefined =>
  converged === false ? "NOT CONVERGED: not for advice" : undefined;

/** A line of reference on a figure. */
export interface Level {
  readonly at: number;
  readonly text: string;
  readonly region?: string;
}

/** One set of reference values, and the last year against them. */
export interface Benchmark {
  readonly kind: "spr" | "msy";
  /** Such as `F40%` and `SSB40%`. */
  readonly fName: string;
  readonly ssbName: string;
  /** The share of that SSB below which a stock is overfished, and that SSB in words. */
  readonly overfishedBelow: number;
  readonly thresholdName: string;
  readonly point: PointResult<Value>;
  readonly status: Status;
  /** For the figures of SSB and of Fbar. */
  readonly levels: { readonly ssb: readonly Level[]; readonly fbar: readonly Level[] };
}

/** Those that have an answer. The advice sheet leads with the first. */
export function benchmarksOf(result: Pick<Result, "referencePoints" | "status">): Benchmark[] {
  return (["spr", "msy"] as const).flatMap((kind) => {
    const [status, point] = [result.status?.[kind], result.referencePoints?.[kind]?.static];
    if (!status || !point) return [];
    const [fName, ssbName] = ["F", "SSB"].map((quantity) => quantity + pointName(result, kind));
    const [overfishedBelow, thresholdName] = [0.5, `½ ${ssbName}`];
    const ssb = point.ssb.value;
    const levels = {
      ssb: ssb
        ? [
            { at: ssb, text: ssbName },
            { at: overfishedBelow * ssb, text: thresholdName },
          ]
        : [],
      fbar: Object.entries(point.regions).flatMap(([region, { fbar }]) =>
        fbar.value ? [{ at: fbar.value, text: `Fbar at ${fName}`, region }] : [],
      ),
    };
    return [{ kind, fName, ssbName, overfishedBelow, thresholdName, point, status, levels }];
  });
}

/** The chance that the stock is overfished, whatever its F. There is none without standard errors. */
export const chanceOverfished = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishedOnly + kobe.both;
/** The chance of overfishing, whatever the SSB. There is none without standard errors. */
export const chanceOverfishing = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishingOnly + kobe.both;

/** One ratio of the last year, with the two numbers that make it and the chance of being beyond its threshold. */
export interface StatusRow {
  readonly quantity: string;
  readonly kind: "ssb" | "f";
  /** The stock or the region that it is of, where there are several. */
  readonly part?: string;
  /** Whether the status in words rests on it. */
  readonly decides: boolean;
  readonly value: Value;
  readonly reference: Value;
  readonly ratio: LogEstimate | undefined;
  readonly chance: number | undefined;
}

export function statusRows(result: Result, { status, point }: Benchmark): StatusRow[] {
  const row = (
    quantity: string,
    kind: StatusRow["kind"],
    standing: Standing,
    { value }: LogEstimate<Value[]>,
    reference: LogEstimate,
  ): StatusRow => ({
    quantity,
    kind,
    decides: false,
    value: value.at(-1) ?? null,
    reference: reference.value,
    ratio: kind === "ssb" ? standing.ssbRatio : standing.fRatio,
    chance: (kind === "ssb" ? chanceOverfished : chanceOverfishing)(standing) ?? chanceAlone(kind, standing),
  });
  const [stocks, regions] = [Object.keys(result.stocks), Object.keys(result.regions)];
  const isRegional = regions.length > 1;
  const fbars = regions
    .filter((name) => status.regions[name].fRatio)
    .map((name) => ({
      ...row(
        isRegional ? `Fbar in ${name}` : "Fbar",
        "f",
        status.regions[name],
        result.regions[name].fbar,
        point.regions[name].fbar,
      ),
      part: isRegional ? name : undefined,
      decides: isRegional,
    }));
  const full = { ...row(fullFName(result), "f", status, result.fullF, point.f), decides: !isRegional };
  return [
    { ...row("SSB", "ssb", status, result.ssb, point.ssb), decides: stocks.length === 1 },
    ...(stocks.length > 1 ? stocks : []).map((name) => ({
      ...row(`SSB of ${name}`, "ssb", status.stocks[name], result.stocks[name].ssb, point.stocks[name].ssb),
      part: name,
      decides: true,
    })),
    ...regions.flatMap((name) => {
      const [{ ssb }, ratio] = [point.regions[name], status.regions[name].ssbRatio?.value];
      if (!ssb?.value || typeof ratio !== "number") return [];
      return [row(`SSB in ${name}`, "ssb", status.regions[name], { value: [ratio * ssb.value], logSe: [null] }, ssb)];
    }),
    ...(isRegional ? [...fbars, full] : [full, ...fbars]),
  ];
}

/** Where only one of the two ratios exists, as in a region where no stock spawns. */
function chanceAlone(kind: StatusRow["kind"], { ssbRatio, fRatio }: Standing): number | undefined {
  const { value, logSe } = (kind === "ssb" ? ssbRatio : fRatio) ?? {};
  if (typeof value !== "number" || typeof logSe !== "number") return undefined;
  const chances = { kobe: kobe({ ssb: value, ssbLogSe: logSe, f: value, fLogSe: logSe, correlation: 0 }) };
  return (kind === "ssb" ? chanceOverfished : chanceOverfishing)(chances);
}

/** With its heading. */
export function statusTable(result: Result, benchmark: Benchmark, { biomass }: Units = {}): string[][] {
  return tableOf<StatusRow>(
    [
      ["", ({ quantity, kind }) => withUnit(quantity, kind === "ssb" ? biomass : undefined)],
      [`In ${benchmark.status.year}`, ({ value }) => formatted(value)],
      [`At ${benchmark.fName}`, ({ reference }) => formatted(reference)],
      ["Ratio", ({ ratio }) => estimateText(ratio)],
      ["Chance", (row) => (row.chance === undefined ? "–" : `${faultOf(row)} ${chanceText(row.chance)}`)],
    ],
    statusRows(result, benchmark),
  );
}

/** No estimate is certain, even if its chance rounds to 1. */
const chanceText = (chance: number): string => percent(Math.min(chance, 0.999));
const faultOf = ({ kind }: StatusRow): string => (kind === "ssb" ? "overfished" : "overfishing");
const listed = (names: readonly unknown[]): string => names.join(", ").replace(/, (?=[^,]*$)/, " and ");

export const definitionOf = ({ thresholdName, fName }: Benchmark): string =>
  `Overfished is an SSB below ${thresholdName}, and overfishing is fishing above ${fName}.`;

export interface Judgement {
  /** Such as "the stock was not overfished, and overfishing was occurring". */
  readonly words: string;
  /** Whether any estimate is beyond its threshold. */
  readonly isBeyond: boolean;
  /** The greatest chance of that. */
  readonly chance: number;
  /** A sentence for each ratio that it rests on. */
  readonly grounds: readonly string[];
}

export function judgementOf(result: Result, benchmark: Benchmark, { biomass }: Units = {}): Judgement {
  const rows = statusRows(result, benchmark).filter(
    ({ decides, ratio }) => decides && typeof ratio?.value === "number",
  );
  const isBeyond = ({ kind, ratio }: StatusRow): boolean =>
    kind === "ssb" ? Number(ratio?.value) < benchmark.overfishedBelow : Number(ratio?.value) > 1;
  const clause = (kind: StatusRow["kind"]): string => {
    const own = rows.filter((row) => row.kind === kind);
    const parts = own.filter(isBeyond).map(({ part }) => part);
    const not = parts.length > 0 ? "" : "not ";
    if (own.length === 0) return `${kind === "ssb" ? "SSB" : "F"} could not be judged`;
    if (own[0].part === undefined)
      return kind === "ssb" ? `the stock was ${not}overfished` : `overfishing was ${not}occurring`;
    if (kind === "f")
      return `overfishing was ${not}occurring in ${parts.length === 0 ? "any region" : `the region${parts.length > 1 ? "s" : ""} ${listed(parts)}`}`;
    if (parts.length === 0) return "no stock was overfished";
    return parts.length > 1 ? `the stocks ${listed(parts)} were overfished` : `the stock ${parts[0]} was overfished`;
  };
  const ground = (row: StatusRow): string => {
    const { quantity, kind, value, reference, ratio, chance } = row;
    const unit = kind === "ssb" ? inUnits(biomass) : "";
    const risk =
      chance === undefined
        ? ""
        : ` The chance of ${kind === "ssb" ? "being " : ""}${faultOf(row)} is ${chanceText(chance)}.`;
    return `${quantity} was ${formatted(value)}${unit}, or ${formatted(ratio?.value)} times the ${formatted(reference)}${unit} at ${benchmark.fName}.${risk}`;
  };
  return {
    words: `${clause("ssb")}, and ${clause("f")}`,
    isBeyond: rows.some(isBeyond),
    chance: Math.max(0, ...rows.map(({ chance = 0 }) => chance)),
    grounds: rows.map(ground),
  };
}
