// One pasted table, made into a CSV file that the model reads.
import { InputError, readTable } from "@wham-ts/formats";
import { describeRuns, total } from "@wham-ts/model/lists";
import { csvOf, pastedRows, type Rows } from "../tables/cells.js";

export interface Reading {
  readonly csv: string;
  /** In words, for the user to check against what was meant. */
  readonly summary: string;
  readonly years: readonly number[];
  readonly ages: readonly number[];
  /** Of a table that is one row for all years. */
  readonly row?: readonly number[];
  readonly hasSampleSizes?: boolean;
  /** Whether its rows are shares, and so say nothing of numbers. */
  readonly isShares?: boolean;
}

const isYear = (cell = ""): boolean => /^\d{4}$/.test(cell);
const refuse = (message: string): never => {
  throw new InputError({ message });
};
/** From the headings on, without any title above them. */
function rowsIn(text: string): string[][] {
  const rows = pastedRows(text).filter((row) => row.some(Boolean));
  if (rows.length === 0) refuse("has nothing in its cells.");
  const headings = rows.findIndex(
    (row) => row.filter(Boolean).length > 1 && row.some((cell) => /^(years?|yr)$/i.test(cell)),
  );
  return rows.slice(Math.max(0, headings));
}

const yearsText = (years: readonly number[]): string => `${years.length} years, ${years[0]}–${years.at(-1)}`;

/** Year, value and perhaps errors. The values may have any heading, or there may be none. `cv` serves a table without errors. */
export function readSeries(text: string, cv: string): Reading {
  const given = rowsIn(text);
  const width = given[0].findLastIndex(Boolean) + 1;
  if (isYear(given[0][0]) && width > 3 && !isYear(given[0][1]))
    refuse("has more than three columns. Paste the year, the total and perhaps its CV.");
  const [head, ...body] =
    isYear(given[0][0]) && !isYear(given[0][1]) ? [["year", "value", "cv"].slice(0, width), ...given] : given;
  const isError = (cell: string): boolean => /^(cv|sd)\b/i.test(cell);
  const others = head.filter((cell) => cell && !isError(cell) && !/^(years?|yr)$/i.test(cell));
  const named = head.map((cell) => (others.length === 1 && cell === others[0] ? "value" : cell));
  const hasErrors = head.some(isError);
  const rows: Rows = hasErrors
    ? [named, ...body]
    : [named, ...body].map((row, r) => [...named.map((_, c) => row[c] ?? ""), r === 0 ? "cv" : cv]);
  const csv = csvOf(rows);
  const table = readTable(csv, "", { keys: ["year"], fields: ["value", "cv", "sd"] });
  if (!table.fields.includes("value"))
    refuse('has no plain column of totals. Head that column "value", or paste only it and the years.');
  const observed = table.rows.filter(({ fields }) => Number(fields.value) > 0);
  if (observed.length === 0) refuse("has no year with a value above 0.");
  const years = observed.map(({ keys }) => keys[0]);
  return {
    csv,
    years,
    ages: [],
    summary: `${yearsText(years)}, ${hasErrors ? "with its own errors" : `with a CV of ${cv}`}.`,
  };
}

/** A row for each year and a column for each age. */
export function readByAge(text: string): Reading {
  const given = rowsIn(text);
  if (isYear(given[0][0]) && !isYear(given[0][1]))
    refuse("has no headings. Copy the row above too, with year and the ages, so that the first age is known.");
  const csv = csvOf(given);
  const { rows, categories: ages, fields } = readTable(csv, "", { keys: ["year"], fields: ["n"], across: "age" });
  if (rows.length === 0) refuse("has only its headings.");
  const years = rows.map(({ keys }) => keys[0]);
  const sums = rows.map(({ values }) => total(values.map(Number))).filter(Boolean);
  const hasSampleSizes = fields.includes("n");
  return {
    csv,
    years,
    ages,
    hasSampleSizes,
    isShares: [1, 100].some((whole) => sums.every((sum) => Math.abs(sum / whole - 1) < 0.03)),
    summary: `${yearsText(years)}, ages ${describeRuns(ages)}${hasSampleSizes ? ", with sample sizes" : ""}.`,
  };
}

/** Such a table, or one row or column of numbers for all years, with or without its ages. */
export function readBiology(text: string): Reading {
  const given = text.trim().includes("\n")
    ? rowsIn(text)
    : [text.trim().split(text.includes("\t") ? /\t/ : /\s*;\s*|,?\s+|(?<=\.\d+),|,(?=\d+\.)/)];
  if (given.some(([first]) => isYear(first) || /^(years?|yr)$/i.test(first))) return readByAge(text);
  const lines = given.length > 2 ? given[0].map((_, c) => given.map((row) => row[c] ?? "")) : given;
  if (lines.length > 2)
    refuse("has no column of years. Paste a table by year and age, or one row of numbers for all years.");
  // A label such as "age" or "weight" may lead its numbers.
  const [values, headings] = lines.map((line) => (/\d/.test(line[0]) ? line : line.slice(1))).reverse();
  const csv = csvOf([
    ["year", ...(headings ?? values.map((_, k) => String(k + 1)))],
    ["2000", ...values],
  ]);
  const { rows, categories } = readTable(csv, "", { keys: ["year"], across: "age" });
  const row = rows[0].values.map((value) => value ?? refuse("has a gap. Give a number for each age."));
  const summary =
    row.length === 1
      ? `${row[0]} at all ages, in all years.`
      : `${row.length} ages, the same in all years: ${row.join(", ")}.`;
  return { csv, row, summary, years: [], ages: headings ? categories : [] };
}
