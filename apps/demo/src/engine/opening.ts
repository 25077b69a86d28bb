// What to make of the files that a user brings.
import { isRFile, readText } from "@wham-ts/formats";
import type { FolderOptions, ImportOptions } from "@wham-ts/importers";
import { unzipSync } from "fflate";
import { type Fault, InputError, type RWhamOptions, unpackFit } from "wham/browser";
import { type Dropped, isHidden } from "../files/dropping.js";
import { beside, isModelName, isTableName, lastName, textOf } from "../files/paths.js";
import { isFamilyFile, referencesOf, usedFiles } from "../files/references.js";
import { treeOf } from "../model/tree.js";
import type { Contents, Fitted, Project } from "../types.js";
import { fitted } from "./fits.js";
import { importFiles, importR, lowestoftPaths } from "./importing.js";
import { check, writtenOut } from "./loading.js";

/** The options of `wham import`, and the answer to a question of which file to open. */
export interface OpenOptions extends ImportOptions, FolderOptions, RWhamOptions {
  /** Which file, of several that could be opened. `FOLDER` stands for all the Lowestoft files. */
  readonly pick?: string;
}

/** What an import read, and so which options it has. */
export interface Source {
  readonly format: string;
  readonly names: readonly string[];
}

export type Opened =
  | { readonly kind: "question"; readonly question: string; readonly answers: readonly [string, OpenOptions][] }
  | { readonly kind: "refusal"; readonly faults: readonly Fault[]; readonly source: Source }
  | {
      readonly kind: "tables";
      readonly files: Contents;
      readonly notes: readonly Fault[];
      readonly areAllUsed: boolean;
    }
  | {
      readonly kind: "model";
      readonly project: Project;
      readonly label: string;
      /** Whether it can be fitted as it is. */
      readonly isReady: boolean;
      readonly notes?: readonly Fault[];
      readonly fit?: Fitted;
      readonly source?: Source;
    };

const MOST_UNZIPPED = 200e6;
const FOLDER = "/";

function unzipped(name: string, bytes: Uint8Array): [string, Uint8Array][] {
  let size = 0;
  const filter = ({ originalSize, name: inner }: { originalSize: number; name: string }): boolean => {
    size += originalSize;
    if (size > MOST_UNZIPPED) throw new RangeError();
    return !inner.endsWith("/") && !isHidden(inner);
  };
  try {
    return Object.entries(unzipSync(bytes, { filter })).map(([path, content]) => [beside("", path), content]);
  } catch {
    throw new InputError({
      file: name,
      message: "is damaged, or holds over 200 MB. Unzip it, and open the files themselves.",
    });
  }
}

/** Unzips what was dropped, and strips the folders that all the paths start with. A zip file within a folder stays zipped. */
function unpacked(dropped: Dropped): Dropped {
  let entries = Object.entries(dropped).flatMap(([name, bytes]): [string, Uint8Array][] =>
    /^[^/]*\.zip$/i.test(name) ? unzipped(name, bytes) : [[name, bytes]],
  );
  if (entries.length === 0) throw new InputError({ message: "That folder or zip file is empty." });
  const top = (path: string): string => path.slice(0, path.indexOf("/") + 1);
  while (entries.every(([path]) => top(path) && top(path) === top(entries[0][0])))
    entries = entries.map(([path, bytes]) => [path.slice(top(path).length), bytes]);
  return Object.fromEntries(entries);
}

function projectFrom(main: string, { [main]: content, ...files }: Dropped): Project {
  const whole = { main, text: readText(content, main), files };
  const used = usedFiles(whole);
  const isWanted = (name: string): boolean =>
    used.has(name) || ((isTableName(name) || isFamilyFile(name, files[name])) && !(beside(name, "fit.json") in files));
  return { ...whole, files: Object.fromEntries(Object.entries(files).filter(([name]) => isWanted(name))) };
}

const keysIn = (content: Uint8Array): string[] => Object.keys(treeOf(textOf(content)) ?? {});

