// A model file, the files that it extends, and their tables, all held in memory.
import { type Content, readYaml } from "@wham-ts/formats";
import { type Files, filesIn } from "wham/browser";
import type { Project } from "../types.js";

type Contents = Readonly<Record<string, Content>>;

export const isModelName = (name: string): boolean => /\.(ya?ml|json)$/i.test(name);
const lastName = (path: string): string => path.replace(/.*[\\/]/, "").toLowerCase();

/** A path that is written in the file `from`. */
function beside(from: string, path: string): string {
  const steps = from.split("/").slice(0, -1);
  for (const step of path.split(/[\\/]/))
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== ".") steps.push(step);
  return steps.join("/");
}

/** The path of the file that this one extends. Its faults are told when it is loaded. */
export function baseOf(name: string, content: Content): string | undefined {
  try {
    const base = (readYaml(content, name).value as { extends?: unknown }).extends;
    return typeof base === "string" ? beside(name, base) : undefined;
  } catch {
    return undefined;
  }
}

const basesIn = (files: Contents): string[] =>
  Object.keys(files)
    .filter(isModelName)
    .flatMap((name) => baseOf(name, files[name]) ?? []);

/** The model files that no other extends. Of a cycle it gives one, whose loading will name the cycle. */
export function outermost(files: Contents): string[] {
  const models = Object.keys(files).filter(isModelName);
  const bases = basesIn(files).map((base) =>
    models.includes(base) ? base : models.find((name) => lastName(name) === lastName(base)),
  );
  const own = models.filter((name) => !bases.includes(name));
  return own.length > 0 ? own : models.slice(0, 1);
}

/** Whether a project extends a file of this name, and has yet to be given it. */
export function isBaseOf({ main, text, files }: Project, name: string): boolean {
  const isGiven = [main, ...Object.keys(files)].some((each) => lastName(each) === lastName(name));
  return !isGiven && basesIn({ ...files, [main]: text }).some((base) => lastName(base) === lastName(name));
}

/** Files come without their folders, and so take the place of the main file's own. */
export function withFiles(project: Project, added: Contents): Project {
  const { main, files } = project;
  const placeOf = (name: string): string => {
    const alike = Object.keys(files).filter((each) => each.replace(/.*\//, "") === name);
    return alike.length === 1 ? alike[0] : beside(main, name);
  };
  const placed = Object.entries(added).map(([name, content]) => [placeOf(name), content]);
  return { ...project, files: { ...files, ...Object.fromEntries(placed) } };
}

export function filesOf({ main, text, files }: Project): Files {
  const others = filesIn(files);
  return (path) => (beside(main, path) === main ? { name: main, content: text } : others(beside(main, path)));
}
