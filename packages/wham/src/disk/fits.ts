import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Assessment, Folder, PluginOptions } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import { FIT_FILE, packFit, RESULT_FILE, type SavedFit, savedFit, unpackFit } from "../stored.js";
import { onDisk } from "./files.js";
import { OutputFolder } from "./folder.js";
import { isFolder } from "./models.js";

export const REPORT_FILE = "report.html";
/** Where a converged fit is kept when one that did not converge takes its folder. */
export const LAST_CONVERGED = "last-converged";
/** The tables that a user's own data might also be called. */
const LIKELY_NAMES = [
  "series",
  "parameters",
  "selectivity",
  "natural-mortality",
  "numbers-at-age",
  "catchability",
  "covariates",
  "movement",
].map((name) => `${name}.csv`);

export interface WriteOptions {
  /** False leaves out the tables and the report. */
  readonly report?: boolean;
}

export const fitFolder = (path: string, { report = true }: WriteOptions = {}): OutputFolder =>
  new OutputFolder(path, "fit", [FIT_FILE, RESULT_FILE, ...(report ? [REPORT_FILE, ...LIKELY_NAMES] : [])]);

export function readFit(folder: string, options: PluginOptions = {}): SavedFit {
  if (!isFolder(folder))
    throw new InputError({
      file: folder,
      message: `${existsSync(folder) ? "is a file" : "does not exist"}. Name a folder that wham fit wrote.`,
    });
  const place = (name: string): string => join(folder, name);
  return unpackFit(
    (name) => (existsSync(place(name)) ? onDisk(place(name), () => readFileSync(place(name))) : undefined),
    options,
    place,
  );
}

/** They are loaded only now, since a fit without them should not wait for them. */
async function presentation(saved: SavedFit): Promise<Folder> {
  const { fitReport, html, tables } = await import("../presentation.js");
  return { ...tables(saved), [REPORT_FILE]: html(fitReport(saved)) };
}

function wasConverged(folder: string): boolean {
  try {
    return JSON.parse(readFileSync(join(folder, RESULT_FILE), "utf8")).converged === true;
  } catch {
    return false;
  }
}

/** Writes a fit's folder, replacing any fit that is there. True if that one was kept, because it had converged and this has not. */
export async function writeFit(
  folder: string,
  fit: Assessment | SavedFit,
  { report = true }: WriteOptions = {},
): Promise<boolean> {
  const saved = "assessment" in fit ? fit : savedFit(fit);
  const output = fitFolder(folder, { report });
  const isKept = !saved.result.converged && wasConverged(folder);
  if (isKept) output.keepAs(LAST_CONVERGED);
  // The fit itself is safe on the disk before its report is attempted.
  output.write(packFit(saved), [/./]);
  if (report) output.write(await presentation(saved));
  return isKept;
}

/** Stores more about the fit that a folder holds. */
export async function updateFit(folder: string, saved: SavedFit, { report = true }: WriteOptions = {}): Promise<void> {
  const output = new OutputFolder(folder, "fit");
  const files = packFit(saved);
  output.adopt(Object.keys(files));
  output.write(files, [/\.json$/]);
  output.write(report ? await presentation(saved) : {}, [/\.(csv|html)$/]);
}
