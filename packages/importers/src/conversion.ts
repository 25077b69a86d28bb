import type { Fault, KeyPath, Place } from "@wham-ts/formats";
import type { Folder, ModelFile } from "@wham-ts/model";
import type { LedgerEntry } from "./ledger.js";

/** Something that an import assumed or left out, beside the key that it is about. */
export interface Note {
  readonly path: KeyPath;
  readonly message: string;
  readonly place?: Place;
}

/** A key that the data cannot supply. With its `example` in place, the rest of the model can be checked. */
export interface Need extends Note {
  readonly example?: unknown;
}

/** Another program's data as a model file, with its tables inline. */
export interface Conversion {
  readonly file: ModelFile;
  readonly notes: readonly Note[];
  /** Keys that the data cannot supply, and that the user must. */
  readonly needs: readonly Need[];
  readonly ledger: readonly LedgerEntry[];
  /** Files of data that the model does not use, for its user to take up. */
  readonly spare?: Folder;
}

/** Choices to make where another program's files can be read in more than one way. */
export interface ImportOptions {
  /** `fleet` makes each fleet's dead discards a fleet of their own. By default they are left out, as in R WHAM. */
  readonly discards?: "ignore" | "fleet";
  /** `asap` applies the settings of an ASAP3 file that R WHAM passes over. By default R WHAM's reading is kept. */
  readonly reading?: "wham" | "asap";
}

/** For input with no ASAP3 file: a warning for each choice that would have changed how one is read. */
export const idleChoices = ({ discards, reading }: ImportOptions): Fault[] =>
  [...(discards === "fleet" ? ["--discards fleet"] : []), ...(reading === "asap" ? ["--reading asap"] : [])].map(
    (flag) => ({
      message: `${flag} has no effect, since it is only for ASAP3 files and none is read here. Leave it out.`,
    }),
  );

/** The name of a file without its folders. Comments use it, since a model file outlives the paths of its import. */
export const fileNameOf = (path: string): string => path.slice(path.search(/[^\\/]*$/));

/** A number without the noise of arithmetic in its last digits. */
export const tidy = (x: number): number => Number(x.toPrecision(12));

/** To two significant digits, which is enough for a starting value. */
export const rough = (x: number): number => Number(x.toPrecision(2));

/** Runs of consecutive years as ranges. The years must be in ascending order. */
export function runsOf(years: readonly number[]): [number, number][] {
  const ends = years.filter((year) => !years.includes(year + 1));
  return years.filter((year) => !years.includes(year - 1)).map((year, k) => [year, ends[k]]);
}
