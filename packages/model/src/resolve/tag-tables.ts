// The releases and the recaptures of a tagging program, from files or written inline.
import { type KeyPath, type Place, quote } from "@wham-ts/formats";
import { suggest } from "../file/validate.js";
import type { RecaptureRow, ReleaseRow } from "../file/written.js";
import type { Frame } from "./frame.js";
import { openTable } from "./tables.js";

export type TagRow = Omit<ReleaseRow & RecaptureRow, "release"> & {
  readonly release: string;
  readonly year: number;
  readonly number: number;
  readonly place: Place;
};

/** Enough of a table's faults to show what is wrong with it. */
const MOST_FAULTS = 3;

/** One table, with a way to fault its rows. */
export class TagTable {
  readonly rows: readonly TagRow[];
  /** Those that it has, whether or not every row fills them. */
  readonly columns: ReadonlySet<string>;
  readonly head: Place;
  private faults = 0;

  constructor(
    private readonly frame: Frame,
    readonly path: KeyPath,
    written: string | readonly (ReleaseRow & RecaptureRow)[] | undefined,
  ) {
    const { reader } = frame;
    const isReleases = path.at(-1) === "releases";
    const needed = ["release", "year", ...(isReleases ? ["age"] : []), "number"];
    reader.need(
      path,
      written,
      `Give a CSV file with the columns ${needed.join(", ")}${isReleases ? "" : ", and fleet or region"}.`,
    );
    const table =
      typeof written === "string"
        ? openTable(frame, path, written, {
            keys: isReleases ? ["year", "age"] : ["year"],
            label: "release",
            fields: ["season", "number"],
            texts: isReleases ? ["region", "stock", "sex"] : ["fleet", "region"],
            mayRepeat: true,
          })
        : undefined;
    const inline = typeof written === "object" ? written : [];
    const all = table
      ? table.rows
          .toSorted((a, b) => a.line - b.line)
          .map(({ keys: [year, age], label, fields, texts, line }) => ({
            ...texts,
            release: label,
            year,
            age,
            season: fields.season ?? undefined,
            number: fields.number ?? undefined,
            place: { file: table.file, line },
          }))
      : inline.map((row, k) => ({ ...row, place: reader.place([...path, k]) }));
    this.head = table ? { file: table.file, line: table.headerLine } : reader.place(path);
    this.columns = new Set(table?.fields ?? inline.flatMap(Object.keys));
    if (table && !table.fields.includes("number")) this.refuse('has no column "number". Add it to the header.');
    if (written === undefined || (typeof written === "string" && !table)) this.faults++;
    this.rows = all.flatMap((row) => {
      const lacking = needed.find((column) => (row as Record<string, unknown>)[column] === undefined);
      if (lacking) return this.fault(row, `has no ${lacking}. Give one, or remove the row.`);
      if ((row.number ?? 0) < 0)
        return this.fault(row, `has the number ${row.number}. Give one of 0 or more, or remove the row.`);
      return [{ ...row, release: String(row.release) } as TagRow];
    });
  }

  get isSound(): boolean {
    return this.faults === 0;
  }

  fault({ place }: { readonly place: Place }, message: string): [] {
    if (this.faults++ < MOST_FAULTS) this.frame.reader.fault(this.path, message, place);
    return [];
  }

  /** A fault of the whole table, after which those of its rows are not worth telling. */
  refuse(message: string): void {
    this.fault({ place: this.head }, message);
    this.faults = MOST_FAULTS;
  }

  /** The position of what a row names in a column; by default the only one. −1 after a fault. */
  find(row: TagRow, column: "region" | "season" | "stock" | "fleet", real: readonly (string | number)[]): number {
    const name = row[column] ?? "";
    const position = name === "" ? (real.length === 1 ? 0 : -1) : real.indexOf(name);
    if (position >= 0) return position;
    if (!this.columns.has(column)) this.refuse(`has no column ${quote(column)}, and the model has several. Add it.`);
    else if (name === "") this.fault(row, `has no ${column}. Give one, or remove the row.`);
    else this.fault(row, `has ${quote(name)}, which is not a ${column} of the model. ${suggest(name, real)}`);
    return -1;
  }
}
