// The files that a model names, found without loading it, so that they are known even while it has faults.
import type { Content } from "@wham-ts/formats";
import { type Files, filesIn } from "@wham-ts/model";
import { parseDocument, visit } from "yaml";
import { type Path, treeOf } from "../model/tree.js";
import type { Contents, Project } from "../types.js";
import { beside, textOf } from "./paths.js";

export interface Reference {
  /** The model file that has it, and the key. */
  readonly from: string;
  readonly key: Path;
  /** As it is written, without its sheet. */
  readonly written: string;
  readonly sheet?: string;
  /** Where it leads. */
  readonly path: string;
  /** The file that is found for it, which may be one of its name from another folder. */
  readonly found?: string;
}

const LABELS = ["name", "units", "acknowledge", "leftOut"];
const FILE = /^(.+\.(?:csv|tsv|txt|dat|xlsx|ya?ml|json))(?:#(.+))?$/i;
/** Under these, text may be a file's name whatever its ending. */
const FILE_KEYS = ["data", "catch", "weight", "maturity", "naturalMortality", "value", "extends", "asap3"];

export const contentsOf = ({ main, text, files }: Project): Contents => ({ ...files, [main]: text });

/** How a model's paths are opened. */
export function filesOf({ main, text, files }: Project): Files {
  const others = filesIn(files);
  return (path) => (beside(main, path) === main ? { name: main, content: text } : others(beside(main, path)));
}

function finder({ main, files }: Project): (path: string) => string | undefined {
  const open = filesIn(files);
  return (path) => {
    try {
      return path === main ? main : open(path).name;
    } catch {
      return undefined;
    }
  };
}

function textsIn(node: unknown, key: Path): [Path, string][] {
  if (typeof node === "string") return [[key, node]];
  if (typeof node !== "object" || node === null || (key.length === 1 && LABELS.includes(key[0]))) return [];
  return Object.entries(node).flatMap(([name, child]) => textsIn(child, Array.isArray(node) ? key : [...key, name]));
}

const known = new WeakMap<Project, Reference[]>();

/** Those of the model file, and then of each that it extends. */
export function referencesOf(project: Project): Reference[] {
  const references = known.get(project) ?? [];
  if (known.has(project)) return references;
  const [contents, find] = [contentsOf(project), finder(project)];
  let next: Pick<Reference, "path" | "found"> | undefined = { path: project.main, found: project.main };
  for (const read = new Set<string>(); next?.found !== undefined && !read.has(next.found); ) {
    const { path: place, found: from } = next;
    read.add(from);
    const own: Reference[] = textsIn(treeOf(textOf(contents[from])), []).flatMap(([key, text]) => {
      const [isFile, written = text, sheet] = FILE.exec(text) ?? [];
      const path = beside(place, written);
      const found = isFile || FILE_KEYS.includes(key[key.length - 1]) ? find(path) : undefined;
      return isFile || found ? [{ from, key, written, sheet, path, found }] : [];
    });
    references.push(...own);
    next = own.find(({ key }) => key.join() === "extends");
  }
  known.set(project, references);
  return references;
}

export const usedFiles = (project: Project): Set<string> =>
  new Set(referencesOf(project).flatMap(({ found }) => found ?? []));

/** The model file, and those that it extends. */
export const modelFilesOf = (project: Project): string[] => [
  ...new Set([
    project.main,
    ...referencesOf(project).flatMap(({ key, found }) => (key[0] === "extends" && found) || []),
  ]),
];

export const withFile = (project: Project, name: string, text: string): Project =>
  name === project.main ? { ...project, text } : { ...project, files: { ...project.files, [name]: text } };

export const pathWithSheet = (path: string, sheet?: string): string => (sheet ? `${path}#${sheet}` : path);

/** A model file's text, with one path in place of another and all else as it was. */
export function repointed(text: string, from: string, to: string): string {
  const ranges: (readonly number[])[] = [];
  visit(parseDocument(text), {
    Scalar(place, { value, range }) {
      if (place !== "key" && value === from && range) ranges.unshift(range);
    },
  });
  return ranges.reduce((all, [start, end]) => all.slice(0, start) + JSON.stringify(to) + all.slice(end), text);
}

export const isFamilyFile = (name: string, content: Content): boolean =>
  /\.ya?ml$/i.test(name) && treeOf(textOf(content))?.choices !== undefined;
