// SAM's model.cfg: keys that start with $, each followed by lines of values.
import { type Fault, InputError, type Place, quote, readText } from "@wham-ts/formats";
import type { NamedContent } from "@wham-ts/model";

/** `null` is NA. */
type Word = number | string | null;

interface Entry {
  readonly line: number;
  readonly rows: { readonly line: number; readonly words: readonly Word[] }[];
}

/** Cells with the same number are one parameter. `undefined` is none. */
export type Coupling = number | undefined;

const AS_WHAM = "To ignore the configuration and import only the data, add --as wham.";

function wordOf(text: string): Word {
  if (text === "NA" || text === "NaN") return null;
  if (/^[-+]?Inf$/.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text.replace(/^"(.*)"$/, "$1");
}

/** The values of a key, shortened for a message. */
export const shown = (words: readonly Word[]): string => {
  const text = words.map((word) => word ?? "NA").join(" ");
  return text.length > 40 ? `${text.slice(0, 40).trimEnd()} …` : text || "empty";
};

/** The keys of one file. It collects what is wrong with them, and with the data beside them, so that all is said at once. */
export class Configuration {
  private readonly entries = new Map<string, Entry>();
  private readonly faults: Fault[] = [];

  /** Without a file, every key takes SAM's default. */
  readonly isDefault: boolean;
  readonly file: string | undefined;

  constructor(written?: NamedContent) {
    this.isDefault = !written;
    this.file = written?.name;
    if (!written) return;
    const { content, name: file } = written;
    let entry: Entry | undefined;
    for (const [k, whole] of readText(content, file).split("\n").entries()) {
      const [text, line] = [whole.replace(/#.*/s, "").trim(), k + 1];
      const name = /^\$(\S*)/.exec(text)?.[1];
      if (name !== undefined) {
        const earlier = this.entries.get(name);
        if (earlier)
          this.fail(
            { file, line, key: name },
            `is given twice, here and on line ${earlier.line}. Keep one of the two.`,
          );
        entry = { line, rows: [] };
        this.entries.set(name, entry);
      } else if (text !== "" && !entry)
        this.fail(
          { file, line },
          `has ${quote(text)} before its first key, so it is not a SAM configuration. In such a file each key starts with $, as SAM's saveConf writes it.`,
        );
      else if (text !== "") entry?.rows.push({ line, words: text.split(/\s+/).map(wordOf) });
    }
    if (this.entries.size === 0)
      this.fail({ file }, "has no keys, so it is not a SAM configuration. Save one in R with SAM's saveConf.");
  }

  get keys(): string[] {
    return [...this.entries.keys()];
  }

  /** Throws at once, with the faults so far. It is for a fault that makes the rest unreadable. */
  fail(place: Place, message: string): never {
    this.faults.push({ ...place, message: `${message} ${AS_WHAM}` });
    throw new InputError(this.faults);
  }

  placeOf(key: string, row?: number): Place {
    const entry = this.entries.get(key);
    return { file: this.file, line: entry?.rows[row ?? -1]?.line ?? entry?.line, key };
  }

  /** Records a fault and goes on. `where` is a key, or a place in another file. */
  refuse(where: string | Place, message: string, row?: number): undefined {
    const place = typeof where === "string" ? this.placeOf(where, row) : where;
    this.faults.push({ ...place, message: `${message} ${AS_WHAM}` });
    return undefined;
  }

  throwIfRefused(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }

  words(key: string): readonly Word[] {
    return this.entries.get(key)?.rows.flatMap(({ words }) => words) ?? [];
  }

  /** Nothing if the key is absent or empty. `counts` are the lengths that it may have. */
  numbers(key: string, counts?: readonly number[], what = ""): (number | null)[] | undefined {
    const words = this.words(key);
    const word = words.find((each) => typeof each === "string");
    if (word !== undefined) this.fail(this.placeOf(key), `has ${quote(word)} where a number should be. Correct it.`);
    if (words.length > 0 && counts && !counts.includes(words.length))
      this.fail(
        this.placeOf(key),
        `has ${words.length} values, but needs ${what}. Check that this configuration belongs to these data.`,
      );
    return words.length > 0 ? (words as (number | null)[]) : undefined;
  }

  number(key: string, fallback: number): number {
    const [value = fallback] = this.numbers(key, [1], "one") ?? [];
    return value ?? this.fail(this.placeOf(key), "is NA. Give it a number.");
  }

  /** The rows of a key, cut to a width. Nothing if it is absent or empty. */
  rows(key: string, width: number): (number | null)[][] | undefined {
    if (!this.numbers(key)) return undefined;
    return this.entries.get(key)?.rows.map(({ words }, r) => {
      if (words.length < width)
        this.fail(
          this.placeOf(key, r),
          `has ${words.length} values in this row, but needs ${width}. Check that this configuration belongs to these data.`,
        );
      return words.slice(0, width) as (number | null)[];
    });
  }

  couplings(key: string, cells: readonly (number | null)[]): Coupling[] {
    const odd = cells.find((cell) => cell !== null && cell >= 0 && !Number.isInteger(cell));
    if (odd !== undefined)
      this.fail(this.placeOf(key), `has ${odd}, but the numbers that couple parameters must be whole. Correct it.`);
    return cells.map((cell) => (cell !== null && cell >= 0 ? cell : undefined));
  }
}
