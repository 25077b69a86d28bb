import { type Content, type Fault, InputError, type KeyPath, type Place, quote } from "@wham-ts/formats";
import { suggest } from "./validate.js";

/** Gives the file at a path written in a model file, and the name to call it by. Throws an `InputError` if it cannot. */
export type Files = (path: string) => { readonly content: Content; readonly name: string };

/** Where the tables that a model file names are found, and how strictly it is read. */
export interface LoadOptions {
  /** Opens each table or model file that is named. By default there are no files, so all data must be inline. */
  readonly files?: Files;
  /** Makes faults of the warnings that the file does not acknowledge. */
  readonly strict?: boolean;
  /** By stock, Mohn's ρ of SSB: what `mohnsRho: retrospective` stands for in advice that is added to a fit. */
  readonly mohnsRho?: Readonly<Record<string, number | null>>;
}

/** What a warning has beyond its key and its message. */
export interface WarningDetails {
  /** Short and stable, since files acknowledge warnings by it. By default it is made from the key. */
  readonly name?: string;
  /** By default that of the key. */
  readonly place?: Place;
  /** Those that it is about, by which an acknowledgement may be narrowed. */
  readonly years?: readonly number[];
}

/** Where a table was written. Without `lines`, it is inline at one `line`. */
export interface TablePlace extends Place {
  /** By year, the line of its first row. */
  readonly lines?: Readonly<Record<number, number>>;
}

/** Files held in memory, found by their paths or else by their last names, whatever the case. */
export function filesIn(contents: Readonly<Record<string, Content>>): Files {
  const lastName = (path: string): string => path.slice(path.search(/[^\\/]*$/)).toLowerCase();
  return (path) => {
    const names = Object.keys(contents);
    const alike = names.filter((each) => lastName(each) === lastName(path));
    const name = names.includes(path) ? path : alike.length === 1 ? alike[0] : undefined;
    if (name === undefined) throw new InputError({ message: `there is no file ${quote(path)}. Add it to the others.` });
    return { content: contents[name], name };
  };
}

const startsWith = (path: KeyPath, start: KeyPath): boolean => start.every((key, k) => key === path[k]);

/** The last key of a path, in lower case with hyphens. The second is a name of the user's, and is passed over. */
const nameFrom = (path: KeyPath): string =>
  String(path.findLast((key, k) => typeof key === "string" && k !== 1) ?? "input").replace(
    /[A-Z]/g,
    (letter) => `-${letter.toLowerCase()}`,
  );

/** Collects the faults and warnings of one input, each placed by its key. Reading goes on after a fault. */
export class Reader {
  /** What has been found wrong so far. */
  readonly faults: Fault[] = [];
  /** What has been found doubtful so far. These do not stop a fit. */
  readonly warnings: Fault[] = [];
  /** Paths that already have a fault. What follows from it is not reported again. */
  readonly spoiled: KeyPath[] = [];
  /** By key, where the tables that were read from files have their rows. */
  readonly tables = new Map<string, TablePlace>();
  /** By key, the years of the rows that lie outside the model's. */
  readonly unusedYears = new Map<string, readonly number[]>();

  constructor(
    /** Gives the file and the line of a key. */
    public place: (path: KeyPath) => Place,
    /** The files that the document may name. */
    readonly files: Files = filesIn({}),
  ) {}

  /** Records a fault, unless the key is spoiled. It returns `undefined`, to stand for the value that could not be had. */
  fault(path: KeyPath, message: string, place: Place = this.place(path)): undefined {
    if (!this.isSpoiled(path)) this.faults.push({ ...place, key: path.join(".") || undefined, message });
    return undefined;
  }

  /** Whether this key, or one above it, has been rejected already, so that more complaints would only be noise. */
  isSpoiled(path: KeyPath): boolean {
    return this.spoiled.some((each) => startsWith(path, each));
  }

  /** Records a warning, with the name by which a model file can acknowledge it. */
  warn(path: KeyPath, message: string, details: WarningDetails = {}): void {
    const { name = nameFrom(path), place = this.place(path), years } = details;
    this.warnings.push({ ...place, key: path.join(".") || undefined, message, name, ...(years && { years }) });
  }

  /** Of a year's row in the table at a path; or of the key, if the table is inline. */
  placeOfYear(path: KeyPath, year: number): Place {
    const table = this.tables.get(path.join("."));
    return table ? { file: table.file, line: table.lines?.[year] } : this.place(path);
  }

  /** The value, or a fault if it is absent. */
  need<T>(path: KeyPath, value: T | undefined, remedy: string): T | undefined {
    // A misspelt key beside it is the likelier cause, and has its own fault.
    const misspelt = this.faults.some(
      ({ key, message }) =>
        key?.startsWith(path.slice(0, -1).join(".")) &&
        message.endsWith(`Did you mean ${quote(path[path.length - 1])}?`),
    );
    if (value === undefined && !misspelt) this.fault(path, `is missing. ${remedy}`);
    return value;
  }

  /** The position of a name among the real ones; or a fault, and −1. */
  find(path: KeyPath, name: string | number, real: readonly (string | number)[], what: string): number {
    const position = real.findIndex((each) => String(each) === String(name));
    if (position < 0) this.fault(path, `${quote(name)} is not ${what}. ${suggest(name, real)}`);
    return position;
  }

  /** Ascending positions. By default all. */
  findAll(
    path: KeyPath,
    names: readonly (string | number)[] | undefined,
    real: readonly (string | number)[],
    what: string,
  ): number[] {
    if (names?.length === 0) this.fault(path, "is empty. Name at least one, or leave the key out.");
    if (names && new Set(names).size < names.length) this.fault(path, "names something twice. Name each once.");
    const found = (names ?? []).map((name) => this.find(path, name, real, what)).filter((position) => position >= 0);
    return found.length > 0 ? found.sort((a, b) => a - b) : [...real.keys()];
  }

  /** Faults for the keys that are written but that the chosen option does not use. */
  allowOnly(path: KeyPath, written: object, allowed: readonly string[], option: string): void {
    if (["model", "form", "likelihood", "process"].some((key) => this.isSpoiled([...path, key]))) return;
    for (const key of Object.keys(written))
      if (!allowed.includes(key)) this.fault([...path, key], `is not used with ${option}. Remove it.`);
  }

  /** Runs a reader of another file, and keeps its faults. */
  attempt<T>(path: KeyPath, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) {
        // A model that was made in a script has no file to point to, so its key goes into the message.
        if (fault.file) this.fault(path, fault.message, fault);
        else this.fault(path, fault.key ? `has a fault at ${fault.key}: ${fault.message}` : fault.message);
      }
      this.spoiled.push(path);
      return undefined;
    }
  }

  /** Throws one `InputError` with all the faults, if there are any. */
  throwIfFaulty(): void {
    if (this.faults.length > 0) throw new InputError(distinct(this.faults));
  }
}

export const distinct = (faults: readonly Fault[]): Fault[] => [
  ...new Map(faults.map((fault) => [`${fault.file} ${fault.line} ${fault.key} ${fault.message}`, fault])).values(),
];
