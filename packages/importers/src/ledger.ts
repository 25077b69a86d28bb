// Every record of a file is in the model, or is left out for a reason that is given.
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, total } from "@wham-ts/model/lists";
import { tidy } from "./conversion.js";

/** How much there is of some data. */
export interface Tally {
  /** A record is one number of a Lowestoft file, one year of an ASAP3 table, or one row of a Stock Synthesis file. */
  readonly records: number;
  /** The sum of a catch or of discards, in the entry's `unit`. */
  readonly amount?: number;
}

/** Records that were left out for one reason. */
export interface Omission extends Tally {
  /** Why, and any remedy. It follows a colon or "because", so it starts in lower case and has no closing full stop. */
  readonly reason: string;
  /** Whether the model lacks information that it should have. Records that a file itself switches off are no loss. */
  readonly isLoss: boolean;
  /** The years of the records, ascending. Empty if they have none. */
  readonly years: readonly number[];
}

/** One kind of data of one source. `inFile` is the sum of `inModel` and all of `leftOut`. */
export interface LedgerEntry {
  /** A fleet, a survey or a file, by the name that the other program has for it. */
  readonly source: string;
  /** Such as "catch" or "lengths". */
  readonly data: string;
  /** Of the amounts, such as `t` or `thousand`. Absent if the records are only counted. */
  readonly unit?: string;
  /** All of these data in the other program's files. */
  readonly inFile: Tally;
  /** The part that the model uses. */
  readonly inModel: Tally;
  /** The rest, by reason. Empty if the model has it all. */
  readonly leftOut: readonly Omission[];
}

type Heading = Pick<LedgerEntry, "source" | "data" | "unit">;

interface Dated {
  readonly year?: number;
}

/** The records of one entry. Each is in the model until it is taken out. */
export class Account<T extends Dated> {
  kept: readonly T[];
  private readonly omitted = new Map<string, { isLoss: boolean; records: T[] }>();

  constructor(
    private readonly heading: Heading,
    private readonly records: readonly T[],
    private readonly amountOf?: (record: T) => number,
  ) {
    this.kept = records;
  }

  /** Leaves out records that the model is no poorer without. Without a test, that is all that are still kept. */
  pass(reason: string, test: (record: T) => boolean = () => true): this {
    return this.omit(reason, test, false);
  }

  /** Leaves out records that the other program would fit. Each such loss becomes a warning in every fit. */
  lose(reason: string, test: (record: T) => boolean = () => true): this {
    return this.omit(reason, test, true);
  }

  get entry(): LedgerEntry {
    const { amountOf } = this;
    const tally = (records: readonly T[]): Tally => ({
      records: records.length,
      ...(amountOf && { amount: tidy(total(records.map(amountOf))) }),
    });
    const leftOut = [...this.omitted].map(([reason, { isLoss, records }]) => ({
      ...tally(records),
      reason,
      isLoss,
      years: [...new Set(records.flatMap(({ year = -1 }) => (year >= 0 ? [year] : [])))].sort((a, b) => a - b),
    }));
    return { ...this.heading, inFile: tally(this.records), inModel: tally(this.kept), leftOut };
  }

  private omit(reason: string, test: (record: T) => boolean, isLoss: boolean): this {
    const records = this.kept.filter(test);
    if (records.length === 0) return this;
    const gone = new Set(records);
    this.kept = this.kept.filter((record) => !gone.has(record));
    this.omitted.set(reason, { isLoss, records: [...(this.omitted.get(reason)?.records ?? []), ...records] });
    return this;
  }
}

/** The accounts of one import. */
export class Ledger {
  private readonly accounts: { readonly entry: LedgerEntry }[] = [];

  open<T extends Dated>(heading: Heading, records: readonly T[], amountOf?: (record: T) => number): Account<T> {
    const account = new Account(heading, records, amountOf);
    this.accounts.push(account);
    return account;
  }

  /** For records that are only counted. Each is its own position. */
  count(heading: Heading, records: number): Account<Dated & { position: number }> {
    return this.open<Dated & { position: number }>(
      heading,
      Array.from({ length: records }, (_, position) => ({ position })),
    );
  }