/** The model files that no other extends. If they extend each other in a cycle it gives one, whose loading will name the cycle. */
function modelsIn(files: Dropped): string[] {
  const named = Object.keys(files).filter(
    (name) =>
      isModelName(name) &&
      !isFamilyFile(name, files[name]) &&
      !(/json$/i.test(name) && beside(name, "fit.json") in files),
  );
  const likely = named.filter((name) =>
    keysIn(files[name]).some((key) => ["stocks", "extends", "asap3"].includes(key)),
  );
  // A file that cannot be read is opened all the same, so that it can be mended.
  const models = likely.length > 0 ? likely : named.filter((name) => /ml$|model\.json$/i.test(name));
  const bases = models.flatMap((name) => [...usedFiles(projectFrom(name, files))]);
  const own = models.filter((name) => !bases.includes(name));
  return own.length > 0 ? own : models.slice(0, 1);
}

/** Where a file goes that comes without its folders: in place of the one that the model reads by that name, or lacks. */
function placeIn(project: Project, name: string): string {
  const alike = referencesOf(project).filter(
    ({ path }) => lastName(path).toLowerCase() === lastName(name).toLowerCase(),
  );
  const exact = alike.find(({ path }) => path === name || path === beside(project.main, name));
  const places = [...new Set((exact ? [exact] : alike).map(({ found, path }) => found ?? path))];
  if (places.length > 1)
    throw new InputError({
      file: name,
      message: `could be any of ${places.join(", ")}. Drop it within its folder, or paste it into its table.`,
    });
  return places[0] ?? beside(project.main, name);
}

function addTo(current: Project, given: Dropped): Opened {
  const files = Object.fromEntries(Object.entries(given).map(([name, content]) => [placeIn(current, name), content]));
  const used = usedFiles({ ...current, files: { ...current.files, ...files } });
  const notes = Object.keys(files).map((file) => ({
    file,
    message: !used.has(file)
      ? "is not used, since the model file does not name it. To replace a table, give the file that table's name."
      : file in current.files
        ? "has replaced the file of that name."
        : "was missing, and is now used.",
  }));
  return { kind: "tables", files, notes, areAllUsed: Object.keys(files).every((name) => used.has(name)) };
}

function openFit(name: string, files: Dropped): Opened {
  const notes: Fault[] = [];
  const saved = unpackFit((each) => files[beside(name, each)], { onNotice: (message) => notes.push({ message }) });
  const project = writtenOut(saved.model, "Written out from a stored fit.");
  return { kind: "model", project, label: "a stored fit", isReady: true, notes, fit: fitted(saved, 0) };
}

/** A stored fit, a model with its tables, another program's data or model, or more tables for the `current` model. */
export async function openFiles({
  dropped,
  current,
  options,
}: {
  dropped: Dropped;
  current?: Project;
  options: OpenOptions;
}): Promise<Opened> {
  const files = unpacked(dropped);
  const names = Object.keys(files);
  const label = Object.keys(dropped)[0].split("/")[0];
  const isNamed = (name: string): boolean =>
    !!current &&
    referencesOf(current).some(
      ({ path, found, key }) => lastName(path) === lastName(name) && !(key[0] === "extends" && found),
    );
  const isAddition = (name: string): boolean => isTableName(name) || isNamed(name) || isFamilyFile(name, files[name]);
  if (current && names.every(isAddition)) return addTo(current, files);

  const [fits, models] = [names.filter((name) => lastName(name) === "fit.json"), modelsIn(files)];
  const lowestoft = lowestoftPaths(files);
  const fromR = lowestoft ? [] : names.filter((name) => isRFile(name, files[name]));
  const candidates = [...models, ...fits, ...(lowestoft ? [FOLDER] : []), ...fromR];
  if (candidates.length === 0 && names.includes("result.json"))
    throw new InputError({ file: "result.json", message: "is only part of a fit. Open it together with fit.json." });
  const pick = options.pick ?? candidates[0];
  if (candidates.length > 1 && !options.pick)
    return {
      kind: "question",
      question: "These files hold more than one assessment. Choose one.",
      answers: candidates.map((each) => [each === FOLDER ? "The Lowestoft or SAM files" : each, { pick: each }]),
    };
  if (fits.includes(pick)) return openFit(pick, files);
  if (fromR.includes(pick)) return importR(pick, files[pick], options);
  if (!models.includes(pick))
    return importFiles(files, pick === FOLDER ? lowestoft : pick ? [pick] : undefined, label, options);
  const project = projectFrom(pick, files);
  const used = usedFiles(project);
  const unused = Object.keys(project.files).filter((name) => isTableName(name) && !used.has(name));
  const notes = unused.length > 0 ? [{ message: `The model does not use ${unused.join(", ")}.` }] : [];
  return { kind: "model", project, label: pick, isReady: check(project).faults.length === 0, notes };
}
