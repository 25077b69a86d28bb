import { readFileSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Files, NamedContent } from "@wham-ts/assessment";
import { checkSize, InputError } from "@wham-ts/formats";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "does not exist. Check its name, and which folder it is in.",
  ENOTDIR: "is not in a folder: part of its path is a file. Check the path.",
  EEXIST: "is a file, but a folder is wanted. Name another.",
  EISDIR: "is a folder, but a file is wanted. Name the file.",
  EACCES: "may not be used by this user. Check its permissions.",
  EPERM: "may not be used, or is open in another program. Close it, or check its permissions.",
  EBUSY: "is open in another program. Close it and try again.",
  EROFS: "is on a disk that cannot be written. Name another folder.",
  ENOSPC: "cannot be written, since the disk is full. Free some space.",
};

const causeOf = (error: unknown): string =>
  CAUSES[(error as { code?: string }).code ?? ""] ?? `cannot be used: ${(error as Error).message}`;

/** Runs something on the disk, and says in plain words why it failed. */
export function onDisk<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError || !(error instanceof Error && "code" in error)
      ? error
      : new InputError({ file: path, message: causeOf(error) });
  }
}

function contentOf(path: string): Uint8Array {
  const stats = statSync(path);
  checkSize(path, stats.size);
  if (stats.isCharacterDevice() || stats.isBlockDevice())
    throw new InputError({ file: path, message: "is a device. Name a file." });
  return readFileSync(path);
}

export const readNamed = (path: string): NamedContent => ({ name: path, content: onDisk(path, () => contentOf(path)) });

/** Either kind of slash will do, so a model file travels between Windows and the rest. */
export const relativeTo = (folder: string, path: string): string =>
  isAbsolute(path) ? path : join(folder, ...path.split(/[\\/]/));

/** The files that a model file names. One that cannot be read is a fault of the key that names it. */
export function filesAt(folder: string): Files {
  return (written) => {
    const path = relativeTo(folder, written);
    try {
      return { name: path, content: contentOf(path) };
    } catch (error) {
      throw error instanceof InputError ? error : new InputError({ message: `the file ${path} ${causeOf(error)}` });
    }
  };
}
