// Writing a folder so that nothing of the user's is lost, even if the writing is cut off.
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Folder } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import { onDisk } from "./files.js";

/** Lists the files that were written here by this program. No other is ever replaced or removed. */
const MANIFEST = "wham-files.json";

/** Every successor is whole on the disk before any file is replaced. */
function replaceAll(folder: string, files: Folder): void {
  const pending = Object.keys(files).map((name) => ({
    name,
    path: join(folder, name),
    temporary: join(folder, `.${name}.${process.pid}.partial`),
  }));
  try {
    onDisk(folder, () => mkdirSync(folder, { recursive: true }));
    for (const { name, path, temporary } of pending) onDisk(path, () => writeFileSync(temporary, files[name]));
    for (const { path, temporary } of pending) onDisk(path, () => renameSync(temporary, path));
  } catch (error) {
    for (const { temporary } of pending) if (existsSync(temporary)) rmSync(temporary);
    throw error;
  }
}

/** Writes files that their user will edit. One that is there and differs is replaced only by `force`. */
export function writeEditable(folder: string, files: Folder, force = false): void {
  const differing = Object.keys(files).filter(
    (name) =>
      existsSync(join(folder, name)) &&
      onDisk(join(folder, name), () => readFileSync(join(folder, name), "utf8")) !== files[name],
  );
  if (differing.length > 0 && !force)
    throw new InputError({
      file: folder,
      message: `already has ${differing.join(", ")}. Name another folder, or replace them with --force.`,
    });
  replaceAll(folder, files);
}

/** A folder of results of one kind, such as a fit. */
export class OutputFolder {
  private owned: string[] = [];

  /** Throws now, before any time is spent, if it cannot be written or if one of `names` in it is the user's own. */
  constructor(
    readonly path: string,
    private readonly kind: string,
    names: readonly string[] = [],
  ) {
    let nearest = resolve(path);
    while (!existsSync(nearest)) nearest = dirname(nearest);
    if (!statSync(nearest).isDirectory())
      throw new InputError({
        file: path,
        message: "is a file or lies within one, but a folder is wanted. Name another.",
      });
    onDisk(path, () => accessSync(nearest, constants.W_OK));
    const manifest = this.readManifest();
    if (manifest && manifest.kind !== kind)
      throw new InputError({
        file: path,
        message: `holds a ${manifest.kind}, which a ${kind} would replace. Name another folder.`,
      });
    this.owned = manifest?.files.filter((name) => name === basename(name)) ?? [];
    this.checkFree(names);
  }

  /** Takes these for its own: files of this program that came without the list, as from the workbench. */
  adopt(names: readonly string[]): void {
    this.owned = [...new Set([...this.owned, ...names])];
  }

  /** The path of a file that is written bit by bit. From now on it counts as this program's. */
  claim(name: string): string {
    this.write({}, [], [name]);
    return join(this.path, name);
  }

  /** Writes these, and removes the files of its own that match `outdated` and are not among them. */
  write(files: Folder, outdated: readonly RegExp[] = [], claimed: readonly string[] = []): void {
    const names = [...Object.keys(files), ...claimed];
    this.checkFree(names);
    const stale = this.owned.filter((name) => !names.includes(name) && outdated.some((pattern) => pattern.test(name)));
    const manifest = (listed: readonly string[]): Folder => ({
      [MANIFEST]: `${JSON.stringify({ kind: this.kind, files: listed })}\n`,
    });
    const all = [...new Set([...this.owned, ...names])];
    replaceAll(this.path, { ...manifest(all), ...files });
    for (const name of stale) onDisk(join(this.path, name), () => rmSync(join(this.path, name), { force: true }));
    this.owned = all.filter((name) => !stale.includes(name));
    if (stale.length > 0) replaceAll(this.path, manifest(this.owned));
  }

  /** Copies all its files into a folder within it. */
  keepAs(name: string): void {
    const copy = new OutputFolder(join(this.path, name), this.kind, this.owned);
    const present = this.owned.filter((file) => existsSync(join(this.path, file)));
    copy.write({}, [/./], present);
    for (const file of present) onDisk(copy.path, () => copyFileSync(join(this.path, file), join(copy.path, file)));
  }

  private readManifest(): { kind: string; files: string[] } | undefined {
    try {
      const { kind, files } = JSON.parse(readFileSync(join(this.path, MANIFEST), "utf8"));
      return { kind, files: files.map(String) };
    } catch {
      return undefined;
    }
  }

  private checkFree(names: readonly string[]): void {
    const others = names.filter((name) => !this.owned.includes(name) && existsSync(join(this.path, name)));
    if (others.length > 0)
      throw new InputError({
        file: this.path,
        message: `already has ${others.join(", ")}, which this program did not write. Name another folder.`,
      });
  }
}
