import { XMLParser } from "fast-xml-parser";
import { strFromU8, unzipSync } from "fflate";
import { InputError, quote } from "./faults.js";
import { checkExtent, type Sheet, type SheetRow } from "./sheet.js";
import { checkSize } from "./text.js";

/** An element: its attributes under `@name`, its text under `#text`, and lists of its children by tag. */
type Element = { readonly [key: string]: string | readonly Element[] | undefined };

const children = (element: Element | undefined, ...tags: string[]): readonly Element[] =>
  tags.reduce(
    (found: readonly Element[], tag) => found.flatMap((each) => (each[tag] ?? []) as Element[]),
    element ? [element] : [],
  );

const BATCH = 200_000;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Undoes XML's escapes, and Excel's own, such as `_x000D_` for a return. */
const unescaped = (text: string): string =>
  text.replace(
    /&(amp|lt|gt|quot|apos);|&#(\d{1,6});|&#x([\da-f]{1,5});|_x([\da-f]{4})_/gi,
    (all, name, ten, hex, own) =>
      name ? (ENTITIES[name] ?? all) : String.fromCodePoint(ten ? Number(ten) : Number.parseInt(hex ?? own, 16)),
  );
const attribute = (element: Element, name: string): string => unescaped(String(element[`@${name}`] ?? ""));
const textOf = (elements: readonly Element[]): string =>
  unescaped(elements.map((each) => each["#text"] ?? "").join(""));
const richText = (element: Element | undefined): string =>
  textOf([...children(element, "t"), ...children(element, "r", "t")]);

/** Programs differ in the case of a part's name. */
function readPart(bytes: Uint8Array, file: string, part: string): string {
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    const isWanted = name.toLowerCase() === part.toLowerCase();
    if (isWanted) checkSize(file, originalSize);
    return isWanted;
  };
  const [xml] = Object.values(unzipSync(bytes, { filter }));
  return xml ? strFromU8(xml) : "";
}

const parse = (xml: string): Element =>
  new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    removeNSPrefix: true,
    parseTagValue: false,
    alwaysCreateTextNode: true,
    trimValues: false,
    processEntities: false,
    isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  }).parse(xml);

/** The elements of one tag within a `parent`, parsed a batch at a time, since a tree takes many times the room of its text. */
function* elementsOf(xml: string, parent: string, tag: string): Generator<Element> {
  const opening = new RegExp(`<(\\w+:)?${parent}(\\s[^<>]*)?(?<!/)>`).exec(xml);
  if (!opening) return;
  const prefix = opening[1] ?? "";
  const [closing, end] = [`</${prefix}${tag}>`, xml.lastIndexOf(`</${prefix}${parent}>`)];
  if (end < 0) throw new Error("cut short");
  for (let from = opening.index + opening[0].length; from < end; ) {
    const next = xml.indexOf(closing, from + BATCH);
    const to = next < 0 ? end : next + closing.length;
    yield* children(parse(`<all>${xml.slice(from, to)}</all>`), "all", tag);
    from = to;
  }
}

/** The built-in formats of dates. */
const isDateFormat = (id: number): boolean => (id >= 14 && id <= 17) || id === 22;

/** Whether each style shows its number as a date. */
function dateStyles(xml: string): boolean[] {
  const custom = new Map(
    [...elementsOf(xml, "numFmts", "numFmt")].map((each) => [
      attribute(each, "numFmtId"),
      attribute(each, "formatCode"),
    ]),
  );
  return [...elementsOf(xml, "cellXfs", "xf")].map((style) => {
    const id = attribute(style, "numFmtId");
    const code = custom
      .get(id)
      ?.slice(0, 255)
      .replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, "");
    return code === undefined ? isDateFormat(Number(id)) : /[dmy]/i.test(code) && !/[0#?]/.test(code);
  });
}

/** Excel counts days from the end of 1899. */
const dateOf = (days: number): string => new Date(Date.UTC(1899, 11, 30 + days)).toISOString().slice(0, 10);

