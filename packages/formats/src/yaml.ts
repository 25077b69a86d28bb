import { type Document, isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { InputError } from "./faults.js";
import { type Content, readText } from "./text.js";

export type KeyPath = readonly (string | number)[];

export interface YamlFile {
  readonly file: string;
  readonly text: string;
  readonly value: unknown;
  /** The line of the longest start of the path that the file has, and how many of its keys that is. */
  locate(path: KeyPath): { line: number; depth: number };
}

const MAX_BYTES = 5e6;
const MAX_NESTING = 40;
const MAX_ALIASES = 1000;
const MAX_VALUES = 5e6;

const ADVICE: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "is indented with a tab. Use spaces.",
  DUPLICATE_KEY: "repeats a key of the same map. Keep one of the two.",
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
    return copy(document.toJS({ maxAliasCount: MAX_ALIASES }), 0);
  } catch (error) {
    throw new InputError({
      file,
      message: `has aliases (*name) that cannot be expanded: ${(error as Error).message}. Define each before its use, and use at most ${MAX_ALIASES}.`,
    });
  }
}

/** Reads YAML 1.2 or JSON. */
export function readYaml(content: Content, file: string): YamlFile {
  // Word processors and web pages indent with spaces that do not break.
  const text = readText(content, file).replaceAll("\u00a0", " ");
  if (text.length > MAX_BYTES)
    throw new InputError({ file, message: `is over ${MAX_BYTES / 1e6} MB. Move its tables to CSV files.` });
  checkNesting(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: "error" });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  if (document.errors.length > 0) {
    const lines = document.errors.map(({ pos }) => lineAt(pos[0]));
    const faults = document.errors.map(({ code, message }, k) => ({
      file,
      line: lines[k],
      message:
        ADVICE[code] ??
        `is not valid YAML: ${message}. Check the indentation, brackets and quotes here and just above.`,
    }));
    throw new InputError(faults.filter(({ line }, k) => lines.indexOf(line) === k).slice(0, 5));
  }

  function locate(path: KeyPath): { line: number; depth: number } {
    let node: unknown = document.contents;
    let [offset, depth] = [0, 0];
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(document);
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
        : undefined;
      const marker = (pair ? pair.key : isSeq(node) ? node.items[Number(key)] : undefined) as Node | undefined;
      if (!marker?.range) break;
      [node, offset] = [pair ? pair.value : marker, marker.range[0]];
      depth++;
    }
    return { line: lineAt(offset), depth };
  }
  return { file, text, value: plainValue(document, file), locate };
}
