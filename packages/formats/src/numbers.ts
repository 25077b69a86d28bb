import { quote } from "./faults.js";

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A finite number written with a decimal point, or `undefined`. */
export function plainNumber(text: string): number | undefined {
  const value = PLAIN.test(text) ? Number(text) || Number(text.replace(/d/i, "e")) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

const GAPS = new Set(["", "na", "n/a", "#n/a", "nan", "null", "."]);
const GAP_CODES = new Set([-999, -9999]);
/** A mark that could be a decimal one or could set off thousands, as in 1,234. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

/** Typeset minus signs become hyphens, and spaces or apostrophes between thousands go. */
const tidy = (cell: string): string => {
  const signed = cell.replace(/^[−–]/, "-");
  return /^[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/.test(signed) ? signed.replace(/[\s'’]/g, "") : signed;
};

/** As a spreadsheet writes what it took for a date: 2024-05-01, 1/5/2024, 1-May, 01. Mai or May-01. */
const DATE = /^(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[-. ]+\p{L}{3,4}\.?([- ]\d+)?|\p{L}{3,4}[-. ]+\d\d)$/u;
const MONTH = /^[\d/.-]+$|jan|f[eé][bv]|m[aä][riy]|mrz|a[pvb]r|ju[nli]|a[uo][gû]|sep|o[ck]t|nov|d[eé][czs]/i;

/** What is wrong with a cell that is not a number, and how it probably came about. */
function problemOf(written: string): string {
  if (DATE.test(written) && MONTH.test(written))
    return `${quote(written)} is a date, which a spreadsheet makes of a number such as 1.5 or 1-5. Format the column as numbers, and type it again.`;
  if (/^(["”“″〃]|''|,,)$/.test(written)) return "there is a ditto mark. Write the number in its place.";
  const percent = written.endsWith("%") ? plainNumber(written.slice(0, -1).trim().replace(",", ".")) : undefined;
  if (percent !== undefined)
    return `${quote(written)} is a percentage. Write it as a proportion, ${Number((percent / 100).toPrecision(12))}.`;
  return `${quote(written)} is not a number. Write one, or leave the cell empty or NA for a gap.`;
}

/** A number, `null` for a gap, or what is wrong with the cell. */
export type CellReader = (cell: string) => number | null | { problem: string };

/** Reads the numbers of one table. Its unambiguous cells say which mark is the decimal one; nothing is guessed. */
export function cellReader(cells: Iterable<string>): CellReader {
  const hasDecimalComma = (cell: string): boolean =>
    GROUPED[","].test(cell) || plainNumber(cell.replace(",", ".")) !== undefined;
  const seen = { decimalComma: false, ".": false, ",": false };
  for (const written of cells) {
    // Only a comma, or a second point, can say anything.
    if (!written.includes(",") && written.indexOf(".") === written.lastIndexOf(".")) continue;
    const cell = tidy(written);
    if (EITHER.test(cell)) continue;
    seen.decimalComma ||= cell.includes(",") && hasDecimalComma(cell);
    for (const each of [".", ","] as const) seen[each] ||= GROUPED[each].test(cell);
  }
  const mark = seen.decimalComma ? "," : ".";
  const other = mark === "," ? "." : ",";
  const grouped = seen[mark];

  return (written) => {
    let cell = written;
    let value = mark === "." ? plainNumber(cell) : undefined;
    if (value === undefined) {
      cell = tidy(cell);
      if (GAPS.has(cell.toLowerCase())) return null;
      if (EITHER.test(cell) && cell.includes(other) && !grouped) {
        return {
          problem: `${quote(written)} could be ${cell.replace(other, "")} or ${cell.replace(other, ".")}. Write it without a thousands mark, or with a decimal ${mark === "." ? "point" : "comma"}.`,
        };
      }
      value = plainNumber((GROUPED[mark].test(cell) ? cell.replaceAll(other, "") : cell).replace(mark, "."));
    }
    if (value === undefined) return { problem: problemOf(written) };
    return GAP_CODES.has(value) ? null : value;
  };
}
