import { XMLParser } from "fast-xml-parser";
import { strFromU8, unzipSync } from "fflate";
import { InputError, quote } from "./faults.js";
import type { Sheet } from "./sheet.js";
import { checkSize } from "./text.js";

/** An element: its attributes under `@name`, its text under `#text`, and lists of its children by tag. */
type Element = { readonly [key: string]: string | readonly Element[] | undefined };

const children = (element: Element | undefined, ...tags: string[]): readonly Element[] =>
  tags.reduce(
    (found: readonly Element[], tag) => found.flatMap((each) => (each[tag] ?? []) as Element[]),
    element ? [element] : [],
  );
const attribute = (element: Element, name: string): string => String(element[`@${name}`] ?? "");
const textOf = (elements: readonly Element[]): string => elements.map((each) => each["#text"] ?? "").join("");
const richText = (element: Element | undefined): string =>
  textOf([...children(element, "t"), ...children(element, "r", "t")]);

function readPart(bytes: Uint8Array, file: string, part: string): Element | undefined {
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (name === part) checkSize(file, originalSize);
    return name === part;
  };
  const xml = unzipSync(bytes, { filter })[part];
  const options = {
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    removeNSPrefix: true,
    parseTagValue: false,
    alwaysCreateTextNode: true,
    trimValues: false,
  };
  return (
    xml &&
    new XMLParser({ ...options, isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute }).parse(strFromU8(xml))
  );
}

/** From a reference such as `AB12`, counting from 0. */
const columnOf = (reference: string): number =>
  [...(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? "")].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1;

function rowsOf(worksheet: Element | undefined, strings: readonly string[]): Sheet["rows"] {
  const rows = children(worksheet, "worksheet", "sheetData", "row").map((row, k) => {
    const cells: string[] = [];
    for (const cell of children(row, "c")) {
      const value = textOf(children(cell, "v"));
      const type = attribute(cell, "t");
      const unevaluated = value === "" && children(cell, "f").length > 0 && type !== "str";
      const text =
        type === "s"
          ? (strings[Number(value)] ?? "")
          : type === "inlineStr"
            ? richText(children(cell, "is")[0])
            : type === "b"
              ? "TRUE or FALSE"
              : value;
      const column = columnOf(attribute(cell, "r"));
      cells[column < 0 ? cells.length : column] = unevaluated ? "a formula without its value" : text.trim();
    }
    return { line: Number(attribute(row, "r")) || k + 1, cells };
  });
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
  const width = filled.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  if (width * filled.length > 1e7) throw new Error("too many cells");
  return filled.map(({ line, cells }) => ({ line, cells: Array.from({ length: width }, (_, c) => cells[c] ?? "") }));
}

function readWorkbook(bytes: Uint8Array, file: string, name: string | undefined): Sheet {
  const targets = children(readPart(bytes, file, "xl/_rels/workbook.xml.rels"), "Relationships", "Relationship");
  const strings = children(readPart(bytes, file, "xl/sharedStrings.xml"), "sst", "si").map(richText);
  const all = children(readPart(bytes, file, "xl/workbook.xml"), "workbook", "sheets", "sheet");
  const rowsIn = (sheet: Element): Sheet["rows"] => {
    const target = attribute(targets.find((each) => attribute(each, "Id") === attribute(sheet, "id")) ?? {}, "Target");
    return rowsOf(readPart(bytes, file, target.startsWith("/") ? target.slice(1) : `xl/${target}`), strings);
  };
  const named = all.filter(
    (sheet) => name === undefined || attribute(sheet, "name").toLowerCase() === name.toLowerCase(),
  );
  const filled = named.map(rowsIn).filter((rows) => rows.length > 0 || named.length === 1);
  if (filled.length === 1) return { file: name ? `${file}#${name}` : file, rows: filled[0] };
  if (all.length === 0) throw new Error("no sheets");
  const names = all.map((sheet) => quote(attribute(sheet, "name"))).join(", ");
  const problem = name ? `has no sheet ${quote(name)}` : "has several sheets";
  throw new InputError({ file, message: `${problem}. Name one of ${names} after a #, as in data.xlsx#catch.` });
}

/** One sheet of an Excel workbook: the named one, or the only one that holds anything. */
export function readXlsx(bytes: Uint8Array, file: string, name?: string): Sheet {
  checkSize(file, bytes.length);
  try {
    return readWorkbook(bytes, file, name);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ file, message: "cannot be read as an Excel workbook. Save it again as .xlsx, or as CSV." });
  }
}
