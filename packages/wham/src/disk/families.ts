// A family's folder: its own results, its stored work, and an ordinary fit's folder for each model.
import { existsSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  type Exploration,
  type ExploreOptions,
  explore as exploreFamily,
  type Family,
  type FamilyFile,
  loadFamily,
  type MemberFit,
} from "@wham-ts/families";
import type { ModelOptions } from "@wham-ts/importers";
import type { Folder, PluginOptions } from "@wham-ts/model";
import { lostBetween } from "../carry-over.js";
import { json, type SavedFit, savedFit } from "../stored.js";
import { filesAt, readNamed } from "./files.js";
import { fitFolder, fitIn, LAST_CONVERGED, presentationNames, REPORT_FILE, replaceFit } from "./fits.js";
import { everything, MANIFEST, OutputFolder } from "./folder.js";
import { studyFile } from "./replicate-file.js";

const [FAMILY_FILE, STORE_FILE, MODELS] = ["family.json", "fits.jsonl", "models"];
const TABLES = ["models", "effects", "peels", "ensemble-status", "ensemble-catch-options"].map((name) => `${name}.csv`);

/** The path of a family file; a family file as an object, whose paths start from the working folder; or a Family. */
export type FamilySource = string | FamilyFile | Family;

export interface FolderOptions {
  /** The folder to write, and to resume from. Without one, nothing is written. */
  readonly out?: string;
  /** Drops the folder's stored fits, instead of resuming. */
  readonly restart?: boolean;
  /** False leaves out the reports, and the tables of each fit. */
  readonly report?: boolean;
}

/** Reads a family file from the disk. It checks every model, and throws an `InputError` with the faults of them all. */
export function readFamily(source: FamilySource, options: ModelOptions = {}): Family {
  if (typeof source !== "string")
    return "members" in source ? source : loadFamily(source, { files: filesAt("."), ...options });
  return loadFamily(readNamed(source), { files: filesAt(dirname(source)), ...options });
}

/** The models' folders that an earlier run wrote. No other is ever removed. */
function foldersIn(output: OutputFolder): string[] {
  try {
    const { models } = JSON.parse(readFileSync(join(output.path, FAMILY_FILE), "utf8"));
    const names: unknown[] = models.map(({ folder }: { folder: unknown }) => folder);
    return names.filter(
      (name): name is string => typeof name === "string" && name === basename(name) && !/^\.*$/.test(name),
    );
  } catch {
    return [];
  }
}

function savedOf({ assessment, retrospective, hindcast }: MemberFit): SavedFit | undefined {
  return assessment && savedFit(assessment, retrospective && { retrospective }, hindcast && { hindcast });
}

/** The folders of a family's models, each locked from when it is first asked for. */
class ModelFolders {
  private readonly held = new Map<string, OutputFolder>();

  constructor(private readonly parent: OutputFolder) {}

  pathOf(folder: string): string {
    return join(this.parent.path, MODELS, folder);
  }

  open(folder: string, names: readonly string[] = []): OutputFolder {
    const output = this.held.get(folder) ?? fitFolder(this.pathOf(folder), names);
    this.held.set(folder, output);
    output.onBusy = this.parent.onBusy;
    output.keepAlive();
    return output;
  }

  close(folder: string): void {
    this.held.get(folder)?.close();
    this.held.delete(folder);
  }

  closeAll(): void {
    for (const folder of [...this.held.keys()]) this.close(folder);
  }

  /** Removes a model's fit. Files of the user's own stay, and then so does their folder. */
  remove(folder: string): void {
    this.open(folder).write({}, { outdated: everything });
    rmSync(join(this.pathOf(folder), MANIFEST));
    this.close(folder);
    try {
      rmdirSync(this.pathOf(folder));
    } catch {}
  }
}

type Writing = FolderOptions &
  PluginOptions &
  Pick<ExploreOptions, "onNotice"> & { onWritten?(done: number, total: number): void };

