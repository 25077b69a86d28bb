import { plainNumber } from "../numbers.js";
import { type Token, TokenStream } from "../tokens.js";
import type { SynthesisComposition, SynthesisRecord, SynthesisValue } from "./types.js";

const END_OF_LIST = -9999;
const END_OF_FILE = 999;

export interface Row {
  readonly line: number;
  readonly values: readonly number[];
}

/**
 * Stock Synthesis gives line breaks no meaning. With `isByLine` they end the rows of settings and the lists, whose widths
 * have changed among its releases and are often wrong in files that other tools read.
 */
export class SynthesisStream extends TokenStream {
  /** The first record that did not fill its line. Whatever fails after it fails for that reason. */
  private slip?: { line: number; message: string };

  constructor(
    tokens: readonly Token[],
    file: string,
    readonly isByLine: boolean,
  ) {
    super(tokens, file);
  }

  /** How many values come before the closing 999. */
  get remaining(): number {
    const rest = this.tokens.slice(this.position);
    const end = rest.findIndex(({ text, line }, k) => Number(text) === END_OF_FILE && rest[k + 1]?.line !== line);
    return end < 0 ? rest.length : end;
  }

  override fail(message: string, line: number = this.line): never {
    return super.fail(this.slip?.message ?? message, this.slip?.line ?? line);
  }

  /** How many values are left on the line of the next. */
  get onLine(): number {
    const { line } = this;
    let count = 0;
    while (this.tokens[this.position + count]?.line === line) count++;
    return count;
  }

  /** A switch or a count that opens a section. It is 0 at the end of the file. */
  opening(what: string, least = 0): number {
    const next = this.tokens[this.position];
    return !next || Number(next.text) === END_OF_FILE ? 0 : this.count(what, least, 1e6);
  }

  /** Passes the switches of sections that are empty. */
  zeros(): void {
    while (this.tokens[this.position]?.text === "0") this.position++;
  }

  /** A row of settings. Early releases lack the last. */
  settings(width: number, what: string): number[] {
    return this.numbers(this.isByLine && this.onLine === width - 1 ? width - 1 : width, what);
  }

  /** Records up to the one that starts with −9999. `isEarlyShorter` if the records of early releases lack their last value. */
  list(width: number, what: string, isEarlyShorter = false): Row[] {
    const rows: Row[] = [];
    let isAligned = true;
    for (;;) {
      const { line, onLine } = this;
      const isEnd = plainNumber(this.tokens[this.position]?.text ?? "") === END_OF_LIST;
      if (isEnd && this.isByLine) {
        this.words(onLine, what);
        return rows;
      }
      if (isAligned && onLine !== width && onLine < 2 * width && 2 * onLine > width)
        this.slip ??= {
          line,
          message: `has ${onLine} values, but each line of ${what} needs ${width}. Correct it, or the counts above it.`,
        };
      isAligned &&= onLine === width;
      const values = isEarlyShorter ? this.settings(width, what) : this.numbers(width, what);
      if (!isEnd) rows.push({ line, values });
      else {
        // A list that ends where a line does has recovered.
        if (onLine === width) this.slip = undefined;
        return rows;
      }
    }
  }

  rows(count: number, width: number, what: string): Row[] {
    const rows: Row[] = [];
    while (rows.length < count) rows.push({ line: this.line, values: this.numbers(width, what) });
    return rows;
  }

  /** Numbers in rising order. */
  edges(count: number, what: string): number[] {
    const { line } = this;
    const edges = this.numbers(count, what);
    const wrong = edges.findIndex((edge, l) => l > 0 && edge <= edges[l - 1]);
    if (wrong > 0)
      this.fail(
        `has ${edges[wrong]} after ${edges[wrong - 1]} in ${what}. They must be in ascending order. Correct them, or the count of bins above them.`,
        line,
      );
    return edges;
  }
}

export const recordOf = ({ line, values: [year, month, fleet] }: Row): SynthesisRecord => ({
  line,
  year,
  month,
  fleet,
});

export const seriesValueOf = (row: Row): SynthesisValue => ({
  ...recordOf(row),
  value: row.values[3],
  se: row.values[4],
});

/** `between` is how many values stand between the partition and the sample size. */
export function compositionOf(row: Row, between = 0): SynthesisComposition {
  const [sex, partition, ...rest] = row.values.slice(3);
  return { ...recordOf(row), sex, partition, n: rest[between], amounts: rest.slice(between + 1) };
}
