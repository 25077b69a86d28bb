// CSV as people write it. A parser that follows the standard takes two ditto marks for one quoted cell, and so loses
// the rows between them.
import { InputError } from "./faults.js";
import { checkExtent, MOST, type Sheet, type SheetRow } from "./sheet.js";

const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 200;
/** A file below this size is split once, and kept. */
const SMALL = 1e6;
const isComment = (line: string): boolean => /^\s*"?#(?!n\/a)/i.test(line);

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** Without a delimiter, spaces set the cells apart. */
const splitPlain = (line: string, delimiter: string | undefined): string[] =>
  delimiter
    ? line.split(delimiter, MOST.columns + 1).map((cell) => cell.trim())
    : (line.slice(0, 1e6).match(/"[^"]*"(?!\S)|\S+/g) ?? []).map((cell) =>
        cell === '"' ? cell : cell.replaceAll('"', "").trim(),
      );

/**
 * The character between cells, or nothing for spaces. Excel may declare it with `sep=`. Otherwise it is one that most lines
 * have and that sets a known heading apart, since notes and decimals have commas too.
 */
function delimiterOf(text: string, isHeading: (cell: string) => boolean): string | undefined {
  const declared = /^"?sep=(.)"?(\n|$)/i.exec(text);
  if (declared) return declared[1];
  const lines: string[] = [];
  for (const [line] of text.matchAll(/.+/g)) {
    if (line.trim() !== "" && !line.startsWith("#")) lines.push(line.slice(0, 1e4));
    if (lines.length === SAMPLE_LINES) break;
  }
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, "q").trim());
  const common = DELIMITERS.filter((each) => bare.filter((line) => line.includes(each)).length >= bare.length / 2);
  const findsHeading = (delimiter: string | undefined): boolean =>
    lines.some((line) => {
      const cells = splitPlain(line, delimiter);
      return cells.length > 1 && cells.some((cell) => isHeading(cell.replaceAll('"', "")));
    });
  const candidates = [...common, undefined];
  return candidates[Math.max(0, candidates.findIndex(findsHeading))];
}

/** Where the quotation mark that closes the one at `open` is, or −1. A doubled one is part of the text. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** Whether the lines inside a quoted cell are rows of data, and not a note that runs over several lines. */
const holdsRows = (inside: string, delimiter: string): boolean =>
  inside
    .split("\n", 1000)
    .slice(1)
    .some((line) => splitPlain(line, delimiter).filter((cell) => /^-?[\d.,]+$/.test(cell)).length > 1);

/** The cells of a row with quotation marks, and where it ends; or nothing, if the marks do not pair up. */
function splitQuoted(text: string, start: number, delimiter: string): { cells: string[]; end: number } | undefined {
  const cells: string[] = [];
  let end = endOfLine(text, start);
  const endOfCell = (from: number): number => {
    let at = from;
    while (at < end && text[at] !== delimiter) at++;
    return at;
  };
  for (let at = start; at <= end && cells.length <= MOST.columns; at++) {
    const plainEnd = endOfCell(at);
    const plain = text.slice(at, plainEnd).trim();
    const open = plain.startsWith('"') ? text.indexOf('"', at) : -1;
    const close = open < 0 ? -1 : closingQuote(text, open);
    const isDitto = plain === '"' && (close < 0 || close > end || text.slice(close + 1, endOfCell(close + 1)).trim());
    if (open < 0 || isDitto) {
      cells.push(plain);
      at = plainEnd;
      continue;
    }
    if (close < 0) return undefined;
    const inside = text.slice(open + 1, close);
    const isOneLine = close < end;
    if (!isOneLine) end = endOfLine(text, close);
    at = endOfCell(close + 1);
    const after = text.slice(close + 1, at);
    if (!isOneLine && (after.trim() !== "" || holdsRows(inside, delimiter))) return undefined;
    cells.push(after.trim() === "" ? inside.replaceAll('""', '"').trim() : `"${inside}"${after}`.trim());
  }
  return { cells, end };
}

function* rowsOf(text: string, file: string, delimiter: string | undefined): Generator<SheetRow> {
  let [rows, count] = [0, 0];
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    let end = text[start] === "\n" ? start : endOfLine(text, start);
    const written = text.slice(start, end);
    const first = line;
    let cells = written === "" || isComment(written) ? undefined : splitPlain(written, delimiter);
    // Where every quotation mark stands alone in its cell, they are all ditto marks.
    if (delimiter && written.includes('"') && cells?.some((cell) => cell !== '"' && cell.startsWith('"'))) {
      const quoted = splitQuoted(text, start, delimiter);
      if (!quoted)
        throw new InputError({
          file,
          line,
          message: "has a quotation mark that is not closed in its row. Remove it, or quote the whole cell.",
        });
      for (; end < quoted.end; end = endOfLine(text, end + 1)) line++;
      cells = quoted.cells;
    }
    start = end + 1;
    if (!cells?.some((cell) => cell !== "")) continue;
    count += cells.length;
    checkExtent(file, first, { rows: ++rows, columns: cells.length, cells: count });
    yield { line: first, cells };
  }
}

/** Cells may be set apart by commas, semicolons, tabs, bars or spaces. Lines that start with `#` are comments. */
export function readCsv(text: string, file: string, isHeading: (cell: string) => boolean): Sheet {
  const delimiter = delimiterOf(text, isHeading);
  const rows = { [Symbol.iterator]: () => rowsOf(text, file, delimiter) };
  return { file, rows: text.length < SMALL ? [...rows] : rows };
}