/** The family's own tables leave before any model's folder changes, and come back last, so they never describe other fits. */
async function write(
  output: OutputFolder,
  folders: ModelFolders,
  exploration: Exploration,
  options: Writing,
): Promise<void> {
  const { report = true, plugins, onNotice, onWritten } = options;
  const { familyReport, familyTables, html } = await import("../presentation.js");
  const files: Folder = {
    [FAMILY_FILE]: json(exploration.result),
    ...familyTables(exploration),
    ...(report && { [REPORT_FILE]: html(familyReport(exploration)) }),
  };
  const fits = exploration.fits.filter(({ assessment }) => assessment);
  const current = fits.map(({ folder }) => folder);
  const gone = foldersIn(output).filter(
    (folder) => !current.includes(folder) && existsSync(join(folders.pathOf(folder), MANIFEST)),
  );
  const outdated = (name: string): boolean => name !== STORE_FILE;
  const unfinished = { format: 1, unfinished: true, models: [...current, ...gone].map((folder) => ({ folder })) };
  output.write({ [FAMILY_FILE]: json(unfinished) }, { outdated, leading: [FAMILY_FILE] });

  for (const folder of gone) folders.remove(folder);
  if (gone.length > 0) onNotice?.(`Removed the fits that are no longer of this family: ${gone.join(", ")}.`);
  for (const [k, fit] of fits.entries()) {
    const own = folders.open(fit.folder);
    const before = fitIn(own, { plugins });
    const { saved, isKept } = await replaceFit(own, before, savedOf(fit) as SavedFit, { report });
    const lost = before ? lostBetween(before, saved) : [];
    if (isKept)
      onNotice?.(`${fit.name}: the converged fit that was there is kept in ${join(own.path, LAST_CONVERGED)}`);
    else if (lost.length > 0) onNotice?.(`${fit.name}: removed with the earlier fit: ${lost.join(", ")}.`);
    folders.close(fit.folder);
    onWritten?.(k + 1, fits.length);
  }
  output.write(files, { outdated, leading: [FAMILY_FILE] });
}

/** Fits a family and writes its folder. `attend` is given that folder as soon as it is locked. */
export function exploreInto(
  out: string,
  family: Family,
  options: ExploreOptions & Writing,
  attend: (output: OutputFolder) => void = () => {},
): Promise<Exploration> {
  return new OutputFolder(out, "family", [FAMILY_FILE, STORE_FILE, REPORT_FILE, ...TABLES]).hold(async (output) => {
    const folders = new ModelFolders(output);
    try {
      attend(output);
      output.checkReplaceable();
      output.keepAlive();
      // Whatever would stop the writing is found before the work.
      const namesOf = new Map(family.members.map(({ folder, model }) => [folder, presentationNames(model)]));
      for (const folder of new Set([...namesOf.keys(), ...foldersIn(output)])) {
        const isThere = existsSync(folders.pathOf(folder));
        // A new folder is tried only while `models` is missing too, which shows whether that can be made.
        if (!isThere && existsSync(join(out, MODELS))) continue;
        folders.open(folder, options.report === false ? [] : namesOf.get(folder)).checkReplaceable();
        if (!isThere) folders.close(folder);
      }
      const store = studyFile(() => output.claim(STORE_FILE), { restart: options.restart });
      const exploration = await exploreFamily(family, { ...options, store });
      await write(output, folders, exploration, options);
      return exploration;
    } finally {
      folders.closeAll();
    }
  });
}

/** Checks and fits every model of a family. With `out` it writes what `wham explore` does, and resumes from there. */
export async function explore(
  source: FamilySource,
  options: ExploreOptions & ModelOptions & FolderOptions = {},
): Promise<Exploration> {
  const family = readFamily(source, options);
  return options.out === undefined ? exploreFamily(family, options) : exploreInto(options.out, family, options);
}
