// One writer at a time. Each contender puts down a file of its own and then looks for others, so no two can both win, and
// a dead one's file can be removed by anybody. No signal is caught, since that would make Ctrl-C wait for a fit to end.
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "@wham-ts/formats";
import { makeFolder, onDisk, pause } from "./files.js";
import { keepBeating, stopBeating } from "./heartbeat.js";

/** A holder whose process cannot be seen from here is dead once it has been silent for so long. */
const STALE_MS = 20_000;
/** Two that start together both step back, and each tries so many times. */
const TRIES = 6;

interface Holder {
  readonly pid: number;
  readonly host: string;
  /** Where `pid` means that process: on Linux, since one boot and within one container. */
  readonly scope: string;
  /** Tells it from a later process that is given the same number. */
  readonly birth?: string;
}

export interface Lock {
  /** Throws if it has been lost. */
  check(): void;
  /** For a lock that is held for more than a few seconds. */
  keepAlive(): void;
  release(): void;
}

/** Another program is changing a folder or a file. */
export class LockedError extends InputError {}

function tried<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** On Linux: when a process started, or "ended" for one that waits only to be reaped. */
function birthOf(pid: number): string | undefined {
  const stat = tried(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = stat?.slice(stat.lastIndexOf(")") + 2).split(" ");
  return fields?.[0] === "Z" ? "ended" : fields?.[19];
}

function thisProcess(): Holder {
  const boot = tried(() => readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim());
  const scope = [hostname(), boot, tried(() => readlinkSync("/proc/self/ns/pid"))].join(" ");
  return { pid: process.pid, host: hostname(), scope, birth: birthOf(process.pid) };
}

/** Whether a holder's process is alive. Nothing, if that cannot be told from this machine. */
function isRunning({ pid, scope, birth }: Holder, self: Holder): boolean | undefined {
  if (scope !== self.scope) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
  }
  const found = birthOf(pid);
  return found && birth ? found === birth : undefined;
}

/** The file is opened for its date, since a network disk may otherwise give one that it remembers. */
function readClaim(file: string): { holder?: Holder; date: number } | undefined {
  const descriptor = tried(() => openSync(file, "r"));
  if (descriptor === undefined) return undefined;
  const holder = tried(() => JSON.parse(readFileSync(descriptor, "utf8")));
  const date = fstatSync(descriptor).mtimeMs;
  closeSync(descriptor);
  return { holder: holder?.pid > 0 ? holder : undefined, date };
}

/** Gives the function that says whether a claim still stands: true, false, or nothing while that remains to be seen. */
function judge(self: Holder): (file: string, holder: Holder, date: number, now: number) => boolean | undefined {
  const firstSeen = new Map<string, { date: number; at: number }>();
  return (file, holder, date, now) => {
    const first = firstSeen.get(file) ?? { date, at: performance.now() };
    firstSeen.set(file, first);
    // `now` and `date` are by the disk's clock. A date that has moved since we first looked is a sign of life.
    const silence = Math.max(now - date, performance.now() - first.at);
    return isRunning(holder, self) ?? (date !== first.date || (silence > STALE_MS ? false : undefined));
  };
}

/** Puts down the file `own`, and returns once no other with its prefix stands. */
function contend(folder: string, prefix: string, own: string, subject: string): void {
  const self = thisProcess();
  const stands = judge(self);
  for (let tries = 0; ; ) {
    writeFileSync(own, JSON.stringify(self), { mode: 0o644 });
    const files = readdirSync(folder).flatMap((name) => (name.startsWith(prefix) ? resolve(folder, name) : []));
    const now = readClaim(own)?.date;
    const rivals = files.flatMap((file) => {
      const { holder, date = 0 } = (file !== own && readClaim(file)) || {};
      // One that is half written is removed too. If its writer lives, it misses its file and starts again.
      const verdict = holder ? stands(file, holder, date, now ?? 0) : false;
      if (holder && verdict !== false) return { ...holder, isCertain: verdict };
      if (file !== own) tried(() => unlinkSync(file));
      return [];
    });
    if (rivals.length === 0 && now !== undefined) return;
    tried(() => unlinkSync(own));
    const rival = rivals.find(({ isCertain }) => isCertain);
    if (rival && ++tries >= TRIES)
      throw new LockedError({
        file: subject,
        message: `is being changed by another run (process ${rival.pid} on ${rival.host}). Wait for that to end or stop it, and try again.`,
      });
    pause((rival ? 50 : 300) * (0.2 + Math.random()));
  }
}

/** Locks a folder, or the one file `name` in it. A folder that had to be made goes again if it is left empty. */
export function lock(folder: string, name?: string): Lock {
  const subject = name === undefined ? folder : join(folder, name);
  const prefix = `${name === undefined ? "" : `.${name}`}.wham-lock-`;
  const own = resolve(folder, `${prefix}${process.pid}-${Math.random().toString(36).slice(2, 10)}`);
  const made = makeFolder(folder);
  const release = (): void => {
    stopBeating(own);
    tried(() => unlinkSync(own));
    for (const each of [...made].reverse()) tried(() => rmdirSync(each));
  };
  try {
    onDisk(subject, () => contend(folder, prefix, own, subject));
  } catch (error) {
    release();
    throw error;
  }
  return {
    check() {
      if (!existsSync(own))
        throw new InputError({
          file: subject,
          message:
            "was moved, removed or taken over by another run while this one worked, so nothing more is written to it. Run the command again.",
        });
    },
    keepAlive: () => keepBeating(own),
    release,
  };
}
