// Writing a folder so that nothing of the user's is lost, and no two sets of results are mixed.
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Content, InputError } from "@wham-ts/formats";
import { type Change, checkNotFolder, finishChange, makeChange } from "./change.js";
import { isBusy, onDisk, open } from "./files.js";
import { type Lock, lock } from "./lock.js";

/** Lists the files that were written here by this program. No other is ever replaced or removed. */
export const MANIFEST = "wham-files.json";

type Contents = Readonly<Record<string, Content>>;

/** What kind of results a folder holds, and in which files. Nothing, if it has no list that can be read. */
export function manifestOf(folder: string): { kind: string; files: string[] } | undefined {
  try {
    const { kind, files } = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"));
    return { kind, files: files.map(String) };
  } catch {
    return undefined;
  }
}

function holds(path: string, content: Content): boolean {
  try {
    return readFileSync(path).equals(Buffer.from(content));
  } catch {
    return false;
  }
}

/**
 * Writes files that their user will edit, all or none. They come in sets, each for a folder within this one. A file that
 * is there and differs is replaced only by `force`. Returns how many were.
 */
export function writeEditable(
  folder: string,
  sets: Iterable<readonly [within: string, Contents]>,
  force = false,
): number {
  const [held, started] = [lock(folder), performance.now()];
  let replaced = 0;
  function* files(): Generator<[string, Content]> {
    for (const [within, set] of sets) {
      const wanted = Object.keys(set).filter((name) => !holds(join(folder, within, name), set[name]));
      const differing = wanted.filter((name) => existsSync(join(folder, within, name)));
      if (differing.length > 0 && !force)
        throw new InputError({
          file: join(folder, within),
          message: `already has ${differing.join(", ")}. Name another folder, or replace them with --force.`,
        });
      replaced += differing.length;
      for (const name of wanted) yield [join(within, name), set[name]];
      if (performance.now() - started > 1000) held.keepAlive();
    }
  }
  try {
    makeChange(folder, { files: files(), confirm: held.check });
  } finally {
    held.release();
  }
  return replaced;
}

export interface Writing {
  /** The files of its own that match this, and are not written again, are removed. */
  readonly outdated?: (name: string) => boolean;
  /** Files that make sense without the rest. The first of them that changes is never missing, even for a moment. */
  readonly leading?: readonly string[];
}

export const everything = (): boolean => true;

/** A folder of results of one kind, such as a fit. It is locked until it is closed. */
export class OutputFolder {
  /** If this is set, a write that finds a file open in another program calls it, and then tries again. */
  onBusy?: (error: InputError) => void;
  private owned: string[] = [];
  private readonly lock: Lock;

  /** Throws now, before any time is spent, if it cannot be written or if one of `names` in it is the user's own. */
  constructor(
    readonly path: string,
    private readonly kind: string,
    names: readonly string[] = [],
  ) {
    this.lock = lock(path);
    try {
      finishChange(path);
      this.owned = this.listed();
      this.checkFree(names);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The files of its own that are there. */
  get files(): string[] {
    return this.owned.filter((name) => existsSync(join(this.path, name)));
  }

  close(): void {
    this.lock.release();
  }

  /** Does quick work with it, and closes it. */
  use<T>(work: (folder: this) => T): T {
    try {
      return work(this);
    } finally {
      this.close();
    }
  }

  /** The same for work that takes a while. If that is longer than a few seconds, it must call `keepAlive`. */
  async hold<T>(work: (folder: this) => Promise<T>): Promise<T> {
    try {
      return await work(this);
    } finally {
      this.close();
    }
  }

  /** Lets other machines see that the lock's holder lives. It takes a thread, which a quick command should not wait for. */
  keepAlive(): void {
    this.lock.keepAlive();
  }

  /** Takes these for its own: files of this program that came without the list, as from the workbench. */
  adopt(names: readonly string[]): void {
    this.owned = [...new Set([...this.owned, ...names])];
  }

  /** The path of a file that is written bit by bit. From now on it counts as this program's. */
  claim(name: string): string {
    if (!this.owned.includes(name)) {
      this.checkFree([name]);
      this.adopt([name]);
      this.write({});
    }
    return join(this.path, name);
  }

  /** Writes all of these, or none. A file that would come out the same is left alone, so it may be open elsewhere. */
  write(files: Contents, { outdated, leading }: Writing = {}): void {
    const names = Object.keys(files);
    this.lock.check();
    this.checkFree(names);
    const removed = this.owned.filter((name) => !names.includes(name) && outdated?.(name));
    const owned = [...new Set([...this.owned, ...names])].filter((name) => !removed.includes(name));
    const changed = Object.entries(files).filter(([name, content]) => !holds(join(this.path, name), content));
    const leader = leading?.find((name) => changed.some(([each]) => each === name));
    const change: Change = {
      files: [...changed, [MANIFEST, `${JSON.stringify({ kind: this.kind, files: owned })}\n`]],
      removed,
      isSwapped: (name) => name === MANIFEST || name === leader,
      confirm: this.lock.check,
    };
    for (;;)
      try {
        makeChange(this.path, change);
        break;
      } catch (error) {
        if (!this.onBusy || !isBusy(error)) throw error;
        this.keepAlive();
        this.onBusy(error as InputError);
      }
    this.owned = owned;
  }

  /** Copies all its files into a folder within it. */
  keepAs(name: string): void {
    const read = (file: string): Content => onDisk(join(this.path, file), () => readFileSync(join(this.path, file)));
    const files = Object.fromEntries(this.files.map((file) => [file, read(file)]));
    new OutputFolder(join(this.path, name), this.kind).use((copy) => copy.write(files, { outdated: everything }));
  }

  /** Throws if one of these is there and is the user's own. */
  checkFree(names: readonly string[]): void {
    const others = names.filter((name) => !this.owned.includes(name) && existsSync(join(this.path, name)));
    if (others.length > 0)
      throw new InputError({
        file: this.path,
        message: `already has ${others.join(", ")}, which this program did not write. Move ${others.length > 1 ? "them" : "it"}, or name another folder.`,
      });
  }

  /** Throws if one of its files could not be replaced now, as when a spreadsheet has it open on Windows. */
  checkReplaceable(): void {
    for (const path of this.files.map((name) => join(this.path, name))) {
      checkNotFolder(path);
      try {
        closeSync(openSync(path, "r+"));
      } catch (error) {
        // A file that merely may not be written can still be replaced.
        if (isBusy(error)) onDisk(path, () => closeSync(open(path, "r+")));
      }
    }
  }

  private listed(): string[] {
    const manifest = manifestOf(this.path);
    if (!manifest) return [];
    if (manifest.kind !== this.kind)
      throw new InputError({
        file: this.path,
        message: `holds a ${manifest.kind}, which a ${this.kind} would replace. Name another folder.`,
      });
    return manifest.files.filter((name) => name === basename(name));
  }
}
