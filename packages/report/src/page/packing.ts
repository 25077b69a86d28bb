// Figures travel inside the page with their rows stored by column, which is a third of the size.
import type { Figure, Row } from "@wham-ts/plots/specs";
import { fieldsOf } from "../tabulated.js";

/** A column of text is its distinct values and a position for each row. */
type Column = readonly (number | null)[] | { readonly names: readonly Row[string][]; readonly at: readonly number[] };
export type PackedFigure = Omit<Figure, "rows"> & {
  readonly count: number;
  readonly columns: Readonly<Record<string, Column>>;
};

const DIGITS = 7;

export function pack({ rows, ...figure }: Figure): PackedFigure {
  const columnOf = (field: string): Column => {
    const values = rows.map((row) => row[field] ?? null);
    if (!values.some((value) => typeof value === "string"))
      return values.map((value) =>
        Number.isInteger(value) || value === null
          ? (value as number | null)
          : Number(Number(value).toPrecision(DIGITS)),
      );
    const places = new Map([...new Set(values)].map((value, k) => [value, k]));
    return { names: [...places.keys()], at: values.map((value) => places.get(value) ?? 0) };
  };
  return {
    ...figure,
    count: rows.length,
    columns: Object.fromEntries(fieldsOf(rows).map((field) => [field, columnOf(field)])),
  };
}

export function unpack({ count, columns, ...figure }: PackedFigure): Figure {
  const entries = Object.entries(columns);
  return {
    ...figure,
    rows: Array.from({ length: count }, (_, k) =>
      Object.fromEntries(
        entries.map(([field, column]) => [field, "names" in column ? column.names[column.at[k]] : column[k]]),
      ),
    ),
  };
}
