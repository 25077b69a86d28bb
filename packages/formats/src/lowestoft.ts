// The ICES (Lowestoft) files that SAM reads: one quantity by year and age in each.
import { InputError, quote } from "./faults.js";
import { plainNumber } from "./numbers.js";
import { type Content, readText } from "./text.js";

/** One Lowestoft file of values at age, such as `cn.dat`. */
export interface LowestoftTable {
  /** The file's name, as messages give it. */
  readonly file: string;
  /** The first and the last year. */
  readonly years: readonly [number, number];
  /** The first and the last age. They are negative for a survey without ages. */
  readonly ages: readonly [number, number];
  /** By year and age, whatever the layout. `null` is missing: NA or a negative number in the file. */
  readonly rows: readonly (readonly (number | null)[])[];
  /** As written: 1 by year and age, 2 by age, 3 one number, 5 by year. */
  readonly layout?: number;
  /** Numbers that are in no row, since they lie beyond the last age or have no effort to be divided by. */
  readonly unused?: readonly { readonly year: number; readonly value: number; readonly why: "age" | "effort" }[];
  /** Text after the last row, which ends the file. */
  readonly remark?: { readonly line: number; readonly text: string; readonly lines: number };
}

/** One survey of a Lowestoft tuning file. */
export interface LowestoftSurvey extends LowestoftTable {
  /** The line that heads its block, with its spacing tidied. */
  readonly name: string;
  /** The middle of the survey, as a fraction of the year. The rows are per unit of effort. */
  readonly time: number;
  /** Its start or its end is NA, so `time` is the middle of the year. */
  readonly lacksTime?: boolean;
}

type Range = [number, number];
type Kind = "table" | "surveys";

interface Line {
  readonly text: string;
  readonly line: number;
  readonly words: readonly string[];
}

