/** Cells as text, from a CSV file or a spreadsheet. Empty rows are left out. */
export interface Sheet {
  readonly file: string;
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
}
