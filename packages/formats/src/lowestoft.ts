// The ICES (Lowestoft) files that SAM reads: one quantity by year and age in each.
import { InputError, quote } from "./faults.js";
import { plainNumber } from "./numbers.js";
import { type Content, readText } from "./text.js";

export interface LowestoftTable {
  readonly file: string;
  readonly years: readonly [number, number];
  /** Negative for a survey without ages. */
  readonly ages: readonly [number, number];
  /** By year and age. `null` is missing. */
  readonly rows: readonly (readonly (number | null)[])[];
}

export interface LowestoftSurvey extends LowestoftTable {
  readonly name: string;
  /** The middle of the survey, as a fraction of the year. The rows are per unit of effort. */
  readonly time: number;
}

/** The lines after the title and the codes, without blank ones and comments. */
class Lines {
  private readonly lines: { text: string; line: number }[];
  private position = 0;

  constructor(
    content: Content,
    private readonly file: string,
  ) {
    const all = readText(content, file)
      .split("\n")
      .map((text, k) => ({ text: text.trim(), line: k + 1 }));
    this.lines = all
      .filter(({ text }) => !text.startsWith("#"))
      .slice(2)
      .filter(({ text }) => text !== "");
  }

  get ended(): boolean {
    return this.position >= this.lines.length;
  }

  /** About the line last read. */
  fail(message: string): never {
    throw new InputError({
      file: this.file,
      line: this.lines[Math.min(this.position, this.lines.length) - 1]?.line,
      message,
    });
  }

  text(what: string): string {
    return (
      this.lines[this.position++]?.text ??
      this.fail(`ends before ${what}. Check the years and the layout in its header.`)
    );
  }

  /** Any further values on the line are dropped. */
  values(count: number, what: string): (number | null)[] {
    const words = this.text(what).split(/\s+/).slice(0, count);
    if (words.length < count)
      this.fail(`has ${words.length} values, but ${what} needs ${count}. Fill the line, with NA for a gap.`);
    return words.map((word) =>
      word === "NA"
        ? null
        : (plainNumber(word) ?? this.fail(`has ${quote(word)} where ${what} should be a number. Correct it.`)),
    );
  }

  range(what: string, longest: number): [number, number] {
    const [first, last] = this.values(2, what);
    if (
      first === null ||
      last === null ||
      !Number.isInteger(first) ||
      !Number.isInteger(last) ||
      last < first ||
      last - first >= longest
    ) {
      this.fail(`should give ${what} as two whole numbers in order, less than ${longest} apart.`);
    }
    return [first, last];
  }
}

const lengthOf = ([first, last]: readonly [number, number]): number => last - first + 1;
const known = (value: number | null): number | null => (value !== null && value >= 0 ? value : null);

export function readLowestoftTable(content: Content, file: string): LowestoftTable {
  const lines: Lines = new Lines(content, file);
  const years = lines.range("the first and last year", 1000);
  const ages = lines.range("the first and last age", 200);
  const [layout] = lines.values(1, "the layout");
  if (layout !== 1 && layout !== 2 && layout !== 3 && layout !== 5)
    lines.fail(`has the layout ${layout}. It must be 1, 2, 3 or 5.`);
  const [byYear, byAge] = [layout === 1 || layout === 5, layout <= 2];
  const written = Array.from({ length: byYear ? lengthOf(years) : 1 }, (_, y) =>
    lines.values(byAge ? lengthOf(ages) : 1, `the row of ${years[0] + y}`),
  );
  if (!lines.ended)
    lines.fail(
      `has more rows after this one than its years ${years.join("–")} and its layout allow. Correct its header.`,
    );
  const rows = Array.from({ length: lengthOf(years) }, (_, y) =>
    Array.from({ length: lengthOf(ages) }, (_, a) => known(written[byYear ? y : 0][byAge ? a : 0])),
  );
  return { file, years, ages, rows };
}

export function readLowestoftSurveys(content: Content, file: string): LowestoftSurvey[] {
  const lines: Lines = new Lines(content, file);
  const surveys: LowestoftSurvey[] = [];
  while (!lines.ended) {
    const name = lines.text("a survey's name");
    if (!/^\p{L}/u.test(name))
      lines.fail(`has ${quote(name)} where a survey's name should start. Check the years of the survey above.`);
    const years = lines.range("the first and last year", 1000);
    const [, , start, end] = lines.values(4, "the timing of the survey");
    if (start === null || end === null)
      lines.fail("should give the start and the end of the survey as fractions of the year.");
    const ages = lines.range("the first and last age", 200);
    const rows = Array.from({ length: lengthOf(years) }, (_, y) => {
      const [effort, ...values] = lines
        .values(1 + (ages[0] < 0 ? 1 : lengthOf(ages)), `the row of ${years[0] + y}`)
        .map(known);
      return values.map((value) =>
        value !== null && effort && Number.isFinite(value / effort) ? value / effort : null,
      );
    });
    surveys.push({ file, name, years, ages, time: (start + end) / 2, rows });
  }
  return surveys;
}