const GAP = /^(NA|NaN|#?N\/A)$/i;
const isValue = (word: string): boolean => GAP.test(word) || plainNumber(word) !== undefined;
const isRow = ({ words }: Line): boolean => words.length > 0 && words.every(isValue);

/** The values that a line starts with. */
function leading(line: Line | undefined): (number | null)[] {
  const words = line?.words ?? [];
  const end = words.findIndex((word) => !isValue(word));
  return words.slice(0, end < 0 ? undefined : end).map((word) => plainNumber(word) ?? null);
}

function isRange(line: Line | undefined, least: number, most: number): boolean {
  const [first, last] = leading(line);
  return (
    [first, last].every((x) => Number.isInteger(x) && Number(x) >= least && Number(x) <= most) &&
    Number(first) <= Number(last)
  );
}

/** Whether a table's header, or a survey's, starts at this position. */
function kindAt(lines: readonly Line[], k: number, firstYear: number): Kind | undefined {
  const [layout] = leading(lines[k + 2]);
  if (isRange(lines[k], firstYear, 9999) && isRange(lines[k + 1], -1, 199) && [1, 2, 3, 5].includes(layout ?? 0))
    return leading(lines[k]).length < 4 && leading(lines[k + 2]).length < 3 ? "table" : undefined;
  const isSurvey =
    lines[k] &&
    !isRow(lines[k]) &&
    isRange(lines[k + 1], firstYear, 9999) &&
    leading(lines[k + 1]).length < 4 &&
    leading(lines[k + 2]).length >= 4;
  return isSurvey ? "surveys" : undefined;
}

/** The lines from the header on, without blank ones and comments. The title and the codes may be blank, comments or absent. */
function linesOf(content: Content, file: string): { lines: Line[]; kind?: Kind } {
  const texts = readText(content, file).split("\n");
  // Commas separate values only if one stands between the header's years. Otherwise they may be decimal commas, which are refused.
  const hasCommas = texts.some((text, k) => k < 8 && /^\s*\d{4}\s*,\s*\d{4}[\s,]*$/.test(text));
  const all = texts
    .map((each, k): Line => {
      const text = each.trim();
      const values = text.replace(/(^|\s)#(?!N\/A).*/is, "").replace(/,+$/, "");
      return { text, line: k + 1, words: values.split(hasCommas ? /[\s,;]+/ : /[\s;]+/).filter(Boolean) };
    })
    .filter(({ text }) => !/^#(?!N\/A)/i.test(text));
  const [usual, filled] = [all.slice(2), all].map((lines) => lines.filter(({ words }) => words.length > 0));
  const kind = kindAt(usual, 0, 0);
  if (kind && leading(usual[kind === "table" ? 0 : 1])[0] !== 1) return { lines: usual, kind };
  const start = [0, 1, 2, 3, 4].find((k) => kindAt(filled, k, 1000));
  return start === undefined
    ? { lines: usual, kind }
    : { lines: filled.slice(start), kind: kindAt(filled, start, 1000) };
}

/** What a file's header shows it to be, if it is a Lowestoft file at all. */
export const lowestoftKind = (content: Content, file: string): "table" | "surveys" | undefined =>
  linesOf(content, file).kind;

class Lines {
  private lines: Line[];
  private position = 0;

  constructor(
    content: Content,
    private readonly file: string,
  ) {
    this.lines = linesOf(content, file).lines;
  }

  get rest(): readonly Line[] {
    return this.lines.slice(this.position);
  }

  /** About the line last read. */
  fail(message: string): never {
    throw new InputError({
      file: this.file,
      line: this.lines[Math.min(this.position, this.lines.length) - 1]?.line,
      message,
    });
  }

  next(what: string): Line {
    return (
      this.lines[this.position++] ?? this.fail(`ends before ${what}. Check the years and the layout in its header.`)
    );
  }

  /** The values that start the next line, of which there must be at least `count`. */
  values(count: number, what: string): (number | null)[] {
    const line = this.next(what);
    const values = leading(line);
    const word = line.words[values.length];
    if (values.length >= count) return values;
    if (word === undefined)
      this.fail(`has ${values.length} values, but ${what} needs ${count}. Fill the line, with NA for a gap.`);
    const remedy = /^-?\d+,\d+$/.test(word) ? "Write a decimal point, and no mark between thousands." : "Correct it.";
    return this.fail(`has ${quote(word)} where ${what} should be a number. ${remedy}`);
  }

  range(what: string, longest: number): Range {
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

  /** Joins the lines of rows that all run over equally many, as Fortran writes long ones. */
  private unwrap(count: number, width: number): void {
    const { rest } = this;
    const span = Math.ceil(width / Math.max(1, leading(rest[0]).length));
    if (span < 2 || rest.length < span * count) return;
    const joined = Array.from({ length: count }, (_, y) => ({
      ...rest[y * span],
      words: rest.slice(y * span, (y + 1) * span).flatMap(({ words }) => words),
    }));
    if (joined.every((line) => isRow(line) && line.words.length === width))
      this.lines = [...this.lines.slice(0, this.position), ...joined, ...rest.slice(span * count)];
  }

  /** A row for each year. A column of the years themselves, before or after the values, is dropped. */
  rows([first, last]: Range, width: number): (number | null)[][] {
    const count = last - first + 1;
    this.unwrap(count, width);
    const rows = Array.from({ length: count }, (_, y) => this.values(width, `the row of ${first + y}`));
    const isLabel = (k: number): boolean => rows.every((row, y) => row.length > width && row.at(k) === first + y);
    if (count > 1 && isLabel(0)) return rows.map((row) => row.slice(1));
    return rows.map((row, y) => (row.length > width && row.at(-1) === first + y ? row.slice(0, -1) : row));
  }

  /** The lines that are left, if any, as a remark. */
  remark(): Pick<LowestoftTable, "remark"> {
    const { rest } = this;
    return rest.length > 0 ? { remark: { line: rest[0].line, text: rest[0].text, lines: rest.length } } : {};
  }
}

const lengthOf = ([first, last]: readonly [number, number]): number => last - first + 1;
const known = (value: number | null): number | null => (value !== null && value >= 0 ? value : null);
const unusedOf = (values: readonly (number | null)[], year: number, why: "age" | "effort") =>
  values.flatMap((value) => (value !== null && value >= 0 ? [{ year, value, why }] : []));

/** Reads a Lowestoft file of values at age. `file` is the name that messages give it. */
export function readLowestoftTable(content: Content, file: string): LowestoftTable {
  const lines: Lines = new Lines(content, file);
  const years = lines.range("the first and last year", 1000);
  const ages = lines.range("the first and last age", 200);
  const [layout] = lines.values(1, "the layout code");
  if (layout !== 1 && layout !== 2 && layout !== 3 && layout !== 5)
    lines.fail(
      `has the layout code ${layout ?? "NA"}. It must be 1 (a row for each year), 2 (one row for all years), 3 (one number for all years and ages) or 5 (one number for each year).`,
    );
  const [byYear, byAge] = [layout === 1 || layout === 5, layout <= 2];
  const width = byAge ? lengthOf(ages) : 1;
  const written = lines.rows(byYear ? years : [years[0], years[0]], width);
  // A row for all years says no more for being repeated.
  while (!byYear && lines.rest.length > 0 && leading(lines.rest[0]).join() === written[0].join()) lines.next("a row");
  const [after] = lines.rest;
  if (after && (isRow(after) || leading(after).length >= Math.max(2, width)))
    lines.fail(
      `has more rows after this one than its years ${years.join("–")} and its layout allow. Correct its header.`,
    );
  const rows = Array.from({ length: lengthOf(years) }, (_, y) =>
    Array.from({ length: lengthOf(ages) }, (_, a) => known(written[byYear ? y : 0][byAge ? a : 0])),
  );
  const unused = written.flatMap((row, y) => unusedOf(row.slice(width), years[0] + y, "age"));
  return { file, years, ages, rows, layout, unused, ...lines.remark() };
}

function readSurvey(lines: Lines, file: string): LowestoftSurvey {
  const title = lines.next("a survey's name");
  if (isRow(title))
    lines.fail(`has ${quote(title.text)} where a survey's name should start. Check the years of the survey above.`);
  const years = lines.range("the first and last year", 1000);
  const [, , start, end] = lines.values(4, "the timing of the survey");
  const [firstAge] = leading(lines.rest[0]);
  const isAgeless = typeof firstAge === "number" && firstAge < 0;
  const [, lastAge] = isAgeless ? lines.values(1, "the ages") : [];
  const ages: Range = isAgeless
    ? [firstAge, Math.max(firstAge, lastAge ?? firstAge)]
    : lines.range("the first and last age", 200);
  const width = isAgeless ? 1 : lengthOf(ages);
  const written = lines.rows(years, 1 + width);
  const rows = written
    .map(([effort, ...values]) =>
      values
        .slice(0, width)
        .map((value) => (known(value) !== null && known(effort) ? Number(value) / Number(effort) : null)),
    )
    .map((row) => row.map((value) => (Number.isFinite(value) ? value : null)));
  const unused = written.flatMap(([, ...values], y) => [
    ...unusedOf(
      rows[y].map((value, a) => (value === null ? values[a] : null)),
      years[0] + y,
      "effort",
    ),
    ...unusedOf(values.slice(width), years[0] + y, "age"),
  ]);
  const name = title.text.replace(/[\s,;]+$/, "").replace(/\s+/g, " ");
  return {
    file,
    name,
    years,
    ages,
    ...(start === null || end === null ? { time: 0.5, lacksTime: true } : { time: (start + end) / 2 }),
    rows,
    layout: 1,
    unused,
  };
}

/** Reads every survey in a Lowestoft tuning file. `file` is the name that messages give it. */
export function readLowestoftSurveys(content: Content, file: string): LowestoftSurvey[] {
  const lines: Lines = new Lines(content, file);
  const surveys: LowestoftSurvey[] = [];
  for (let { rest } = lines; rest.length > 0; { rest } = lines) {
    if (surveys.length > 0 && !rest.some(isRow))
      return surveys.with(-1, { ...surveys[surveys.length - 1], ...lines.remark() });
    surveys.push(readSurvey(lines, file));
  }
  return surveys;
}
