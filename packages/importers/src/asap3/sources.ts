// The fleets and indices of an ASAP3 file, with a note of each setting that R WHAM drops in silence.
import type { Asap3, Asap3Fleet, Asap3Index, Asap3Table, KeyPath, Place } from "@wham-ts/formats";
import { logSdOf } from "@wham-ts/likelihoods";
import type { WrittenFleet, WrittenIndex } from "@wham-ts/model";
import { describeRuns, membersOf, total } from "@wham-ts/model/lists";
import { type ImportOptions, runsOf } from "../conversion.js";

/** One file on its way into a model file. */
export interface Asap3Context extends ImportOptions {
  readonly asap: Asap3;
  readonly region: string;
  /** The model's, which may be fewer than the file's. */
  readonly years: readonly number[];
  readonly firstAge: number;
  /** The entries of a list by the file's years that belong to the model's. */
  trimmed<T>(list: readonly T[]): T[];
  /** A table's rows in the model's years, with a record of where it stands in the file. */
  table(path: KeyPath, table: Asap3Table): number[][];
  note(path: KeyPath, message: string): void;
  need(path: KeyPath, message: string, place: Place): void;
}

const OPTION = "To follow ASAP, add --reading asap.";

/** The model's ages for one of ASAP's ranges, which count from 1. Nothing if it is all the ages, or no valid range. */
function narrowerAges({ asap, firstAge }: Asap3Context, [from, to]: readonly [number, number]): number[] | undefined {
  const isNarrower =
    Number.isInteger(from) &&
    Number.isInteger(to) &&
    from >= 1 &&
    from <= to &&
    to <= asap.ages &&
    to - from + 1 < asap.ages;
  return isNarrower ? membersOf([from + firstAge - 1, to + firstAge - 1]) : undefined;
}

/** Notes a setting that ASAP and R WHAM read differently, and says whether ASAP's reading was asked for. */
function applies(context: Asap3Context, path: KeyPath, setting: string, whamDoes: string): boolean {
  const isApplied = context.reading === "asap";
  context.note(
    path,
    isApplied
      ? `${setting}. That is followed here, as --reading asap asks.`
      : `${setting}. Here, as in R WHAM, ${whamDoes}. ${OPTION}`,
  );
  return isApplied;
}

function seriesOf(
  context: Asap3Context,
  path: KeyPath,
  values: readonly number[],
  cvs: readonly number[],
  lambda: number,
) {
  const observed = values.map((value) => (value >= 0 ? value : null));
  const year = [...context.years];
  if (
    lambda === 1 ||
    !applies(
      context,
      path,
      `ASAP gives this series a lambda (likelihood weight) of ${lambda}`,
      "it is fitted with a weight of 1",
    )
  )
    return { year, value: observed, cv: [...cvs] };
  return lambda > 0
    ? { year, value: observed, sd: cvs.map((cv) => logSdOf(cv) / Math.sqrt(lambda)) }
    : { year, value: observed.map(() => null), cv: [...cvs] };
}

function compositionOf(
  context: Asap3Context,
  path: KeyPath,
  amounts: number[][],
  sizes: readonly number[],
  totals: readonly number[],
) {
  const orphans = context.years.filter(
    (_, y) => !(totals[y] > 0) && sizes[y] > 0 && amounts[y].filter((amount) => amount > 0).length > 1,
  );
  const isDropped =
    orphans.length > 0 &&
    applies(
      context,
      path,
      `ASAP drops the age compositions of ${describeRuns(orphans)}, since the total catch or index value is missing then`,
      "those compositions are fitted",
    );
  return {
    data: amounts.map((row) => row.map((amount) => Math.max(0, amount))),
    sampleSize: sizes.map((n, y) => (isDropped && orphans.includes(context.years[y]) ? 0 : Math.max(0, n))),
  };
}

/** A name if one block serves all the years, and otherwise periods. */
export function periodsOf(
  { years, trimmed }: Asap3Context,
  fleet: Asap3Fleet,
  blockName: (block: number) => string,
): WrittenFleet["selectivity"] {
  const blocks = trimmed(fleet.blocks);
  const periods = [...new Set(blocks)].flatMap((block) =>
    runsOf(years.filter((_, y) => blocks[y] === block)).map((range) => ({ years: range, use: blockName(block) })),
  );
  return periods.length === 1 ? periods[0].use : periods.sort((a, b) => a.years[0] - b.years[0]);
}

/** The key `lastYearF` of a fleet whose last catch is unknown. R WHAM estimates that F, which is not the default here. */
function lastYearWithoutCatch({ reading, note }: Asap3Context, path: KeyPath): WrittenFleet["lastYearF"] {
  if (reading === "asap") {
    note(path, "The last year's catch is unknown, so that year takes the F of the year before.");
    return undefined;
  }
  note(
    path,
    "The last year has no catch, so few data inform its F. Here, as in R WHAM, that F is still estimated. To use the F of the year before, write lastYearF: carried for this fleet in a model file.",
  );
  return "estimated";
}

