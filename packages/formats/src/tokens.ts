import { InputError, quote } from "./faults.js";
import { plainNumber } from "./numbers.js";

export interface Token {
  readonly text: string;
  readonly line: number;
  /** How many comment lines come before it. Tokens with the same number have no comment line between them. */
  readonly section: number;
}

/** The words of a file in which `#` starts a comment. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let section = 0;
  text.split("\n").forEach((line, k) => {
    if (line.trimStart().startsWith("#")) section++;
    for (const word of line.split("#")[0].match(/\S+/g) ?? []) tokens.push({ text: word, line: k + 1, section });
  });
  return tokens;
}

/** Reads values whose meaning depends on their position. Each method is told what it is reading, for its faults. */
export class TokenStream {
  protected position = 0;

  constructor(
    protected readonly tokens: readonly Token[],
    readonly file: string,
  ) {}

  /** The line of the next value. */
  get line(): number {
    return (this.tokens[this.position] ?? this.tokens[this.tokens.length - 1])?.line ?? 1;
  }

  fail(message: string, line: number = this.line): never {
    throw new InputError({ file: this.file, line, message });
  }

  words(count: number, what: string): readonly Token[] {
    if (!(this.position + count <= this.tokens.length))
      this.fail(
        `ends before ${what} is complete. Check that the file has not been cut short, and that the sizes at its top are right.`,
      );
    this.position += count;
    return this.tokens.slice(this.position - count, this.position);
  }

  numbers(count: number, what: string): number[] {
    return this.words(count, what).map(
      ({ text, line }) =>
        plainNumber(text) ??
        this.fail(`has ${quote(text)} where ${what} should be a number. Correct it, or put # before a comment.`, line),
    );
  }

  number(what: string): number {
    return this.numbers(1, what)[0];
  }

  /** A whole number that gives the size of something. */
  count(what: string, least: number, most: number): number {
    const line = this.line;
    const value = this.number(what);
    if (!Number.isInteger(value) || value < least || value > most)
      this.fail(
        `gives ${value} as ${what}, which must be a whole number from ${least} to ${most}. Check for a missing or a surplus value above.`,
        line,
      );
    return value;
  }

  matrix(rows: number, columns: number, what: string): number[][] {
    const values = this.numbers(rows * columns, what);
    return Array.from({ length: rows }, (_, i) => values.slice(i * columns, (i + 1) * columns));
  }
}
