// One pasted table, made into a CSV file that the model reads.
import { InputError, readTable, type Shape } from "@wham-ts/formats";
import { describeRuns, total } from "@wham-ts/model/lists";
import { csvOf, pastedRows, type Rows } from "../tables/cells.js";

export interface Reading {
  /** The table as the model will read it. */
  readonly csv: string;
  /** In words, for the user to check against what was meant. */
  readonly summary: string;
  /** Ascending. Of a series, only the years with a value above 0. Empty for one row that serves all years. */
  readonly years: readonly number[];
  /** Ascending. Empty if the table names none. */
  readonly ages: readonly number[];
  /** The values by age, if the table is one row for all years. */
  readonly row?: readonly number[];
  readonly hasSampleSizes?: boolean;
  /** Whether its rows are shares, and so say nothing of numbers. */
  readonly isShares?: boolean;
}

type Table = ReturnType<typeof readTable>;

const isYear = (cell = ""): boolean => /^(1[6-9]|2[01])\d\d$/.test(cell);
const isYearHeading = (cell: string): boolean => /^(years?|yr)$/i.test(cell);
const widthOf = (rows: Rows): number => rows.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);

function refuse(message: string): never {
  throw new InputError({ message });
}

/** From the headings on, without any title above them, and without empty rows. */
function rowsIn(text: string): string[][] {
  const rows = pastedRows(text).filter((row) => row.some(Boolean));
  if (rows.length === 0) refuse("The table has nothing in its cells.");
  const headings = rows.findIndex((row) => row.filter(Boolean).length > 1 && row.some(isYearHeading));
  return rows.slice(Math.max(0, headings));
}

/** Whether the first row is already a year's data. A table whose first row counts up the years is refused. */
function lacksHeadings([first, second]: Rows): boolean {
  if (!isYear(first[0])) return false;
  const isNextYear = (cell = ""): boolean => Number(cell) === Number(first[0]) + 1;
  if (isNextYear(first[1]) && !isNextYear(second?.[0]))
    refuse("The table has its years across the top. Transpose it, so that each year has a row.");
  return true;
}

/** A box shows no line numbers, so a fault's row is named by its year where it has one. */
function tableOf(rows: Rows, shape: Shape): Table {
  try {
    return readTable(csvOf(rows), "", shape);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ line = 1, message }] = error.faults;
    const year = rows[line - 1]?.[rows[0].findIndex(isYearHeading)];
    const row = line === 1 ? "The first row" : isYear(year) ? `The row for ${year}` : "A row";
    return refuse(`${row}${/^(has|needs|repeats) /.test(message) ? "" : ":"} ${message}`);
  }
}

const yearsText = (years: readonly number[]): string =>
  years.length === 1 ? `the year ${years[0]}` : `${years.length} years, ${years[0]}–${years.at(-1)}`;

/** Names the columns that were not read. */
const unusedText = ({ warnings }: Table): string => warnings.map(({ message }) => ` Note that ${message}`).join("");

/** Year, value and perhaps errors. The values may have any heading, or there may be none. `cv` serves a table without errors. */
export function readSeries(text: string, cv: string): Reading {
  const given = rowsIn(text);
  const [width, isBare] = [widthOf(given), lacksHeadings(given)];
  if (isBare && width > 3)
    refuse("The table has no headings, and more than three columns. Paste the year, the total and perhaps its CV.");
  const [head, ...body] = isBare ? [["year", "value", "cv"].slice(0, width), ...given] : given;
  const others = head.filter((cell) => cell && !/^(cv|sd)\b/i.test(cell) && !isYearHeading(cell));
  const named = [head.map((cell) => (others.length === 1 && cell === others[0] ? "value" : cell)), ...body];
  const table = tableOf(named, { keys: ["year"], fields: ["value", "cv", "sd"] });
  if (!table.fields.includes("value"))
    refuse('It is not clear which column has the totals. Give it the heading "value", or paste only it and the years.');
  const years = table.rows.filter(({ fields }) => Number(fields.value) > 0).map(({ keys }) => keys[0]);
  if (years.length === 0) refuse("The table has no year with a value above 0.");
  const hasErrors = table.fields.some((name) => name !== "value");
  const withCv = (row: readonly string[], r: number): string[] => [
    ...Array.from({ length: width }, (_, c) => row[c] ?? ""),
    r === 0 ? "cv" : cv,
  ];
  const errors = !hasErrors ? `a CV of ${cv}` : isBare ? "the third column as the CVs" : "its own errors";
  return {
    csv: csvOf(hasErrors ? named : named.map(withCv)),
    years,
    ages: [],
    summary: `${yearsText(years)}, with ${errors}.${unusedText(table)}`,
  };
}

/** A row for each year and a column for each age. */
export function readByAge(text: string): Reading {
  const given = rowsIn(text);
  if (lacksHeadings(given))
    refuse('The table has no headings. Copy the row with "year" and the ages too, so that the first age is known.');
  const table = tableOf(given, { keys: ["year"], fields: ["n"], across: "age" });
  const { rows, categories: ages, fields } = table;
  if (rows.length === 0) refuse("The table has only its headings. Copy the rows below them too.");
  const years = rows.map(({ keys }) => keys[0]);
  const sums = rows.map(({ values }) => total(values.map(Number))).filter(Boolean);
  const hasSampleSizes = fields.includes("n");
  return {
    csv: csvOf(given),
    years,
    ages,
    hasSampleSizes,
    isShares: [1, 100].some((whole) => sums.every((sum) => Math.abs(sum / whole - 1) < 0.03)),
    summary: `${yearsText(years)}, ages ${describeRuns(ages)}${hasSampleSizes ? ", with sample sizes" : ""}.${unusedText(table)}`,
  };
}

/** A table by year and age, or one row or column of numbers for all years, with or without its ages. */
export function readBiology(text: string): Reading {
  const given = text.trim().includes("\n")
    ? rowsIn(text)
    : [text.trim().split(text.includes("\t") ? /\t/ : /\s*;\s*|,?\s+|(?<=\.\d+),|,(?=\d+\.)/)];
  // A weight in grams may look like a year, but one column cannot be a table by year.
  if (widthOf(given) > 1 && given.some(([first]) => isYear(first) || isYearHeading(first))) return readByAge(text);
  const lines = given.length > 2 ? given[0].map((_, c) => given.map((row) => row[c] ?? "")) : given;
  if (lines.length > 2)
    refuse("The table has no column of years. Paste a table by year and age, or one row of numbers for all years.");
  // A label such as "age" or "weight" may lead its numbers.
  const [values, headings] = lines.map((line) => (/\d|^NA$/.test(line[0]) ? line : line.slice(1))).reverse();
  // The reader of tables checks the numbers, and for that the row needs a year. Any will do.
  const rows = [
    ["year", ...(headings ?? values.map((_, k) => String(k + 1)))],
    ["1", ...values],
  ];
  const table = tableOf(rows, { keys: ["year"], across: "age" });
  const row = table.rows[0].values.map((value) => value ?? refuse("The row has a gap. Give a number for each age."));
  const summary =
    row.length === 1
      ? `${row[0]} at all ages, in all years.`
      : `${row.length} ages, the same in all years: ${row.join(", ")}.`;
  return {
    csv: csvOf(rows),
    row,
    summary: summary + unusedText(table),
    years: [],
    ages: headings ? table.categories : [],
  };
}
