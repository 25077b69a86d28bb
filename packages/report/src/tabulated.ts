import type { Row } from "@wham-ts/plots/specs";

/** The fields that any row has, in the order in which they first appear. */
export function fieldsOf(rows: readonly Row[]): string[] {
  const fields = new Set<string>();
  for (const row of rows) for (const field in row) if (row[field] !== undefined) fields.add(field);
  return [...fields];
}

/** Rows as a header and lines. */
export function tabulated(rows: readonly Row[]): Row[string][][] {
  const fields = fieldsOf(rows);
  return [fields, ...rows.map((row) => fields.map((field) => row[field]))];
}
