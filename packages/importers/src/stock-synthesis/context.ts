// One data file on its way into a model file: its calendar, and which of its records are switched on.
import type { Synthesis, SynthesisRecord } from "@wham-ts/formats";
import { total } from "@wham-ts/model/lists";
import type { Note } from "../conversion.js";
import type { Account, Ledger } from "../ledger.js";

export interface Context {
  readonly data: Synthesis;
  readonly ledger: Ledger;
  readonly years: readonly number[];
  /** The model's. The file's age bins may be fewer. */
  readonly ages: readonly number[];
  /** The lower edges of the model's length bins, if it has any. */
  readonly edges: readonly number[];
  note(path: Note["path"], message: string): void;
  need(path: Note["path"], message: string, example: unknown): void;
}

export const [BYCATCH, SURVEY, PREDATOR] = [2, 3, 4];
export const SWITCHED_OFF = "the file switches them off, or they are outside its years";

export const isOn = ({ years }: Synthesis, { fleet, year }: SynthesisRecord): boolean =>
  fleet > 0 && year >= years[0] && year <= years[1];

export const ofFleet = <T extends SynthesisRecord>(records: readonly T[], f: number): T[] =>
  records.filter(({ fleet }) => Math.abs(fleet) === f + 1);

/** The account of one kind of a fleet's records, less those that are switched off. */
export function accountOf<T extends SynthesisRecord>(
  context: Context,
  f: number,
  what: string,
  records: readonly T[],
  measure?: { unit: string; amountOf(record: T): number },
): Account<T> {
  const { data, ledger, note } = context;
  const { name, type } = data.fleets[f];
  const own = ofFleet(records, f);
  if (own.some(({ month, year }) => month < 0 && year >= 0))
    note(
      ["format"],
      `Some records of ${what} of ${name} have a negative month, which makes them part of a super-period of several years or seasons. Here each is fitted as an ordinary observation of its own year.`,
    );
  const account = ledger
    .open({ source: name, data: what, unit: measure?.unit }, own, measure?.amountOf)
    .pass(SWITCHED_OFF, (record) => !isOn(data, record));
  return type === PREDATOR
    ? account.lose(
        'this fleet is a predator, whose mortality is set in the control file. You can add that mortality under the key "extraMortality"',
      )
    : account;
}

/** A file whose one season is shorter than a year counts seasons as years. */
export const countsSeasonsAsYears = ({ seasonMonths }: Synthesis): boolean =>
  seasonMonths.length === 1 && seasonMonths[0] < 11.9;

/** Rounded up, so that a time on a boundary stays in the later season. */
const withinYear = (time: number): number => Math.ceil(Math.max(0, Math.min(0.999, time)) * 1e4 - 1e-6) / 1e4 || 0;
const startOf = ({ seasonMonths }: Synthesis, season: number): number =>
  total(seasonMonths.slice(0, season)) / total(seasonMonths);

export const spawningTimeOf = (data: Synthesis): number =>
  withinYear((data.spawningMonth - 1) / (countsSeasonsAsYears(data) ? data.seasonMonths[0] : 12));

/** A record's month, without the minus sign that marks a super-period or the 1000 that marks an exact time. */
export const monthOf = ({ month }: SynthesisRecord): number => Math.abs(month) % 1000;

/** The season of a record's month, counting from 0. */
export const seasonOf = (data: Synthesis, record: SynthesisRecord): number =>
  data.seasonMonths.findLastIndex((_, season) => startOf(data, season) <= withinYear((monthOf(record) - 1) / 12));

/** As a fraction of the year. A fishery's ordinary month stands for its whole season, and so for the middle of that. */
export function timeOf(data: Synthesis, record: SynthesisRecord): number {
  const { type, timing } = data.fleets[record.fleet - 1];
  const season = seasonOf(data, record);
  const isOfSeason = countsSeasonsAsYears(data) || (type !== SURVEY && timing < 0 && Math.abs(record.month) < 1000);
  return withinYear(isOfSeason ? (startOf(data, season) + startOf(data, season + 1)) / 2 : (monthOf(record) - 1) / 12);
}

/** The value that most of some items have. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** By year, the time of some records; or one number, if it is always the same. */
export function timesOf({ data, years }: Context, records: readonly SynthesisRecord[]): number | number[] | undefined {
  const usual = commonest(records.map((record) => timeOf(data, record)));
  if (usual === undefined) return undefined;
  const times = years.map(
    (year) => commonest(records.filter((each) => each.year === year).map((each) => timeOf(data, each))) ?? usual,
  );
  return new Set(times).size > 1 ? times : times[0];
}
