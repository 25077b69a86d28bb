import { InputError } from "./faults.js";

export interface SheetRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Cells as text, from a CSV file or a spreadsheet. Empty rows are left out. */
export interface Sheet {
  readonly file: string;
  /** They may be read afresh on each pass, so that a large file's cells are never all held at once. */
  readonly rows: Iterable<SheetRow>;
}

/** The rows and columns are those of an Excel sheet. */
export const MOST = { rows: 1_048_576, columns: 16_384, cells: 10_000_000 } as const;

export function checkExtent(file: string, line: number, extent: Partial<Record<keyof typeof MOST, number>>): void {
  for (const what of ["columns", "rows", "cells"] as const)
    if ((extent[what] ?? 0) > MOST[what])
      throw new InputError({
        file,
        line,
        message: `has more than ${MOST[what].toLocaleString("en")} ${what}, which is the limit. Keep only the data that the model uses.`,
      });
}