/** With `closesGaps`, a year with a catch of 0 has no fishing, whichever reading was asked for. */
export function convertFleet(
  context: Asap3Context,
  name: string,
  fleet: Asap3Fleet,
  selectivity: WrittenFleet["selectivity"],
  closesGaps = false,
): WrittenFleet {
  const { asap, years, trimmed } = context;
  const path = ["fleets", name];
  const rows = context.table([...path, "catch"], fleet.catch);
  const totals = rows.map((row) => row[asap.ages]);
  const ages = narrowerAges(context, fleet.ages);
  const zeros = years.filter((_, y) => totals[y] === 0);
  const isClosed =
    zeros.length > 0 &&
    (closesGaps ||
      applies(
        context,
        [...path, "closed"],
        `The catch is 0 in ${describeRuns(zeros)}, which in ASAP means no fishing`,
        "the catch is taken as unknown, and F is estimated",
      ));
  const composition = compositionOf(
    context,
    [...path, "ageComposition"],
    rows.map((row) => row.slice(0, asap.ages)),
    trimmed(fleet.sampleSize).map((n, y) => (isClosed && totals[y] === 0 ? 0 : n)),
    totals,
  );
  const lacksLast = !(totals[years.length - 1] > 0) && !(isClosed && totals[years.length - 1] === 0);
  return {
    region: context.region,
    catch: seriesOf(context, [...path, "catch"], totals, trimmed(fleet.cv), fleet.lambda),
    weight: context.table([...path, "weight"], fleet.weight),
    selectivity,
    closed: isClosed ? runsOf(zeros) : undefined,
    lastYearF: lacksLast ? lastYearWithoutCatch(context, [...path, "lastYearF"]) : undefined,
    fishingMortality: { value: fleet.firstF > 0 ? fleet.firstF : undefined },
    ageComposition: {
      ...composition,
      ages:
        ages &&
        applies(
          context,
          [...path, "ageComposition", "ages"],
          `ASAP fits only the ages ${describeRuns(ages)} of this fleet's compositions`,
          "all ages are fitted",
        )
          ? ages
          : undefined,
    },
  };
}

/** The dead discards of a fleet as the catch of another, or nothing if it has none. */
export function discardFleet({ asap }: Asap3Context, fleet: Asap3Fleet): Asap3Fleet | undefined {
  const rows = fleet.discards.rows.map((row) =>
    row.with(asap.ages, Math.max(0, row[asap.ages]) * fleet.releaseMortality),
  );
  if (!(total(rows.map((row) => row[asap.ages])) > 0)) return undefined;
  return {
    ...fleet,
    catch: { ...fleet.discards, rows },
    weight: fleet.discardWeight ?? fleet.weight,
    cv: fleet.discardCv,
    sampleSize: fleet.discardSampleSize,
    lambda: 1,
    firstF: 0.02,
  };
}

/** ASAP takes an index's rows in order, whatever their first column says. A row of another year is likely a slip. */
function checkYearColumn({ asap, years, note }: Asap3Context, path: KeyPath, rows: readonly number[][]): void {
  const y = rows.findIndex(
    ([written, value], k) => value > 0 && written !== years[k] && written !== years[k] - asap.years[0] + 1,
  );
  if (y >= 0)
    note(
      path,
      `The row that is headed ${rows[y][0]} is used for ${years[y]}, since ASAP and R WHAM take an index's rows in order. Check that it has one row for each year of the model, from the first.`,
    );
}

export function convertIndex(
  context: Asap3Context,
  name: string,
  index: Asap3Index,
  linked: WrittenFleet["selectivity"],
): WrittenIndex {
  const { asap } = context;
  const path = ["indices", name];
  const rows = context.table([...path, "data"], index.data);
  checkYearColumn(context, [...path, "data"], rows);
  const totals = rows.map((row) => row[1]);
  const ages = narrowerAges(context, index.ages);
  const hasTime = index.month >= 1 && index.month <= 13;
  if (!hasTime) {
    const meaning = index.month === -1 ? ", which in ASAP means the average over the year" : "";
    context.need(
      [...path, "time"],
      `The ASAP file puts this index in month ${index.month}${meaning}, but months run from 1 to 12. Correct the month there, or give the time as a fraction of the year in a model file, as in indices: { ${name}: { time: 0.5 } }.`,
      { file: asap.file, line: index.monthLine },
    );
  }
  const unitsOf = (code: number) => (code === 1 ? ("biomass" as const) : ("numbers" as const));
  if (!index.weight && (index.units === 1 || (index.compositionUsed && index.compositionUnits === 1)))
    context.note(
      [...path, "weight"],
      "This index is in biomass, but its weight pointer names no weight table of the file, so the stock's weights are used. Correct the pointer if the index has weights of its own.",
    );
  const composition =
    index.compositionUsed &&
    compositionOf(
      context,
      [...path, "ageComposition"],
      rows.map((row) => row.slice(3, -1)),
      rows.map((row) => row[row.length - 1]),
      totals,
    );
  return {
    region: context.region,
    data: seriesOf(
      context,
      [...path, "data"],
      totals,
      rows.map((row) => row[2]),
      index.lambda,
    ),
    units: unitsOf(index.units),
    time: hasTime ? (index.month - 1) / 12 : undefined,
    ages:
      ages &&
      applies(
        context,
        [...path, "ages"],
        `ASAP counts only the ages ${describeRuns(ages)} in this index`,
        "all ages are counted",
      )
        ? ages
        : undefined,
    weight: index.weight && context.table([...path, "weight"], index.weight),
    selectivity:
      linked &&
      applies(
        context,
        [...path, "selectivity"],
        `ASAP gives this index the selectivity of fleet ${index.linkedFleet}`,
        "it has its own selectivity, from the file's settings for the index",
      )
        ? linked
        : name,
    catchability: { value: index.catchability > 0 && index.catchability < 1000 ? index.catchability : undefined },
    ageComposition: composition ? { ...composition, units: unitsOf(index.compositionUnits) } : undefined,
  };
}

/** Whether spawning is to be counted in numbers of mature fish. */
export const countsSpawners = (context: Asap3Context, path: KeyPath): boolean =>
  context.asap.fecundityOption === 1 &&
  applies(
    context,
    path,
    "The fecundity option is 1, so ASAP's SSB is numbers × maturity, without weight",
    "SSB is numbers × maturity × weight",
  );
