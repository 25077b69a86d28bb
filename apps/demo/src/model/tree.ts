// A model file as plain values, and changes to those that are written back without disturbing the rest of its text.
import { isMap } from "@wham-ts/model/lists";
import { isCollection, isMap as isMapNode, isScalar, parseDocument, visit } from "yaml";

export type Path = readonly string[];
export type Tree = Readonly<Record<string, unknown>>;

export interface Difference {
  readonly path: Path;
  readonly before: unknown;
  readonly after: unknown;
}

const MOST_PARSED = 40;
const parsed = new Map<string, Tree | undefined>();

function parse(text: string): Tree | undefined {
  try {
    const document = parseDocument(text, { merge: true, logLevel: "error" });
    const value = document.errors.length > 0 ? undefined : document.toJS();
    // An alias within its own anchor makes a cycle, on which this throws.
    if (text.includes("*")) JSON.stringify(value);
    return isMap(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Nothing if the text is not a map of keys. */
export function treeOf(text: string): Tree | undefined {
  const tree = parsed.has(text) ? parsed.get(text) : parse(text);
  parsed.delete(text);
  parsed.set(text, tree);
  if (parsed.size > MOST_PARSED) parsed.delete(parsed.keys().next().value as string);
  return tree;
}

export function hasAliases(text: string): boolean {
  let isFound = false;
  if (text.includes("*"))
    visit(parseDocument(text), {
      Alias() {
        isFound = true;
      },
    });
  return isFound;
}

/** The value at a path. A null counts as absent, as it does in a model that extends no other. */
export const at = (tree: unknown, path: Path): unknown =>
  path.reduce((node, key) => (isMap(node) && Object.hasOwn(node, key) ? (node[key] ?? undefined) : undefined), tree);

/** Whether an empty map means something here, as `referencePoints: {}` or a block of selectivity does. */
const standsEmpty = ([first, ...rest]: Path): boolean =>
  first === "referencePoints" || first === "catchOptions" ? rest.length === 0 : rest.length === 1;

/** A copy with a value at a path. `undefined` removes the key, and any map that is left empty by that. */
export function withValue(tree: Tree, path: Path, value: unknown): Tree {
  if (value === undefined && at(tree, path) === undefined) return tree;
  const put = (node: unknown, depth: number): unknown => {
    if (depth === path.length) return value;
    const child = put(at(node, [path[depth]]), depth + 1);
    const entries = Object.entries({ ...(isMap(node) ? node : {}), [path[depth]]: child });
    const kept = entries.filter(([, each]) => each !== undefined);
    return kept.length > 0 || depth === 0 || standsEmpty(path.slice(0, depth)) ? Object.fromEntries(kept) : undefined;
  };
  return put(tree, 0) as Tree;
}

/** Maps are compared key by key, whatever their order, and all else as a whole. */
export function differences(before: unknown, after: unknown, path: Path = []): Difference[] {
  if (isMap(before) && isMap(after))
    return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) =>
      differences(at(before, [key]), at(after, [key]), [...path, key]),
    );
  const isSameList =
    Array.isArray(before) &&
    Array.isArray(after) &&
    before.length === after.length &&
    before.every((each, k) => isSame(each, after[k]));
  return isSameList || Object.is(before, after) ? [] : [{ path, before, after }];
}

export const isSame = (a: unknown, b: unknown): boolean => differences(a, b).length === 0;

/** The text changed to say `tree`. Its comments stay, but for those of keys that go. */
export function rewritten(text: string, tree: Tree): string {
  const document = parseDocument(text);
  // A name such as 2020 is a number in the document, and text in the tree.
  const keysOf = (path: Path): unknown[] => {
    const found: unknown[] = [];
    for (const key of path) found.push(document.hasIn([...found, Number(key)]) ? Number(key) : key);
    return found;
  };
  for (const { path, after } of differences(treeOf(text), tree)) {
    const keys = keysOf(path);
    if (after === undefined) {
      document.deleteIn(keys);
      continue;
    }
    const old = document.getIn(keys, true);
    const node = document.createNode(after, { flow: true, aliasDuplicateObjects: false });
    if (isScalar(old) || isCollection(old)) node.comment = old.comment;
    document.setIn(keys, node);
    // A key that comes back takes its old place.
    const [parent, order] = [document.getIn(keys.slice(0, -1), true), Object.keys(at(tree, path.slice(0, -1)) ?? {})];
    if (old === undefined && isMapNode(parent) && parent.flow)
      parent.items.sort((a, b) => order.indexOf(String(a.key)) - order.indexOf(String(b.key)));
  }
  // The writer has one way with the spaces inside brackets, and the file may have another.
  const bare = (line: string): string => line.replace(/([{[]) +| +([}\]])/g, "$1$2");
  const written = new Map(text.split("\n").map((line) => [bare(line), line]));
  const padded = (line: string): string =>
    text.includes("{ ") && !/["'#]/.test(line) ? line.replace(/\{(?!\})/g, "{ ").replace(/(?<!\{)\}/g, " }") : line;
  const lines = document.toString({ lineWidth: 0, flowCollectionPadding: false }).split("\n");
  return lines.map((line) => written.get(bare(line)) ?? padded(line)).join("\n");
}
