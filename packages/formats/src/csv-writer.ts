/** A value to write in a CSV file. `null` and `undefined` leave the cell empty. */
export type Cell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function writeCell(cell: Cell): string {
  if (typeof cell !== "string")
    return cell === null || cell === undefined || (typeof cell === "number" && !Number.isFinite(cell))
      ? ""
      : String(cell);
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A CSV file that R and spreadsheets read as it is. A gap is an empty cell. */
export function writeCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(writeCell).join(",")}\n`).join("");
}
