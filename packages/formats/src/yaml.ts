import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  type YAMLError,
  type YAMLMap,
} from "yaml";
import { type Fault, InputError } from "./faults.js";
import { type Content, readText } from "./text.js";
import { lighten, MOST_ALIASES } from "./yaml-size.js";
import { findSlips } from "./yaml-slips.js";

/** The keys and list positions that lead from the top of a file to one value. */
export type KeyPath = readonly (string | number)[];

/** A YAML file that has been read, and can still say on which line each key is. */
export interface YamlFile {
  /** The file's name, as messages give it. */
  readonly file: string;
  /** Its text as it was parsed: decoded, with `\n` for line ends and plain spaces for non-breaking ones. */
  readonly text: string;
  /** Its content as plain objects, lists and scalars, with aliases expanded. It is not checked against any schema. */
  readonly value: unknown;
  /** What is valid, but probably not what was meant. */
  readonly warnings?: readonly Fault[];
  /** The line of the longest start of the path that the file has, and how many of its keys that is. */
  locate(path: KeyPath): { line: number; depth: number };
}

const MAX_BYTES = 5e6;
const MAX_NESTING = 40;
const MAX_VALUES = 5e6;

const ADVICE: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "is indented with a tab. Use spaces.",
  MULTIPLE_DOCS: "starts a second document. Remove the line of dashes.",
  BLOCK_AS_IMPLICIT_KEY:
    'has a second colon on the line, or is followed by a line that is indented too far. Quote text that holds ": ".',
};

/** A parser's recursion must not run out of stack, so the depth is bounded from the text alone. */
function checkNesting(text: string, file: string): void {
  const indents: number[] = [];
  let open = 0;
  text.split("\n").forEach((line, k) => {
    const [lead] = /^[ ?-]*/.exec(line) ?? [""];
    const content = line.replace(/"[^"]*"|'[^']*'|#.*/g, "");
    if (content.trim() === "") return;
    while (indents.length > 0 && indents[indents.length - 1] >= lead.length) indents.pop();
    let deepest = indents.push(lead.length) + (lead.match(/[?-] /g)?.length ?? 0) + open;
    for (const [bracket] of content.matchAll(/[[\]{}]/g)) {
      open = Math.max(0, open + ("[{".includes(bracket) ? 1 : -1));
      deepest = Math.max(deepest, open);
    }
    if (deepest > MAX_NESTING)
      throw new InputError({
        file,
        line: k + 1,
        message: `nests more than ${MAX_NESTING} deep. Check the brackets and the indentation above.`,
      });
  });
}

/** Gives every use of an alias a copy of its own, and refuses those that multiply or contain themselves. */
function plainValue(document: Document, file: string): unknown {
  let budget = MAX_VALUES;
  const copy = (x: unknown, depth: number): unknown => {
    if (--budget < 0 || depth > MAX_NESTING) throw new RangeError("its aliases expand without end");
    if (typeof x !== "object" || x === null) return x;
    return Array.isArray(x)
      ? x.map((each) => copy(each, depth + 1))
      : Object.fromEntries(Object.entries(x).map(([key, each]) => [key, copy(each, depth + 1)]));
  };
  try {
    return copy(document.toJS({ maxAliasCount: MOST_ALIASES }), 0);
  } catch (error) {
    throw new InputError({
      file,
      message: `has aliases (*name) that cannot be expanded: ${(error as Error).message}. Define each before its use, and use at most ${MOST_ALIASES}.`,
    });
  }
}

/** Gives the line of an offset. */
function linesOf(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

/** The first few, one for a line. A tab upsets the parser in many ways and on nearby lines, so it is named alone. */
function syntaxFaults(errors: readonly YAMLError[], text: string, file: string): Fault[] {
  const lineAt = linesOf(text);
  const faults = new Map<number, string>();
  for (const { code, message, pos } of errors) {
    const line = lineAt(pos[0]);
    const advice = `is not valid YAML: ${message}. Check the indentation, brackets and quotes here and just above.`;
    if (faults.size < 5 && !faults.has(line)) faults.set(line, ADVICE[code] ?? advice);
  }
  const tabbed: number[] = [];
  for (const { index } of text.matchAll(/^ *\t[ \t]*[^\s#]/gm)) if (tabbed.push(lineAt(index)) === 5) break;
  const [first] = faults.keys();
  return tabbed.some((line) => Math.abs(line - first) <= 2 || faults.has(line))
    ? tabbed.map((line) => ({ file, line, message: ADVICE.TAB_AS_INDENT }))
    : [...faults].map(([line, message]) => ({ file, line, message }));
}

/** Reads YAML 1.2 or JSON. */
export function readYaml(content: Content, file: string): YamlFile {
  // Word processors and web pages indent with spaces that do not break.
  const text = readText(content, file).replaceAll("\u00a0", " ");
  if (text.length > MAX_BYTES)
    throw new InputError({ file, message: `is over ${MAX_BYTES / 1e6} MB. Move its tables to CSV files.` });
  checkNesting(text, file);
  const light = lighten(text, file);
  // The parser's own search for repeated keys is quadratic.
  const document = parseDocument(light.text, {
    uniqueKeys: false,
    prettyErrors: false,
    merge: true,
    logLevel: "error",
  });
  if (document.errors.length > 0) throw new InputError(syntaxFaults(document.errors, text, file));
  const lineAt = linesOf(text);
  const slips = findSlips(document.contents, text, light.lists).map(({ offset, path, message, name }) => ({
    file,
    line: lineAt(offset),
    key: path.join(".") || undefined,
    message,
    name,
  }));
  if (slips.some(({ name }) => !name)) throw new InputError(slips.filter(({ name }) => !name));

  const indexed = new Map<YAMLMap, Map<string, Pair>>();
  function pairIn(map: YAMLMap, key: string): Pair | undefined {
    if (!indexed.has(map))
      indexed.set(map, new Map(map.items.map((pair) => [isScalar(pair.key) ? String(pair.key.value) : "", pair])));
    return indexed.get(map)?.get(key);
  }

  function locate(path: KeyPath): { line: number; depth: number } {
    let node: unknown = document.contents;
    let [offset, depth] = [0, 0];
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(document);
      const pair = isMap(node) ? pairIn(node, String(key)) : undefined;
      const marker = (pair ? pair.key : isSeq(node) ? node.items[Number(key)] : undefined) as Node | undefined;
      if (!marker?.range) break;
      [node, offset] = [pair ? pair.value : marker, marker.range[0]];
      depth++;
    }
    return { line: lineAt(offset), depth };
  }
  return { file, text, value: plainValue(document, file), warnings: slips, locate };
}
