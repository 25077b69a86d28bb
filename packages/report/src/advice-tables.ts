// Status, projections and catch options as rows of text, for the terminal and the report alike. Each F says its kind,
// each catch whether it is true or reported, and with several regions a sum of their Fs never comes first.
import type {
  CatchOption,
  LogEstimate,
  PointResult,
  ProjectionResult,
  Result,
  Standing,
  Status,
  Value,
} from "@wham-ts/assessment";
import { kobe } from "@wham-ts/reference-points";
import { estimateText, formatted, percent, pick } from "./numbers.js";

export const chanceOverfished = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishedOnly + kobe.both;
export const chanceOverfishing = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishingOnly + kobe.both;
/** Such as `40%` or `MSY`. */
export const pointName = ({ referencePoints }: Pick<Result, "referencePoints">, kind: string): string =>
  kind === "spr" ? `${referencePoints?.percentSpr}%` : ({ msy: "MSY", f01: "0.1" }[kind] ?? "max");

/** A column's heading, and its cell in a row. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => string];

export const tableOf = <Row>(
  columns: readonly (Column<Row> | false | undefined)[],
  rows: readonly Row[],
): string[][] => {
  const shown = columns.filter((column) => !!column);
  return [shown.map(([heading]) => heading), ...rows.map((row) => shown.map(([, cell]) => cell(row)))];
};

/** Each Fbar that there is to show, with its label: the only one, or one for each region. */
export function fbarsOf<T>({
  fbar,
  regions = {},
}: {
  fbar?: T;
  regions?: Record<string, { fbar: T }>;
}): [string, T | undefined][] {
  const each = Object.entries(regions);
  return each.length > 1 ? each.map(([name, region]) => [`Fbar in ${name}`, region.fbar]) : [["Fbar", fbar]];
}

/** What a sum over all fleets is called. */
export const fullFName = ({ regions }: Pick<Result, "regions">): string =>
  Object.keys(regions).length > 1 ? "Full F, summed over regions" : "Full F";

/** One ratio of the last year, with the two numbers that make it and the chance of being beyond its threshold. */
export interface StatusRow {
  readonly quantity: string;
  readonly kind: "ssb" | "f";
  readonly value: Value;
  readonly reference: Value;
  readonly ratio: LogEstimate | undefined;
  readonly chance: number | undefined;
}

