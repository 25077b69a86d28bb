import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, truncateSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "@wham-ts/formats";
import type { ReplicateStore } from "@wham-ts/runner";
import { differingForms, type FormDigests, formsUsed } from "../plugin-identity.js";
import { replaceFile } from "./change.js";
import { append, onDisk } from "./files.js";
import { type Lock, lock } from "./lock.js";

const NEWLINE = 10;
const FORMAT = 1;

interface Header {
  readonly format: number;
  readonly study: string;
  /** Left out if the study uses none, and by the first release. */
  readonly plugins?: FormDigests;
}

/** Whole lines, without the byte-order mark and the spaces that an editor may have left. */
function* linesOf(bytes: Buffer): Generator<string> {
  for (let start = 0, end = bytes.indexOf(NEWLINE); end >= 0; start = end + 1, end = bytes.indexOf(NEWLINE, start))
    yield bytes.toString("utf8", start, end).trim();
}

/** Throws unless a file's first line is that of this study. */
function checkHeader(path: string, line: string, wanted: Header): Header {
  const refuse = (message: string): never => {
    throw new InputError({ file: path, message });
  };
  let found: Header | undefined;
  try {
    found = JSON.parse(line);
  } catch {}
  const remedy = "Name another folder, undo the change, or discard the stored replicates with --restart.";
  if (found && found.format > FORMAT) return refuse("was written by a later version. Upgrade to resume it.");
  if (!found?.study)
    return refuse(
      "does not start with the line that names its study. Restore that line and save it as UTF-8, or drop the replicates with --restart.",
    );
  if (found.study !== wanted.study)
    return refuse(
      `holds replicates of a study that differs from this one in its models, rules, settings or seed. ${remedy}`,
    );
  const edited = differingForms(found.plugins ?? {}, wanted.plugins ?? {});
  if (edited.length > 0)
    refuse(`holds replicates that were run with another version of the plugin for ${edited.join(", ")}. ${remedy}`);
  return found;
}

/** A corrected replicate's id is `{ item, revision }`. Its line has the two side by side, so every line has a plain `item`. */
function lineOf(id: string, result: unknown): string {
  const parsed = JSON.parse(id);
  const isCorrected = Object.keys(parsed ?? {}).join() === "item,revision";
  return `{${isCorrected ? id.slice(1, -1) : `"item":${id}`},"result":${JSON.stringify(result)}}\n`;
}

function* replicatesIn(path: string): Generator<{ line: string; item: unknown; revision?: number; result: unknown }> {
  let number = 0;
  for (const line of linesOf(onDisk(path, () => readFileSync(path)))) {
    if (++number === 1 || line === "") continue;
    try {
      const { item, revision, result } = JSON.parse(line);
      yield { line, item, revision, result };
    } catch {
      throw new InputError({
        file: path,
        line: number,
        message: "is damaged. Delete that line, and its replicate will be run again.",
      });
    }
  }
}

/** `replicateFile`, which also calls `onAfresh` just before it stores the first replicate of a study that starts afresh. */
export function studyFile(
  pathFor: string | ((digest: string) => string),
  { restart, onAfresh }: { restart?: boolean; onAfresh?(): void },
): ReplicateStore & { isEmpty(): boolean } {
  let [path, headerLine] = ["", ""];
  let held: Lock | undefined;
  /** Tells the file from one that has since taken its place. */
  let inode: bigint | undefined;
  /** Until a replicate arrives, a study that starts afresh has destroyed nothing. */
  let isAfresh = false;
  let [resumed, hasCorrected] = [0, false];

  const inodeNow = (): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

  function rewrite(...lines: (string | Buffer)[]): void {
    held?.check();
    const bytes = Buffer.concat([headerLine, ...lines].map((each) => Buffer.from(each)));
    replaceFile(dirname(path), basename(path), bytes);
    inode = inodeNow();
  }

  /** With `canWait`, a restart keeps the old replicates until the first new one arrives. */
  function begin(header: Header, canWait: boolean, onNotice?: (message: string) => void): void {
    const bytes = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
    const [first, second] = linesOf(bytes);
    [inode, isAfresh] = [inodeNow(), restart || second === undefined];
    if (second === undefined || (restart && !canWait)) rewrite();
    if (isAfresh) return;
    const found = checkHeader(path, first, header);
    // A line that was cut off is dropped, and its replicate is run again.
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    if (end < bytes.length) truncateSync(path, end);
    if (found.plugins || !header.plugins) return;
    onNotice?.(
      `${path} has no record of its plugins, which are taken to be these. If they have been edited, add --restart.`,
    );
    rewrite(bytes.subarray(bytes.indexOf(NEWLINE) + 1, end));
  }

  /** Leaves one line for each item: that of its latest revision. */
  function dropCorrected(): void {
    const latest = new Map<string, { line: string; revision: number }>();
    for (const { line, item, revision = 0 } of replicatesIn(path)) {
      const key = JSON.stringify(item);
      if (revision >= (latest.get(key)?.revision ?? 0)) latest.set(key, { line, revision });
    }
    rewrite(...[...latest.values()].map(({ line }) => `${line}\n`));
  }

  return {
    isEmpty: () => isAfresh,
    open(fingerprint, context) {
      const study = createHash("sha256").update(fingerprint).digest("hex");
      const header = { format: FORMAT, study, plugins: formsUsed(context?.environment, fingerprint) };
      path = typeof pathFor === "string" ? pathFor : pathFor(study);
      const taken = lock(dirname(path), basename(path));
      [held, headerLine, resumed, hasCorrected] = [taken, `${JSON.stringify(header)}\n`, 0, false];
      const end = (): void => {
        try {
          if (hasCorrected && resumed > 0) dropCorrected();
        } finally {
          taken.release();
          held = undefined;
        }
      };
      context?.onEnd(end);
      try {
        onDisk(path, () => begin(header, context !== undefined, context?.onNotice));
        if (context) taken.keepAlive();
      } finally {
        if (!context) end();
      }
    },
    *entries() {
      if (isAfresh) return;
      for (const { item, revision, result } of replicatesIn(path)) {
        resumed++;
        yield [JSON.stringify(revision === undefined ? item : { item, revision }), result];
      }
    },
    add(id, result) {
      held?.check();
      if (inodeNow() !== inode)
        throw new InputError({ file: path, message: "was replaced while this study ran. Run it again to resume." });
      const line = lineOf(id, result);
      hasCorrected ||= !line.startsWith(`{"item":${id},`);
      if (!isAfresh) return onDisk(path, () => append(path, line));
      onAfresh?.();
      rewrite(line);
      isAfresh = false;
    },
  };
}

/**
 * Replicates in a file of JSON lines, the first of which says what study they are of. `pathFor` is given the study's
 * digest. With `restart`, what the file holds is dropped. It is locked while a study runs.
 */
export function replicateFile(
  pathFor: string | ((digest: string) => string),
  { restart = false } = {},
): ReplicateStore {
  return studyFile(pathFor, { restart });
}
