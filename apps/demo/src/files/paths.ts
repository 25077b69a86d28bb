// Paths among files that are held in memory.
import { type Content, readText } from "@wham-ts/formats";

export const isModelName = (name: string): boolean => /\.(ya?ml|json)$/i.test(name);
export const isTableName = (name: string): boolean => /\.(csv|tsv|xlsx)$/i.test(name);
export const lastName = (path: string): string => path.replace(/.*[\\/]/, "");

/** A path that is written in the file `from`. */
export function beside(from: string, path: string): string {
  const steps = from.split("/").slice(0, -1);
  for (const step of path.split(/[\\/]/))
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== ".") steps.push(step);
  return steps.join("/");
}

/** The name, or if that is taken the first like it that is free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let k = 2; isTaken(free); k++) free = name.replace(/(\.\w+)?$/, `-${k}$1`);
  return free;
}

/** Empty for what is not text. Its faults are told when the model is loaded. */
export function textOf(content: Content): string {
  try {
    return readText(content, "");
  } catch {
    return "";
  }
}
