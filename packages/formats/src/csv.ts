import { parse } from "csv-parse/browser/esm/sync";
import { InputError } from "./faults.js";
import type { Sheet } from "./sheet.js";

const DELIMITERS = ["\t", ";", "|", ","];

/** Excel may declare it. Otherwise it is the first that most lines have, since a comma can also be a decimal mark. */
function delimiterOf(lines: readonly string[]): string | undefined {
  const declared = /^"?sep=(.)"?$/i.exec(lines[0]);
  if (declared) return declared[1];
  const sample = lines
    .filter((line) => line.trim() !== "" && !line.startsWith("#"))
    .slice(0, 200)
    .map((line) => line.replace(/"[^"]*"/g, "q").trim());
  return DELIMITERS.find((delimiter) => sample.filter((line) => line.includes(delimiter)).length >= sample.length / 2);
}

function quotedRows(text: string, delimiter: string, file: string): Sheet["rows"] {
  try {
    const options = {
      delimiter,
      record_delimiter: "\n",
      info: true,
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
    };
    const records = parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
    return records.map(({ record, info }) => ({ line: info.lines, cells: record }));
  } catch (error) {
    const line =
      text.split("\n").findIndex((each) => each.split('"').length % 2 === 0) + 1 || (error as { lines?: number }).lines;
    throw new InputError({
      file,
      line,
      message:
        "has a quotation mark that is not closed, or text after a closed one. Remove it, or quote the whole cell.",
    });
  }
}

/** Cells may be set apart by commas, semicolons, tabs, bars or spaces. Lines that start with `#` are comments. */
export function readCsv(text: string, file: string): Sheet {
  const lines = text.split("\n");
  const delimiter = delimiterOf(lines);
  const split = (line: string): string[] =>
    delimiter ? line.split(delimiter) : (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replaceAll('"', ""));
  const rows =
    delimiter && text.includes('"')
      ? quotedRows(text, delimiter, file)
      : lines.map((line, k) => ({ line: k + 1, cells: split(line) }));
  return {
    file,
    rows: rows
      .map(({ line, cells }) => ({ line, cells: cells.map((cell) => cell.trim()) }))
      .filter(({ cells }) => cells.some((cell) => cell !== "") && !/^#(?!n\/a)/i.test(cells[0])),
  };
}
