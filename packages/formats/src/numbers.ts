import { quote } from "./faults.js";

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** A finite number written with a decimal point, or `undefined`. */
export function plainNumber(text: string): number | undefined {
  const value = PLAIN.test(text) ? Number(text.replace(/d/i, "e")) : Number.NaN;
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

/** A number, `null` for a gap, or what is wrong with the cell. */
export type CellReader = (cell: string) => number | null | { problem: string };

/** Reads the numbers of one table. Its unambiguous cells say which mark is the decimal one; nothing is guessed. */
export function cellReader(cells: readonly string[]): CellReader {
  const clear = cells.some((cell) => cell.includes(",")) ? cells.map(tidy).filter((cell) => !EITHER.test(cell)) : [];
  const hasDecimalComma = (cell: string): boolean =>
    cell.includes(",") && (GROUPED[","].test(cell) || plainNumber(cell.replace(",", ".")) !== undefined);
  const mark = clear.some(hasDecimalComma) ? "," : ".";
  const other = mark === "," ? "." : ",";
  const grouped = clear.some((cell) => GROUPED[mark].test(cell));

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
    if (value === undefined)
      return { problem: `${quote(written)} is not a number. Write one, or leave the cell empty or NA for a gap.` };
    return GAP_CODES.has(value) ? null : value;
  };
}
