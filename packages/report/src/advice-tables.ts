// Projections as rows of text, for the terminal and the report alike. Each F says its kind,
// each catch whether it is true or reported, and with several regions a sum of their Fs never comes first.

import type { ProjectionResult, Result } from "@wham-ts/assessment";
import type { Model, RiskRule } from "@wham-ts/model";
import { byName } from "@wham-ts/model/lists";
import { estimateText, formatted, pick } from "./numbers.js";
import { type BASES, catchWord } from "./terms.js";
import { namedUnits, type Units, withUnit } from "./units.js";

/** What follows the F in a reference point's name, such as `40%` or `MSY`. */
export const pointName = ({ referencePoints }: Pick<Result, "referencePoints">, kind: string): string =>
  kind === "spr" ? `${referencePoints?.percentSpr}%` : ({ msy: "MSY", f01: "0.1" }[kind] ?? "max");

/** What tables of advice need to know of their model: its units, and of its catch options what a given catch is and each stock's ρ. */
export type Wording = Units & {
  /** Those of the catch options that ask for a chance. */
  readonly rules?: readonly RiskRule[];
  readonly basis?: keyof typeof BASES;
  readonly mohnsRho?: Readonly<Record<string, number>>;
};
/** The units of a model, and the basis and the ρ of its catch options, for tables of advice. */
export function wordingOf(model: Model): Wording {
  const { basis, mohnsRho } = model.advice.catchOptions[0] ?? {};
  const rules = model.advice.catchOptions
    .flatMap(({ fishing }) => fishing.at(-2) ?? [])
    .filter((rule) => "chance" in rule);
  return { ...namedUnits(model), basis, rules, mohnsRho: mohnsRho && byName(model.stocks, (_, s) => mohnsRho[s]) };
}

/** The sentence that says that a projection started from adjusted numbers. Nothing if it did not. */
export function rhoNote(mohnsRho: Wording["mohnsRho"]): string | undefined {
  const each = Object.entries(mohnsRho ?? {});
  const values = each.map(([stock, rho]) => `${Number(rho.toFixed(3))}${each.length > 1 ? ` for ${stock}` : ""}`);
  return each.some(([, rho]) => rho !== 0)
    ? `Before projecting, the last year's numbers at age were divided by 1 + ρ, with a Mohn's ρ of ${values.join(", ")}.`
    : undefined;
}

/** A column's heading, and its cell in a row. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => string];

/** Rows of text under a row of headings. A column that is `false` or `undefined` is left out. */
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

/** What to call full F, which with several regions is a sum over them. */
export const fullFName = ({ regions }: Pick<Result, "regions">): string =>
  Object.keys(regions).length > 1 ? "Full F, summed over regions" : "Full F";

/** A projection as rows of text, one for each year, under a row of headings. */
export function scenarioTable(projection: ProjectionResult, { biomass }: Units = {}): string[][] {
  const { years, ssb, trueCatch, median, discards, deadCatch, ssbAtStart } = projection;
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
      ssbAtStart && [weighed("SSB on 1 January"), (k) => formatted(ssbAtStart[k])],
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
  `The median SSB or catch of ${median.futures} simulated futures differs from this projection by more than a fifth in some year, so the medians are given too.`;

/** The year, the reported catch, SSB and Fbar, without a heading. @deprecated `adviceSummary` has every column, with its kind. */
export function projectionTable({ years, catch: caught, ssb, fbar }: ProjectionResult): string[][] {
  return ssb.value.flatMap((value, k) =>
    value === null
      ? []
      : [[String(years[0] + k), ...[caught, ssb, fbar].map((series) => estimateText(pick(series, k)))]],
  );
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
