// Every record of a file is in the model, or is left out for a reason that is given.
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, total } from "@wham-ts/model/lists";
import { tidy } from "./conversion.js";

export interface Tally {
  readonly records: number;
  /** The sum of a catch or of discards, in the entry's `unit`. */
  readonly amount?: number;
}

export interface Omission extends Tally {
  readonly reason: string;
  /** Whether the model lacks information that it should have. Records that a file itself switches off are no loss. */
  readonly isLoss: boolean;
  readonly years: readonly number[];
}

/** One kind of data of one source. What is in the file is what is in the model and what is left out. */
export interface LedgerEntry {
  /** A fleet, a survey or a file, by the name that the other program has for it. */
  readonly source: string;
  /** Such as "catch" or "lengths". */
  readonly data: string;
  readonly unit?: string;
  readonly inFile: Tally;
  readonly inModel: Tally;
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

  /** Leaves out records that the model is no poorer without. */
  pass(reason: string, test: (record: T) => boolean = () => true): this {
    return this.omit(reason, test, false);
  }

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

  /** Those of one source are together. */
  get entries(): LedgerEntry[] {
    const all = this.accounts.map(({ entry }) => entry).filter(({ inFile }) => inFile.records > 0);
    return [...new Set(all.map(({ source }) => source))].flatMap((name) => all.filter(({ source }) => source === name));
  }
}

const printable = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, " ");

/** With commas between thousands. Large numbers are whole, and small ones have three digits. */
export function figure(x: number): string {
  const [whole, ...fraction] = String(Math.abs(x) >= 100 ? Math.round(x) : Number(x.toPrecision(3))).split(".");
  return [whole.replace(/\B(?=(\d{3})+$)/g, ","), ...fraction].join(".");
}

const tallyText = ({ records, amount }: Tally, unit = ""): string =>
  amount ? `${figure(records)} (${`${figure(amount)} ${unit}`.trim()})` : figure(records);

function whenText(years: readonly number[]): string {
  const runs = describeRuns(years);
  return years.length === 0 ? "" : runs.length > 40 ? ` between ${years[0]} and ${years.at(-1)}` : ` in ${runs}`;
}

/** As lines of text: a table, in which each loss has a line of its own. */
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
              `    ${each.isLoss ? "LOST" : "left out"} ${tallyText(each, unit)}${whenText(each.years)}: ${printable(each.reason)}`,
          ),
        ];
  return [aligned(head), ...ledger.flatMap((entry, k) => withReasons(aligned(rows[k]), entry))];
}

/** The real losses, as the model file's key `leftOut` has them. */
export function lossesOf(ledger: readonly LedgerEntry[]): Record<string, string> | undefined {
  const losing = ledger.filter(({ leftOut }) => leftOut.some(({ isLoss }) => isLoss));
  const names = distinctNames(
    losing.map(({ source, data }) => `${source} ${data}`),
    () => "data",
  );
  const texts = losing.map(({ source, data, unit, inFile, leftOut }) => {
    const parts = leftOut
      .filter(({ isLoss }) => isLoss)
      .map(({ records, amount, years, reason }) => {
        const size = amount ? ` (${figure(amount)} ${unit})` : "";
        return `${figure(records)} of ${figure(inFile.records)}${size}${whenText(years)}: ${reason}.`;
      });
    return printable(`${source}, ${data}: the import lost ${parts.join(" It also lost ")}`);
  });
  return losing.length > 0 ? Object.fromEntries(names.map((name, k) => [name, texts[k]])) : undefined;
}
