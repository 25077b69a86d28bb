// Clusters limit a job's address space with `ulimit -v`. Node reserves far more of that than it ever uses.
import { readFileSync } from "node:fs";

const MEGABYTE = 2 ** 20;
/** What a thread reserves as it starts and then needs for its work, and what is left for the thread that starts it. */
const [THREAD_BYTES, SPARE_BYTES] = [700 * MEGABYTE, 400 * MEGABYTE];

/** A number from what Linux says of this process. */
function reported(file: string, pattern: RegExp): number | undefined {
  try {
    const found = pattern.exec(readFileSync(`/proc/self/${file}`, "latin1"));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** In bytes. */
export const addressLimit = (): number => reported("limits", /^Max address space +(\d+)/m) ?? Infinity;

/** How many more threads there is room for. One too many would end the whole process, with no error to catch. */
export function roomForThreads(): number {
  const used = 1024 * (reported("status", /^VmSize:\s+(\d+)/m) ?? 0);
  return Math.max(0, Math.floor((addressLimit() - used - SPARE_BYTES) / THREAD_BYTES));
}

/** As many of these as there is room for, and at least one. */
export const jobsThatFit = (jobs: number): number => Math.max(1, Math.min(jobs, roomForThreads()));
