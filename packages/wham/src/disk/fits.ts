import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Assessment } from "@wham-ts/assessment";
import { type Fault, InputError } from "@wham-ts/formats";
import type { Folder, Model, PluginOptions } from "@wham-ts/model";
import { carriedOverRefit, isSameFit } from "../carry-over.js";
import { FIT_FILE, packFit, RESULT_FILE, type ReadOptions, type SavedFit, savedFit, unpackFit } from "../stored.js";
import { readWhole } from "./change.js";
import { everything, MANIFEST, manifestOf, OutputFolder } from "./folder.js";
import { isFolder } from "./models.js";

export const REPORT_FILE = "report.html";
/** Where a converged fit is kept when one that did not converge takes its folder. */
export const LAST_CONVERGED = "last-converged";
const USUAL_TABLES = [
  "series",
  "parameters",
  "likelihood",
  "selectivity",
  "natural-mortality",
  "fishing-mortality-at-age",
  "numbers-at-age",
  "catchability",
  "covariates",
  "movement",
  "fitted-values",
  "fitted-compositions",
  "fit-statistics",
  "sample-sizes",
  "composition-means",
];

export interface WriteOptions {
  /** False leaves out the tables and the report. */
  readonly report?: boolean;
}

/** The report and the tables that a fit of this model will have, as far as can be told beforehand. */
export const presentationNames = ({ advice, lengths, fleets, tags, scannedTags }: Model): string[] => [
  REPORT_FILE,
  ...[
    ...USUAL_TABLES,
    ...(lengths ? ["sizes"] : []),
    ...(fleets.some(({ retention }) => retention) ? ["retention"] : []),
    ...(tags || scannedTags ? ["recaptures"] : []),
    ...(advice.referencePoints ? ["reference-points", "status"] : []),
    ...(advice.settings.given ? ["given-points"] : []),
    ...(advice.catchOptions.some(({ fishing }) => fishing.length > 2) ? ["interim"] : []),
    ...(advice.projections.length > 0 ? ["projections"] : []),
    ...(advice.catchOptions.length > 0 ? ["catch-options"] : []),
  ].map((name) => `${name}.csv`),
];

/** For a new fit. `names` are its other files. */
export const fitFolder = (path: string, names: readonly string[] = []): OutputFolder =>
  new OutputFolder(path, "fit", [FIT_FILE, RESULT_FILE, ...names]);

function checkIsFit(folder: string): void {
  if (!isFolder(folder))
    throw new InputError({
      file: folder,
      message: `${existsSync(folder) ? "is a file" : "does not exist"}. Name a folder that wham fit wrote.`,
    });
  const { kind = "fit" } = manifestOf(folder) ?? {};
  if (kind !== "fit" && !existsSync(join(folder, FIT_FILE)))
    throw new InputError({
      file: folder,
      message: `holds a ${kind}, not a fit. Name ${kind === "family" ? `the folder of one of its models, in ${join(folder, "models")}` : "a folder that wham fit wrote"}.`,
    });
}

/** For adding to the fit that is there. */
export function storedFitFolder(path: string): OutputFolder {
  checkIsFit(path);
  return new OutputFolder(path, "fit");
}

/** Opens the folder of a fit, from this release or an earlier one. Give it the plugins that the fit was made with. */
export function readFit(folder: string, options: ReadOptions = {}): SavedFit {
  checkIsFit(folder);
  const { saved, notices } = readWhole(folder, MANIFEST, (read) => {
    const heard: string[] = [];
    const onNotice = (message: string): void => void heard.push(message);
    return { saved: unpackFit(read, { ...options, onNotice }, (name) => join(folder, name)), notices: heard };
  });
  for (const notice of notices) options.onNotice?.(notice);
  return saved;
}

/** For whatever builds on a stored fit: a warning if it did not converge, and otherwise none. */
export const convergenceWarnings = ({ result }: SavedFit, folder: string): Fault[] =>
  result.converged
    ? []
    : [{ file: folder, message: "this fit did not converge, so nothing that follows from it can be trusted." }];

/** The fit that a new one is to replace, if there is one that opens. */
export function fitIn(output: OutputFolder, options: PluginOptions): SavedFit | undefined {
  try {
    return output.files.includes(FIT_FILE) ? readFit(output.path, options) : undefined;
  } catch {
    return undefined;
  }
}

/** Has `write` store a fit with its tables and report. If they cannot be made, it is stored without them before this throws. */
async function presented(
  output: OutputFolder,
  saved: SavedFit,
  { report = true }: WriteOptions,
  write: (files: Folder) => void,
): Promise<void> {
  const stored = packFit(saved);
  let shown: Folder = {};
  try {
    if (report) {
      // They are loaded only now, since a fit without them should not wait for them.
      const { fitReport, html, tables } = await import("../presentation.js");
      shown = { ...tables(saved), [REPORT_FILE]: html(fitReport(saved)) };
      output.checkFree(Object.keys(shown));
    }
  } catch (error) {
    write(stored);
    throw error;
  }
  write({ ...stored, ...shown });
}

function wasConverged(folder: string): boolean {
  try {
    return JSON.parse(readFileSync(join(folder, RESULT_FILE), "utf8")).converged === true;
  } catch {
    return false;
  }
}

/** What came of putting a fit in another's place. */
export interface Replacement {
  /** With whatever still holds of what had been added to the other. */
  readonly saved: SavedFit;
  readonly isSame: boolean;
  /** Whether the other is now in `LAST_CONVERGED`, because it had converged and this has not. */
  readonly isKept: boolean;
}

/** Puts a fit in the place of `before`, which is what the folder holds. */
export async function replaceFit(
  output: OutputFolder,
  before: SavedFit | undefined,
  fit: SavedFit,
  options: WriteOptions,
): Promise<Replacement> {
  const isSame = before !== undefined && isSameFit(before, fit);
  const saved = isSame ? carriedOverRefit(before, fit) : fit;
  const isKept = !saved.result.converged && wasConverged(output.path);
  await presented(output, saved, options, (files) => {
    if (isKept) output.keepAs(LAST_CONVERGED);
    output.write(files, {
      outdated: isSame ? (name) => !name.endsWith(".jsonl") : everything,
      leading: [FIT_FILE],
    });
  });
  return { saved, isSame, isKept };
}

/** A program's own writes come in turn, so that none finds the folder locked by another. */
let lastWrite: Promise<unknown> = Promise.resolve();

/**
 * Writes a fit's folder, replacing any fit that is there. If that is the same fit, what had been added to it stays.
 * Gives true if the earlier fit was kept in `last-converged`, because it had converged and this one has not.
 */
export async function writeFit(
  folder: string,
  fit: Assessment | SavedFit,
  { report = true }: WriteOptions = {},
): Promise<boolean> {
  const saved = "assessment" in fit ? fit : savedFit(fit);
  const write = (): Promise<Replacement> =>
    fitFolder(folder, report ? presentationNames(saved.model) : []).hold((output) =>
      replaceFit(output, fitIn(output, saved.assessment.options), saved, { report }),
    );
  const written = lastWrite.then(write);
  lastWrite = written.catch(() => {});
  return (await written).isKept;
}

/** Stores more about the fit that a folder holds. */
export function updateFit(output: OutputFolder, saved: SavedFit, options: WriteOptions = {}): Promise<void> {
  return presented(output, saved, options, (files) => {
    output.adopt(Object.keys(files).filter((name) => name.endsWith(".json")));
    output.write(files, {
      outdated: (name) => /\.(json|csv|html)$/.test(name),
      leading: [FIT_FILE, RESULT_FILE],
    });
  });
}
