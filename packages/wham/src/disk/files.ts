import { closeSync, existsSync, mkdirSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { checkSize, InputError, isRFile } from "@wham-ts/formats";
import type { Files, NamedContent } from "@wham-ts/model";
import stubborn from "stubborn-fs";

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
  EDQUOT: "cannot be written, since this user's share of the disk is full. Free some space.",
};
/** On Windows a virus scanner or an indexer holds a new file for a moment. It is waited for so long. */
const PATIENCE_MS = 1500;

/** The disk refused something. `code` is the system's word for why. */
export class DiskError extends InputError {
  constructor(
    file: string,
    message: string,
    readonly code?: string,
  ) {
    super({ file, message });
  }
}

/** Whether it failed as a file does that another program has open. */
export const isBusy = (error: unknown): boolean => ["EBUSY", "EPERM"].includes((error as DiskError).code ?? "");

const causeOf = (error: unknown): string =>
  CAUSES[(error as { code?: string }).code ?? ""] ?? `cannot be used: ${(error as Error).message}`;

/** Runs something on the disk, and says in plain words why it failed. */
export function onDisk<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError || !(error instanceof Error && "code" in error)
      ? error
      : new DiskError(path, causeOf(error), String(error.code));
  }
}

export const pause = (ms: number): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** These try again for a while if the file is busy. */
export const rename = (from: string, to: string): void => stubborn.retry.renameSync({ timeout: PATIENCE_MS })(from, to);
export const open = (path: string, flags: string): number =>
  stubborn.retry.openSync({ timeout: PATIENCE_MS })(path, flags);
export const append = (path: string, text: string): void =>
  stubborn.retry.writeFileSync({ timeout: PATIENCE_MS })(path, text, { flag: "a" });

/** Makes a folder and those above it, and returns the ones that it made. Node's own way never ends on some paths. */
export function makeFolder(path: string): string[] {
  const missing: string[] = [];
  let nearest = resolve(path);
  for (; !existsSync(nearest) && nearest !== dirname(nearest); nearest = dirname(nearest)) missing.unshift(nearest);
  const nowhere = (): InputError =>
    new InputError({
      file: path,
      message:
        "cannot be made, since its drive is missing or takes no folders. Connect the drive, or name another folder.",
    });
  if (!existsSync(nearest)) throw nowhere();
  if (!statSync(nearest).isDirectory())
    throw new InputError({
      file: path,
      message: "is a file or lies within one, but a folder is wanted. Name another.",
    });
  for (const each of missing)
    try {
      onDisk(path, () => mkdirSync(each));
    } catch (error) {
      // Another run may just have made it. If not, what is in the way is a link that leads nowhere.
      if (!existsSync(each)) throw ["ENOENT", "EEXIST"].includes((error as DiskError).code ?? "") ? nowhere() : error;
    }
  return missing;
}

function contentOf(path: string): Uint8Array {
  const stats = statSync(path);
  checkSize(path, stats.size);
  if (stats.isCharacterDevice() || stats.isBlockDevice())
    throw new InputError({ file: path, message: "is a device. Name a file." });
  return readFileSync(path);
}

/** A file that R saved is known by its name, or else by its first bytes. */
export function isRPath(path: string): boolean {
  if (/\.(ya?ml|json|dat)$/i.test(path)) return false;
  if (isRFile(path)) return true;
  try {
    if (!statSync(path).isFile()) return false;
    const [head, file] = [new Uint8Array(16), openSync(path, "r")];
    readSync(file, head);
    closeSync(file);
    return isRFile(path, head) || (head[0] === 0x1f && head[1] === 0x8b);
  } catch {
    return false;
  }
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
