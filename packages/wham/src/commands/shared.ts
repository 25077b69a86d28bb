import { join } from "node:path";
import type { StudyOptions } from "@wham-ts/runner";
import { counting, note, say } from "../cli/terminal.js";
import { REPORT_FILE, readFit, updateFit } from "../disk/fits.js";
import { loadPlugins, type Plugin } from "../disk/plugins.js";
import type { SavedFit } from "../stored.js";

/** The options that several commands have. */
export interface Flags {
  readonly plugin?: readonly string[];
  readonly report?: boolean;
  readonly jobs?: number;
  readonly redis?: string;
  readonly seed?: number;
  readonly replicates?: number;
  readonly restart?: boolean;
  readonly force?: boolean;
}

export const NOT_CONVERGED = 3;

export const pluginsOf = async ({ plugin = [] }: Flags): Promise<{ plugins: Plugin[] }> => ({
  plugins: await loadPlugins(plugin),
});

/** Where a command's independent tasks are to run, with a count of them as they finish. */
export async function running({ jobs, redis, plugin, seed, replicates }: Flags, what: string): Promise<StudyOptions> {
  const { onRedis, onThreads } = await import("../runners.js");
  return {
    runner: redis ? onRedis({ url: redis, onNotice: note }) : onThreads({ jobs, plugins: plugin }),
    onProgress: counting(what),
    onNotice: note,
    seed,
    replicates,
  };
}

export function sayWhere(folder: string, { report = true }: Flags): void {
  say("", `The results are in ${folder}${report ? `. Open ${join(folder, REPORT_FILE)} in a browser.` : ""}`);
}

/** Opens a fit, works something out, stores that beside it, and says what was found. */
export async function addTo(
  folder: string,
  flags: Flags,
  work: (saved: SavedFit) => Promise<{ saved: SavedFit; lines: string[] }>,
): Promise<void> {
  const before = readFit(folder, await pluginsOf(flags));
  if (!before.result.converged)
    note("Warning: this fit did not converge, so nothing that follows from it can be trusted.");
  const { saved, lines } = await work(before);
  await updateFit(folder, saved, flags);
  say(...lines);
  sayWhere(folder, flags);
}

export const withAnalyses = (saved: SavedFit, analyses: SavedFit["analyses"]): SavedFit => ({
  ...saved,
  analyses: { ...saved.analyses, ...analyses },
});
