import { join } from "node:path";
import { InputError } from "@wham-ts/formats";
import type { StudyOptions } from "@wham-ts/runner";
import { withdrawing } from "../cli/interruption.js";
import { counting, note, say } from "../cli/terminal.js";
import { isRPath, pause } from "../disk/files.js";
import { REPORT_FILE } from "../disk/fits.js";
import type { OutputFolder } from "../disk/folder.js";
import type { Plugin } from "../disk/plugins.js";
import type { RFlags } from "./r-wham.js";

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
  readonly strict?: boolean;
}

/** Loads the module for R WHAM's saved objects if `path` is one. If it is not, their options are refused. */
export async function forRFile(
  path: string,
  { object, start, forR }: RFlags,
): Promise<typeof import("./r-wham.js") | undefined> {
  if (isRPath(path)) return import("./r-wham.js");
  const [given] = Object.entries({ object, start, "for-r": forR }).find(([, value]) => value !== undefined) ?? [];
  if (given)
    throw new InputError({ file: path, message: `is not a saved R object, which --${given} is for. Leave that out.` });
  return undefined;
}

export const NOT_CONVERGED = 3;

export const pluginsOf = async ({ plugin = [] }: Flags): Promise<{ plugins: Plugin[] }> => ({
  plugins: plugin.length > 0 ? await (await import("../disk/plugins.js")).loadPlugins(plugin) : [],
});

/** Where a command's independent tasks are to run, with a count of them as they finish. */
export async function running({ jobs, redis, plugin, seed, replicates }: Flags, what: string): Promise<StudyOptions> {
  const { onRedis, onThreads } = await import("../runners.js");
  return {
    runner: redis ? withdrawing(onRedis({ url: redis, onNotice: note })) : onThreads({ jobs, plugins: plugin }),
    onProgress: counting(what),
    onNotice: note,
    seed,
    replicates,
  };
}

export function sayWhere(folder: string, { report = true }: Flags): void {
  say("", `The results are in ${folder}${report ? `. Open ${join(folder, REPORT_FILE)} in a browser.` : ""}`);
}

/** At a terminal, finished work waits for a file that is open in another program, and is not thrown away. */
export function attended(output: OutputFolder): OutputFolder {
  let told = "";
  if (process.stderr.isTTY)
    output.onBusy = ({ faults: [{ file = output.path }] }) => {
      if (told !== file) note(`${file} is open in another program. Waiting for you to close it; Ctrl-C gives up.`);
      told = file;
      pause(2000);
    };
  return output;
}