/** From a reference such as `AB12`, counting from 0. */
const columnOf = (reference: string): number =>
  [...(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? "")].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1;

function rowsOf(file: string, worksheet: string, strings: readonly string[], isDate: readonly boolean[]): SheetRow[] {
  const rows = Array.from(elementsOf(worksheet, "sheetData", "row"), (row, k) => {
    const cells: string[] = [];
    for (const cell of children(row, "c")) {
      const value = textOf(children(cell, "v"));
      const type = attribute(cell, "t");
      const unevaluated = value === "" && children(cell, "f").length > 0 && type !== "str";
      // A year or an age in a column that is formatted for dates is still that number. No date is so early.
      const isDay = isDate[Number(attribute(cell, "s"))] && Number(value) > 10_000 && Number(value) < 1e5;
      const shown = isDay ? dateOf(Number(value)) : value;
      const text =
        type === "s"
          ? (strings[Number(value)] ?? "")
          : type === "inlineStr"
            ? richText(children(cell, "is")[0])
            : type === "b"
              ? "TRUE or FALSE"
              : shown;
      const column = columnOf(attribute(cell, "r"));
      cells[column < 0 ? cells.length : column] = unevaluated ? "a formula without its value" : text.trim();
    }
    return { line: Number(attribute(row, "r")) || k + 1, cells };
  });
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
  const width = filled.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  checkExtent(file, 1, { cells: width * filled.length });
  return filled.map(({ line, cells }) => ({ line, cells: Array.from({ length: width }, (_, c) => cells[c] ?? "") }));
}

function readWorkbook(bytes: Uint8Array, file: string, name: string | undefined): Sheet {
  const part = (path: string): string => readPart(bytes, file, path.startsWith("/") ? path.slice(1) : `xl/${path}`);
  const relations = children(parse(part("_rels/workbook.xml.rels")), "Relationships", "Relationship");
  const target = (isIt: (relation: Element) => boolean): string => attribute(relations.find(isIt) ?? {}, "Target");
  const partOfType = (type: string): string =>
    part(target((each) => attribute(each, "Type").endsWith(`/${type}`)) || `${type}.xml`);
  const strings = Array.from(elementsOf(partOfType("sharedStrings"), "sst", "si"), richText);
  const isDate = dateStyles(partOfType("styles"));
  const all = children(parse(part("workbook.xml")), "workbook", "sheets", "sheet");
  const wanted = all.filter((sheet) =>
    name === undefined
      ? !/hidden/i.test(attribute(sheet, "state"))
      : attribute(sheet, "name").toLowerCase() === name.toLowerCase(),
  );
  const filled: SheetRow[][] = [];
  // Hidden sheets are looked at only if no other holds anything.
  for (const sheet of [...wanted, ...all.filter((each) => name === undefined && !wanted.includes(each))]) {
    if (filled.length > (wanted.includes(sheet) ? 1 : 0)) break;
    const rows = rowsOf(
      file,
      part(target((each) => attribute(each, "Id") === attribute(sheet, "id"))),
      strings,
      isDate,
    );
    if (rows.length > 0 || name !== undefined || all.length === 1) filled.push(rows);
  }
  if (filled.length === 1) return { file: name ? `${file}#${name}` : file, rows: filled[0] };
  if (all.length === 0) throw new Error("no sheets");
  const names = all.map((sheet) => quote(attribute(sheet, "name"))).join(", ");
  const problem = name ? `has no sheet ${quote(name)}` : "has several sheets";
  throw new InputError({
    file,
    message: `${problem}. Choose one of ${names}, and write it after the file's name with a #, as in data.xlsx#catch.`,
  });
}

/** One sheet of an Excel workbook: the named one, or the only visible one that holds anything. */
export function readXlsx(bytes: Uint8Array, file: string, name?: string): Sheet {
  checkSize(file, bytes.length);
  try {
    return readWorkbook(bytes, file, name);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ file, message: "cannot be read as an Excel workbook. Save it again as .xlsx, or as CSV." });
  }
}