export function statusRows(result: Result, status: Status, point: PointResult<Value>): StatusRow[] {
  const row = (
    quantity: string,
    kind: StatusRow["kind"],
    standing: Standing,
    { value }: LogEstimate<Value[]>,
    reference: LogEstimate,
  ): StatusRow => ({
    quantity,
    kind,
    value: value.at(-1) ?? null,
    reference: reference.value,
    ratio: kind === "ssb" ? standing.ssbRatio : standing.fRatio,
    chance: (kind === "ssb" ? chanceOverfished : chanceOverfishing)(standing) ?? chanceAlone(kind, standing),
  });
  const [stocks, regions] = [Object.keys(result.stocks), Object.keys(result.regions)];
  const fbars = regions
    .filter((name) => status.regions[name].fRatio)
    .map((name) =>
      row(
        regions.length > 1 ? `Fbar in ${name}` : "Fbar",
        "f",
        status.regions[name],
        result.regions[name].fbar,
        point.regions[name].fbar,
      ),
    );
  const full = row(fullFName(result), "f", status, result.fullF, point.f);
  return [
    row("SSB", "ssb", status, result.ssb, point.ssb),
    ...(stocks.length > 1 ? stocks : []).map((name) =>
      row(`SSB of ${name}`, "ssb", status.stocks[name], result.stocks[name].ssb, point.stocks[name].ssb),
    ),
    ...(regions.length > 1 ? [...fbars, full] : [full, ...fbars]),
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
export function statusTable(result: Result, kind: "spr" | "msy"): string[][] {
  const [status, point] = [result.status?.[kind], result.referencePoints?.[kind]?.static];
  if (!status || !point) return [];
  return tableOf<StatusRow>(
    [
      ["", ({ quantity }) => quantity],
      [`In ${status.year}`, ({ value }) => formatted(value)],
      [`At F${pointName(result, kind)}`, ({ reference }) => formatted(reference)],
      ["Ratio", ({ ratio }) => estimateText(ratio)],
      [
        "Chance",
        (row) =>
          row.chance === undefined
            ? "–"
            : `${row.kind === "ssb" ? "overfished" : "overfishing"} ${percent(row.chance)}`,
      ],
    ],
    statusRows(result, status, point),
  );
}

/** With its heading. */
export function scenarioTable(projection: ProjectionResult): string[][] {
  const { years, ssb, trueCatch, median } = projection;
  const of = (heading: string, series: ProjectionResult["ssb"] | undefined): Column<number> | undefined =>
    series && [heading, (k) => estimateText(pick(series, k))];
  const fleets = Object.entries(projection.fleets);
  const caught = trueCatch ? "Reported catch" : "Catch";
  return tableOf<number>(
    [
      ["Year", (k) => String(years[0] + k)],
      of(caught, projection.catch),
      median && [`Median ${caught.toLowerCase()}`, (k) => formatted(median.catch[k])],
      trueCatch && ["True catch", (k) => formatted(trueCatch.value[k])],
      ...fleets.map(([name, { landings }]) => of(fleets.length > 1 ? `Landings of ${name}` : "Landings", landings)),
      of("SSB", ssb),
      median && ["Median SSB", (k) => formatted(median.ssb[k])],
      ...fbarsOf(projection).map(([heading, series]) => of(heading, series)),
    ],
    [...ssb.value.keys()].filter((k) => ssb.value[k] !== null),
  );
}

/** Why a projection has medians beside it, if it has. */
export const medianNote = ({ median }: ProjectionResult): string | undefined =>
  median &&
  `The medians of ${median.futures} simulated futures are more than a fifth from this path, so both are given.`;

/** The year, the reported catch, SSB and Fbar, without a heading. @deprecated `adviceSummary` has every column, with its kind. */
export function projectionTable({ years, catch: caught, ssb, fbar }: ProjectionResult): string[][] {
  return ssb.value.flatMap((value, k) =>
    value === null
      ? []
      : [[String(years[0] + k), ...[caught, ssb, fbar].map((series) => estimateText(pick(series, k)))]],
  );
}

/** With its heading. An option without an answer has just its name and the reason. */
export function catchOptionTable(result: Pick<Result, "referencePoints">, options: readonly CatchOption[]): string[][] {
  const named = ({ option }: CatchOption): string => {
    const [kind, value] = option.split(" ");
    return kind === "f"
      ? `full F = ${value}`
      : kind === "catch" || kind === "fbar"
        ? `${kind === "fbar" ? "Fbar" : kind} = ${value}`
        : `${value} × F${pointName(result, kind)}`;
  };
  const [{ year }] = options;
  const has = (key: keyof CatchOption): boolean => options.some((option) => option[key] !== undefined);
  const fbars = fbarsOf(options.find(({ fbar }) => fbar) ?? {}).map(
    ([heading], r): Column<CatchOption> => [heading, (option) => formatted(fbarsOf(option)[r]?.[1]?.value)],
  );
  const [heading, ...rows] = tableOf<CatchOption>(
    [
      ["Option", named],
      [`${has("trueCatch") ? "Reported catch" : "Catch"} ${year}`, (option) => estimateText(option.catch)],
      has("trueCatch") && ["True catch", ({ trueCatch }) => formatted(trueCatch?.value)],
      has("landings") && ["Landings", ({ landings }) => formatted(landings?.value)],
      ...(has("regions") ? fbars : [["Full F", ({ fullF }) => formatted(fullF?.value)] as Column<CatchOption>]),
      !has("regions") && options.some(({ option }) => option.startsWith("fbar")) && fbars[0],
      [`SSB ${year + 1}`, ({ ssb }) => estimateText(ssb)],
      has("medianSsb") && [
        "Median SSB",
        ({ medianSsb }) => (medianSsb === undefined ? "within a fifth" : formatted(medianSsb)),
      ],
      ["Overfishing", ({ spr }) => percent(spr?.overfishing)],
      ["Overfished", ({ spr }) => percent(spr?.overfished)],
    ],
    options,
  );
  return [heading, ...rows.map((row, k) => (options[k].reason ? [row[0], options[k].reason] : row))];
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
