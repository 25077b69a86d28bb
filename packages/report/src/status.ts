// The status of a stock, in numbers and in words.
import type { LogEstimate, Result, Standing, Value } from "@wham-ts/assessment";
import { chanceOf, yardsticksOf } from "@wham-ts/reference-points";
import { fullFName, tableOf } from "./advice-tables.js";
import { type Benchmark, chanceOverfished, chanceOverfishing, chanceText, givenPoints } from "./benchmarks.js";
import { estimateText, formatted } from "./numbers.js";
import { inUnits, type Units, withUnit } from "./units.js";

/** The warning that marks all the advice of a fit that did not converge. Nothing for one that did. */
export const stampOf = ({ converged }: { readonly converged?: boolean }): string | undefined =>
  converged === false ? "NOT CONVERGED: not for advice" : undefined;

/** One ratio of the last year, with the two numbers that make it and the chance of being beyond its threshold. */
interface StatusRow {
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

/** Given points are for the total SSB and the summed Fbar. */
function givenRows({ givenStatus: status, ssb, fbar, regions }: Result): StatusRow[] {
  const row = (
    quantity: string,
    kind: StatusRow["kind"],
    { value }: Result["ssb"],
    ratio?: LogEstimate,
    chance?: Value,
  ): StatusRow[] => {
    const last = value.at(-1) ?? null;
    return ratio
      ? [{ quantity, kind, decides: true, value: last, reference: null, ratio, chance: chance ?? undefined }]
      : [];
  };
  return [
    ...row("SSB", "ssb", ssb, status?.ssbRatio, status?.overfished),
    ...row(
      Object.keys(regions).length > 1 ? "Fbar, summed over regions," : "Fbar",
      "f",
      fbar,
      status?.fRatio,
      status?.overfishing,
    ),
  ];
}

function statusRows(result: Result, benchmark: Benchmark): StatusRow[] {
  if (benchmark.kind === "given") return givenRows(result);
  const [status, point] = [result.status?.[benchmark.kind], result.referencePoints?.[benchmark.kind]?.static];
  if (!status || !point) return [];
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
    chance: (kind === "ssb" ? chanceOverfished : chanceOverfishing)(standing) ?? chanceAlone(kind, standing, benchmark),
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

/** The chance from one ratio by itself, for when the other does not exist, as in a region where no stock spawns. */
function chanceAlone(
  kind: StatusRow["kind"],
  { ssbRatio, fRatio }: Standing,
  benchmark: Benchmark,
): number | undefined {
  const { value, logSe } = (kind === "ssb" ? ssbRatio : fRatio) ?? {};
  if (typeof value !== "number" || typeof logSe !== "number") return undefined;
  return chanceOf(kind === "ssb" ? "below" : "above", benchmark[kind]?.threshold?.ratio ?? 1, value, logSe);
}

/** An agreed number keeps all its digits, up to six. */
const asGiven = (x: number): string =>
  formatted(
    x,
    x
      .toExponential(5)
      .replace(/\.|e.*/g, "")
      .replace(/0+$/, "").length,
  );

/** A row for each point, with the chance of being on its wrong side. */
function givenTable(result: Result, { biomass }: Units): string[][] {
  const { referencePoints, givenStatus, years } = result;
  return tableOf(
    [
      ["", ({ text, of }) => withUnit(text, of === "ssb" ? biomass : undefined)],
      ["Given", ({ at }) => asGiven(at)],
      [`In ${years[1]}`, ({ of }) => formatted(result[of].value.at(-1))],
      [
        "Ratio",
        ({ of, at }) =>
          estimateText({ value: Number(result[of].value.at(-1)) / at, logSe: result[of].logSe.at(-1) ?? null }),
      ],
      [
        "Chance",
        ({ of, key }) => `${of === "ssb" ? "below" : "above"} it ${chanceText(givenStatus?.chances?.[key]?.at(-1))}`,
      ],
    ],
    givenPoints(referencePoints?.given),
  );
}

/** The last year against one benchmark, as rows of text under a row of headings. */
export function statusTable(result: Result, benchmark: Benchmark, units: Units = {}): string[][] {
  if (benchmark.kind === "given") return givenTable(result, units);
  return tableOf<StatusRow>(
    [
      ["", ({ quantity, kind }) => withUnit(quantity, kind === "ssb" ? units.biomass : undefined)],
      [`In ${result.years[1]}`, ({ value }) => formatted(value)],
      [`At ${benchmark.name}`, ({ reference }) => formatted(reference)],
      ["Ratio", ({ ratio }) => estimateText(ratio)],
      ["Chance", (row) => (row.chance === undefined ? "–" : `${faultOf(row)} ${chanceText(row.chance)}`)],
    ],
    statusRows(result, benchmark),
  );
}

const faultOf = ({ kind }: StatusRow): string => (kind === "ssb" ? "overfished" : "overfishing");
const listed = (names: readonly unknown[]): string => names.join(", ").replace(/, (?=[^,]*$)/, " and ");

export interface Judgement {
  /** Such as "the stock was not overfished, and overfishing was occurring". It is empty if no threshold is given. */
  readonly words: string;
  /** Whether any estimate is beyond its threshold. */
  readonly isBeyond: boolean;
  /** The greatest chance, among the ratios that decide, of being beyond a threshold. */
  readonly chance: number;
  /** A sentence for each ratio that it rests on. */
  readonly grounds: readonly string[];
}

/** The status of the last year against one benchmark, in words. */
export function judgementOf(result: Result, benchmark: Benchmark, { biomass }: Units = {}): Judgement {
  const rows = statusRows(result, benchmark).filter(
    ({ decides, ratio, kind }) => decides && typeof ratio?.value === "number" && benchmark[kind]?.threshold,
  );
  const ofThreshold = ({ kind, ratio }: StatusRow): number =>
    Number(ratio?.value) / Number(benchmark[kind]?.threshold?.ratio);
  const isBeyond = (row: StatusRow): boolean => (row.kind === "ssb" ? ofThreshold(row) < 1 : ofThreshold(row) > 1);
  const clause = (kind: StatusRow["kind"]): string => {
    const own = rows.filter((row) => row.kind === kind);
    const parts = own.filter(isBeyond).map(({ part }) => part);
    const not = parts.length > 0 ? "" : "not ";
    if (!benchmark[kind]?.threshold) return "";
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
    const { overfished, overfishing } = yardsticksOf(
      result.referencePoints?.given ?? {},
      result.referencePoints?.overfishedBelow,
    );
    const against =
      benchmark.kind === "given"
        ? `${ofThreshold(row) < 1 ? "below" : "above"} ${benchmark[kind]?.threshold?.name}, which is ${asGiven(Number(kind === "ssb" ? overfished : overfishing))}${unit}`
        : `which is ${formatted(ratio?.value)} times its reference point at ${benchmark.name} (${formatted(reference)}${unit})`;
    return `${quantity} was ${formatted(value)}${unit}, ${against}.${risk}`;
  };
  return {
    words: [clause("ssb"), clause("f")].filter(Boolean).join(", and "),
    isBeyond: rows.some(isBeyond),
    chance: Math.max(0, ...rows.map(({ chance = 0 }) => chance)),
    grounds: rows.map(ground),
  };
}
