// Changing many files of a folder as one. Their successors are written to a hidden folder, and then a plan. Until the plan
// is there the folder is wholly old. From then on it is wholly new to `readWhole`, and the next writer finishes the plan
// if this one is killed. Old files leave before new ones come, so other programs never see the two side by side either.
import {
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Content, InputError } from "@wham-ts/formats";
import { makeFolder, onDisk, pause, rename } from "./files.js";

const WORK = ".wham-change";
const READING_TRIES = 50;

interface Step {
  readonly name: string;
  /** A file that is `swapped` is never missing. One that is `put` is, from when the old files leave until it comes. */
  readonly action: "swapped" | "put" | "removed";
}

export interface Change {
  /** By paths within the folder. They are asked for one at a time, and if that throws, nothing has changed. */
  readonly files: Iterable<readonly [name: string, content: Content]>;
  readonly removed?: readonly string[];
  /** Whether a file is replaced in one step. Those come in their order, after the old files and before the new. */
  isSwapped?(name: string): boolean;
  /** The last chance to call it off, by throwing. */
  confirm?(): void;
}

const planFile = (folder: string): string => join(folder, WORK, "plan.json");
const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Where a step's file belongs, where its successor waits, and where it is put aside. */
const pathsOf = (folder: string, name: string, k: number) => ({
  place: join(folder, name),
  next: join(folder, WORK, `${k}.new`),
  former: join(folder, WORK, `${k}.old`),
});

function readPlan(folder: string): Step[] | undefined {
  try {
    const steps: Step[] = JSON.parse(readFileSync(planFile(folder), "utf8"));
    return steps.every(({ name }) => !isAbsolute(name) && !name.split(/[\\/]/).includes("..")) ? steps : undefined;
  } catch {
    return undefined;
  }
}

/** What is to replace something must be on the disk itself first, or a power cut could take both. */
function write(path: string, content: Content, isFlushed: boolean): void {
  const descriptor = openSync(path, "w");
  try {
    writeFileSync(descriptor, content);
    if (isFlushed) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Replaces a single file in one step. */
export function replaceFile(folder: string, name: string, content: Content): void {
  const [place, next] = [join(folder, name), join(folder, `.${name}.partial`)];
  try {
    onDisk(place, () => {
      write(next, content, true);
      rename(next, place);
    });
  } finally {
    rmSync(next, { force: true });
  }
}

/** Takes up the plan wherever it has got to. */
function carryOut(folder: string, plan: readonly Step[]): void {
  const steps = plan
    .map(({ name, action }, k) => ({ action, ...pathsOf(folder, name, k) }))
    .filter(({ action, next, former }) => (action === "removed" ? !isThere(former) : isThere(next)));
  for (const { action, place, former } of steps)
    if (action !== "swapped" && isThere(place)) onDisk(place, () => rename(place, former));
  for (const turn of ["swapped", "put"])
    for (const { place, next, former } of steps.filter(({ action }) => action === turn))
      onDisk(place, () => {
        makeFolder(dirname(place));
        if (existsSync(place)) copyFileSync(place, former);
        rename(next, place);
      });
}

/** The same in reverse. If this is cut off in its turn, the plan still stands. */
function undo(folder: string, plan: readonly Step[]): void {
  const steps = plan.map(({ name, action }, k) => ({ action, ...pathsOf(folder, name, k) }));
  for (const turn of ["put", "swapped"])
    for (const { action, place, next } of steps) if (action === turn && !isThere(next)) rename(place, next);
  for (const { place, former } of steps) if (isThere(former) && !isThere(place)) rename(former, place);
}

function clear(folder: string): void {
  const work = join(folder, WORK);
  if (!isThere(work)) return;
  // Once the plan has gone, the rest means nothing.
  if (isThere(planFile(folder))) onDisk(folder, () => unlinkSync(planFile(folder)));
  try {
    for (const name of readdirSync(work)) unlinkSync(join(work, name));
    rmdirSync(work);
  } catch {
    onDisk(work, () => rmSync(work, { recursive: true, maxRetries: 5 }));
  }
}

/** Finishes the change of a writer that was killed, or clears away one that had not begun. It needs the folder's lock. */
export function finishChange(folder: string): void {
  const plan = readPlan(folder);
  if (plan) carryOut(folder, plan);
  clear(folder);
}

export function checkNotFolder(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError({ file: path, message: "is a folder, where a file is to be written. Move it or rename it." });
}

function stage(folder: string, { files, removed = [], isSwapped, confirm }: Change): Step[] {
  const plan: Step[] = [];
  let isReplacing = removed.length > 0;
  onDisk(folder, () => mkdirSync(join(folder, WORK)));
  for (const [name, content] of files) {
    const { place, next } = pathsOf(folder, name, plan.length);
    onDisk(place, () => {
      isReplacing ||= isThere(place);
      write(next, content, isThere(place));
    });
    plan.push({ name, action: isSwapped?.(name) ? "swapped" : "put" });
  }
  plan.push(...removed.map((name) => ({ name, action: "removed" as const })));
  for (const { name } of plan) checkNotFolder(join(folder, name));
  confirm?.();
  onDisk(folder, () => {
    write(`${planFile(folder)}.partial`, JSON.stringify(plan), isReplacing);
    rename(`${planFile(folder)}.partial`, planFile(folder));
  });
  return plan;
}

/** Makes all of a change, or throws and leaves the folder as it was. It needs the folder's lock. */
export function makeChange(folder: string, change: Change): void {
  let plan: Step[] = [];
  finishChange(folder);
  try {
    plan = stage(folder, change);
    carryOut(folder, plan);
  } catch (error) {
    onDisk(folder, () => undo(folder, plan));
    clear(folder);
    throw error;
  }
  clear(folder);
}

function contentOf(path: string): Buffer | undefined {
  return onDisk(path, () => {
    try {
      return readFileSync(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    }
  });
}

/**
 * Reads a folder as it is between two changes, with no lock and no writing. `use` is called again if a change came
 * meanwhile, which shows in `witness`: a file that every change replaces.
 */
export function readWhole<T>(
  folder: string,
  witness: string,
  use: (read: (name: string) => Buffer | undefined) => T,
): T {
  const stamp = (): string =>
    [witness, WORK]
      .map((name) => onDisk(folder, () => statSync(join(folder, name), { bigint: true, throwIfNoEntry: false })))
      .map((stats) => `${stats?.ino} ${stats?.ctimeNs}`)
      .join();
  for (let tries = 0; tries < READING_TRIES; tries++) {
    const before = stamp();
    const plan = readPlan(folder) ?? [];
    const read = (name: string): Buffer | undefined => {
      const k = plan.findIndex((step) => step.name === name);
      const { place, next } = pathsOf(folder, name, k);
      if (k < 0) return contentOf(place);
      return plan[k].action === "removed" ? undefined : (contentOf(next) ?? contentOf(place));
    };
    try {
      const value = use(read);
      if (stamp() === before) return value;
    } catch (error) {
      if (stamp() === before) throw error;
    }
    pause(20);
  }
  throw new InputError({
    file: folder,
    message: "keeps changing while it is read. Wait for what is writing it to end.",
  });
}
