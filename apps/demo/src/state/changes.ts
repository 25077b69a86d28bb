// How one model differs from another, in words short enough to name a run.
import type { Content } from "@wham-ts/formats";
import { isMap, mapValues } from "@wham-ts/model/lists";
import { choicesIn } from "../choices/all.js";
import { lastName, textOf } from "../files/paths.js";
import { contentsOf, usedFiles } from "../files/references.js";
import type { Schema } from "../model/schema.js";
import { at, type Difference, differences, isSame, type Path, type Tree, treeOf } from "../model/tree.js";
import type { Project, Run } from "../types.js";

const MOST_NAMED = 3;
/** A run is compared with this many of those before it. */
const MOST_BASES = 20;

function isSameContent(a: Content | undefined, b: Content | undefined): boolean {
  if (a === b || a === undefined || b === undefined) return a === b;
  if (typeof a === "string" || typeof b === "string") return textOf(a) === textOf(b);
  return a.length === b.length && a.every((byte, k) => byte === b[k]);
}

/** The files that both models use and whose contents differ. A file that only one uses shows as a change of its key. */
function changedFiles(before: Project, after: Project): string[] {
  const used = usedFiles(before);
  return [...usedFiles(after)].filter(
    (name) => used.has(name) && !isSameContent(before.files[name], after.files[name]),
  );
}

const namesUnder = (tree: Tree | undefined, key: string): string[] => Object.keys(at(tree, [key]) ?? {});

const REMOVED = "removed";

/** The keys as they are compared. A null is the same as no key, except over a base, where it removes the base's key. */
function keysOf({ text }: Project): Tree | undefined {
  const tree = treeOf(text);
  const marked = (node: unknown): unknown => (isMap(node) ? mapValues(node, marked) : (node ?? REMOVED));
  return tree?.extends || tree?.asap3 ? (marked(tree) as Tree) : tree;
}

/** Whether they give the same results. Comments, layout and files that neither uses do not count. */
export function isSameModel(a: Project, b: Project): boolean {
  if (a === b) return true;
  const [first, second] = [keysOf(a), keysOf(b)];
  const isSameText =
    first && second
      ? isSame(first, second) && isSame(namesUnder(first, "stocks"), namesUnder(second, "stocks"))
      : a.text === b.text;
  return isSameText && isSame([...usedFiles(a)].sort(), [...usedFiles(b)].sort()) && changedFiles(a, b).length === 0;
}

/** Whether nothing of `other` would be lost, down to its comments and its unused tables. */
export function holdsAllOf(project: Project, other: Project): boolean {
  const contents = contentsOf(project);
  return Object.entries(contentsOf(other)).every(([name, content]) => isSameContent(content, contents[name]));
}

function brief(value: unknown): string {
  const text =
    value === undefined ? "none" : typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "");
  return text.length > 28 ? `${text.slice(0, 27)}…` : text;
}

function keyChange({ path, before, after }: Difference): string {
  const key = (path.length > 2 ? path.slice(1) : path).join(".");
  if (after === REMOVED || (isMap(before) && after === undefined)) return `without ${key}`;
  return before === REMOVED || (isMap(after) && before === undefined)
    ? `with ${key}`
    : `${key} ${brief(before)} → ${brief(after)}`;
}

/** One changed cell is spelled out. */
function tableChange(name: string, before: Content, after: Content): string {
  const [old, own] = [before, after].map((content) =>
    textOf(content)
      .trim()
      .split("\n")
      .map((line) => line.split(/[,;\t]/).map((cell) => cell.trim())),
  );
  const cells = own.flatMap((row, r) =>
    row.flatMap((cell, c) => (cell === old[r]?.[c] ? [] : [`${row[0]}: ${old[r]?.[c] || "none"} → ${cell || "none"}`])),
  );
  return `${lastName(name)} ${cells.length === 1 && old.length === own.length ? cells[0] : "edited"}`;
}

const overlaps = (a: Path, b: Path): boolean => a.every((key, k) => k >= b.length || key === b[k]);

/** Such as "M 0.2 → 0.3". What a choice can say is said in its words, and the rest by keys. */
export function changesBetween(before: Project, after: Project, schema: Schema | undefined): string[] {
  if (isSameModel(before, after)) return [];
  const [first, second] = [keysOf(before), keysOf(after)];
  if (!first || !second) return ["the model file"];
  const [old, own] = [before, after].map(({ text }) =>
    schema ? choicesIn(text, schema).flatMap(({ choices }) => choices) : [],
  );
  const chosen = own.flatMap((choice) => {
    const was = old.find(({ id }) => id === choice.id);
    return was && was.current !== choice.current ? [{ choice, was }] : [];
  });
  const told = chosen.flatMap(({ choice, was }) => [choice, was].flatMap(({ path, owns = [] }) => [path, ...owns]));
  const changes = [
    ...chosen.map(
      ({ choice, was }) =>
        `${choice.name} ${brief(was.current || was.usual || undefined)} → ${brief(choice.current || choice.usual || undefined)}`,
    ),
    ...differences(first, second)
      .filter(({ path }) => !told.some((each) => overlaps(path, each)))
      .map(keyChange),
    ...changedFiles(before, after).map((name) => tableChange(name, before.files[name], after.files[name])),
  ];
  return changes.length > 0 ? changes : ["its files"];
}

export const inBrief = (changes: readonly string[]): string =>
  changes.slice(0, MOST_NAMED).join("; ") +
  (changes.length > MOST_NAMED ? `; and ${changes.length - MOST_NAMED} more` : "");

export const titleOf = ({ text, main }: Project): string =>
  String(treeOf(text)?.name ?? (namesUnder(treeOf(text), "stocks").join(", ") || main));

/** Whether one is likely to be a change of the other, and not another assessment. */
export function isRelated(a: Project, b: Project): boolean {
  const [first, second] = [treeOf(a.text), treeOf(b.text)];
  if (a.imported && b.imported && a.imported.source !== b.imported.source) return false;
  if (!first || !second) return a.main === b.main;
  const stocks = namesUnder(second, "stocks");
  const used = usedFiles(b);
  const sharesTables = used.size === 0 || [...usedFiles(a)].some((name) => used.has(name));
  return sharesTables && (stocks.length === 0 || namesUnder(first, "stocks").some((name) => stocks.includes(name)));
}

/** "Run 3" of "Run 3: M 0.2 → 0.3". */
export const shortName = ({ name }: Run): string => /^Run \d+/.exec(name)?.[0] ?? name;

/** Names a model by how it differs from the run that it is most like. Of runs that are equally like it, the latest counts. */
export function nameOfRun(project: Project, runs: readonly Run[], schema?: Schema): { name: string; from?: string } {
  const [nearest] = runs
    .slice(-MOST_BASES)
    .filter((run) => isRelated(run.project, project))
    .map((run) => ({ run, changes: changesBetween(run.project, project, schema) }))
    .reverse()
    .sort((a, b) => a.changes.length - b.changes.length);
  if (!nearest) return { name: titleOf(project) };
  const from = shortName(nearest.run);
  return nearest.changes.length === 0 ? { name: `${from} again` } : { name: inBrief(nearest.changes), from };
}