  /** The entries that have any records, with those of one source together. */
  get entries(): LedgerEntry[] {
    const all = this.accounts.map(({ entry }) => entry).filter(({ inFile }) => inFile.records > 0);
    return [...new Set(all.map(({ source }) => source))].flatMap((name) => all.filter(({ source }) => source === name));
  }
}

const KEY = "The numbers are counts of records. Where the records are amounts of fish, their total is in brackets.";

const printable = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, " ");

/** With commas between thousands. Large numbers are whole, and small ones have three digits. */
export function figure(x: number): string {
  const [whole, ...fraction] = String(Math.abs(x) >= 100 ? Math.round(x) : Number(x.toPrecision(3))).split(".");
  return [whole.replace(/\B(?=(\d{3})+$)/g, ","), ...fraction].join(".");
}

const amountText = ({ amount }: Tally, unit = ""): string => (amount ? ` (${`${figure(amount)} ${unit}`.trim()})` : "");
const tallyText = (tally: Tally, unit?: string): string => figure(tally.records) + amountText(tally, unit);
const recordsText = (count: number): string => `${figure(count)} record${count === 1 ? "" : "s"}`;

function whenText(years: readonly number[]): string {
  const runs = describeRuns(years);
  return years.length === 0 ? "" : runs.length > 40 ? ` between ${years[0]} and ${years.at(-1)}` : ` in ${runs}`;
}

/** A ledger as lines of text: a table, in which each loss has a line of its own, and a last line that explains its numbers. */
export function describeLedger(ledger: readonly LedgerEntry[]): string[] {
  const head = ["Source", "Data", "In the file", "In the model", "Left out"];
  const rows = ledger.map(({ source, data, unit, inFile, inModel, leftOut }, k) => [
    source === ledger[k - 1]?.source ? "" : printable(source),
    data,
    tallyText(inFile, unit),
    tallyText(inModel, unit),
    tallyText(
      { records: inFile.records - inModel.records, amount: total(leftOut.map(({ amount = 0 }) => amount)) },
      unit,
    ),
  ]);
  const widths = head.map((title, c) => Math.max(title.length, ...rows.map((row) => row[c].length)));
  const aligned = (row: readonly string[]): string =>
    row
      .map((cell, c) => cell.padEnd(widths[c]))
      .join("  ")
      .trimEnd();
  const withReasons = (row: string, { leftOut, unit }: LedgerEntry): string[] =>
    leftOut.length === 1 && !leftOut[0].isLoss
      ? [`${row}: ${printable(leftOut[0].reason)}`]
      : [
          row,
          ...leftOut.map(
            (each) =>
              `    ${each.isLoss ? "LOST" : "left out"} ${recordsText(each.records)}${amountText(each, unit)}${whenText(each.years)}: ${printable(each.reason)}`,
          ),
        ];
  return [aligned(head), ...ledger.flatMap((entry, k) => withReasons(aligned(rows[k]), entry)), KEY];
}

/**
 * The real losses, as the model file's key `leftOut` has them. Users acknowledge a loss by its name, which is made of the
 * entry's `source` and `data`, so those must not be reworded.
 */
export function lossesOf(ledger: readonly LedgerEntry[]): Record<string, string> | undefined {
  const losing = ledger.filter(({ leftOut }) => leftOut.some(({ isLoss }) => isLoss));
  const names = distinctNames(
    losing.map(({ source, data }) => `${source} ${data}`),
    () => "data",
  );
  const texts = losing.map(({ source, data, unit, inFile, leftOut }) => {
    const parts = leftOut
      .filter(({ isLoss }) => isLoss)
      .map(
        (loss) =>
          `${figure(loss.records)} of ${recordsText(inFile.records)}${amountText(loss, unit)}${whenText(loss.years)}, because ${loss.reason}.`,
      );
    return printable(`${source}, ${data}: the import lost ${parts.join(" It also lost ")}`);
  });
  return losing.length > 0 ? Object.fromEntries(names.map((name, k) => [name, texts[k]])) : undefined;
}
