// Projections and catch options as rows of text, for the terminal and the report alike. Each F says its kind,
// each catch whether it is true or reported, and with several regions a sum of their Fs never comes first.

import type { CatchOption, ProjectionResult, Result } from "@wham-ts/assessment";
import type { Model } from "@wham-ts/model";
import { estimateText, formatted, percent, pick } from "./numbers.js";
import { BASES, catchWord } from "./terms.js";
import { namedUnits, type Units, withUnit } from "./units.js";

/** Such as `40%` or `MSY`. */
export const pointName = ({ referencePoints }: Pick<Result, "referencePoints">, kind: string): string =>
  kind === "spr" ? `${referencePoints?.percentSpr}%` : ({ msy: "MSY", f01: "0.1" }[kind] ?? "max");

/** What tables of advice need to know of their model: its units, and what the catches that were given as options are. */
export type Wording = Units & { readonly basis?: keyof typeof BASES };
/** The units of a model, and the basis of its catch options, for the headings of advice tables. */
export const wordingOf = (model: Model): Wording => ({
  ...namedUnits(model),
  basis: model.advice.catchOptions[0]?.basis,
});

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

/** With its heading. */
export function scenarioTable(projection: ProjectionResult, { biomass }: Units = {}): string[][] {
  const { years, ssb, trueCatch, median, discards, deadCatch } = projection;
  const of = (heading: string, series: ProjectionResult["ssb"] | undefined): Column<number> | undefined =>
    series && [heading, (k) => estimateText(pick(series, k))];
  const weighed = (heading: string): string => withUnit(heading, biomass);
  const fleets = Object.entries(projection.fleets);
  const caught = catchWord(discards !== undefined, trueCatch !== undefined);
  return tableOf<number>(
    [
      ["Year", (k) => String(years[0] + k)],
      of(weighed(caught), projection.catch),
      median && [weighed(`Median ${caught.toLowerCase()}`), (k) => formatted(median.catch[k])],
      trueCatch && [weighed(discards ? "True landings" : "True catch"), (k) => formatted(trueCatch.value[k])],
      discards && [weighed("Discards"), (k) => formatted(discards.value[k])],
      deadCatch && [weighed("Dead catch"), (k) => formatted(deadCatch.value[k])],
      ...fleets.map(([name, { landings }]) =>
        of(weighed(fleets.length > 1 ? `Landings of ${name}` : "Landings"), landings),
      ),
      of(weighed("SSB"), ssb),
      median && [weighed("Median SSB"), (k) => formatted(median.ssb[k])],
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
export function catchOptionTable(
  result: Pick<Result, "referencePoints">,
  options: readonly CatchOption[],
  { biomass, basis }: Wording = {},
): string[][] {
  const weighed = (heading: string): string => withUnit(heading, biomass);
  const given = basis ? BASES[basis] : options.some(({ discards }) => discards) ? "landings" : "catch";
  const named = ({ option }: CatchOption): string => {
    const [kind, value] = option.split(" ");
    const own = { ices: "ICES's rule", pStar: `P* = ${value}`, rebuildBy: `rebuild by ${value}` }[kind];
    if (own) return own;
    return kind === "f"
      ? `full F = ${value}`
      : kind === "catch" || kind === "fbar"
        ? `${kind === "fbar" ? "Fbar" : given} = ${value}`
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
      [weighed(`${catchWord(has("discards"), has("trueCatch"))} ${year}`), (option) => estimateText(option.catch)],
      has("trueCatch") && [
        weighed(has("discards") ? "True landings" : "True catch"),
        ({ trueCatch }) => formatted(trueCatch?.value),
      ],
      has("discards") && [weighed("Discards"), ({ discards }) => formatted(discards?.value)],
      has("deadCatch") && [weighed("Dead catch"), ({ deadCatch }) => formatted(deadCatch?.value)],
      has("landings") && [
        weighed(has("discards") ? "Landings, by the shares landed" : "Landings"),
        ({ landings }) => formatted(landings?.value),
      ],
      ...(has("regions") ? fbars : [["Full F", ({ fullF }) => formatted(fullF?.value)] as Column<CatchOption>]),
      !has("regions") && options.some(({ option }) => option.startsWith("fbar")) && fbars[0],
      [weighed(`SSB ${year + 1}`), ({ ssb }) => estimateText(ssb)],
      has("medianSsb") && [
        weighed("Median SSB"),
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
