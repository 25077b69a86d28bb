import { describeFault, type Fault, InputError, isRFile, readStockSynthesis, readText } from "@wham-ts/formats";
import {
  type Files,
  type Folder,
  filesIn,
  formsOf,
  type ModelFile,
  type NamedContent,
  resolveModel,
  writeModelFolder,
} from "@wham-ts/model";
import { PLACEHOLDER, Reader } from "@wham-ts/model/documents";
import { mapValues } from "@wham-ts/model/lists";
import { withoutIdleKeys } from "./asap3/idle-keys.js";
import { mergeAsap3 } from "./asap3/merge.js";
import { type Conversion, fileNameOf, type ImportOptions, idleChoices, type Need, type Note } from "./conversion.js";
import { describeLedger, type LedgerEntry, lossesOf } from "./ledger.js";
import { refuseRFile } from "./load.js";
import { fromLowestoft } from "./lowestoft/convert.js";
import { type ChosenFiles, LowestoftFolder } from "./lowestoft/folder.js";
import { fromSam } from "./sam/convert.js";
import { fromStockSynthesis } from "./stock-synthesis/convert.js";

/** Another program's data as a model file with its tables, and an account of what was not carried over. */
export interface Imported {
  /** The kind of files that were read. `SAM` is a Lowestoft folder that was made into SAM's model. */
  readonly format: "ASAP3" | "Lowestoft" | "SAM" | "Stock Synthesis";
  /** By name, the text of `model.yaml`, of its CSV tables, and of any `unused-….csv` files of data that it does not fit. */
  readonly folder: Folder;
  /** What was assumed or left out. */
  readonly notes: readonly Fault[];
  /** What must be added or mended before the model can be fitted. */
  readonly needs: readonly Fault[];
  /** By source, the records that are in the file, in the model and left out. */
  readonly ledger: readonly LedgerEntry[];
}

/**
 * An ASAP3 file starts with the number of years and the first year, and a Stock Synthesis file with the first year and the
 * last. Weaker signs of Stock Synthesis count only if the file `isAlone`, since its control file has them too: −9999 at the
 * end of a list, fleets' names joined by % (before 3.30), or a version in the first comment.
 */
function isStockSynthesis({ content, name }: NamedContent, isAlone: boolean): boolean {
  const text = isRFile(name, content) ? "" : readText(content, name);
  const values = text.replace(/#.*/g, "").trim();
  const [first, second] = values.split(/\s+/, 2).map(Number);
  if (/ASAP VERSION/i.test(text.slice(0, 200)) || /-23456\b/.test(text)) return false;
  return (first > 1000 && second > first) || (isAlone && (/-9999|\w%\w/.test(values) || /^\s*#\s*V3\.\d/i.test(text)));
}

/** Choices for the import of a folder of Lowestoft files. */
export interface FolderOptions {
  /** `sam` makes SAM's model, with its default configuration if there is no other. `wham` ignores any configuration, and makes a state-space model that fits totals and age compositions. By default it is `sam` only if there is a configuration. */
  readonly as?: "sam" | "wham";
  /** The path of a configuration of SAM. By default `model.cfg` or `conf/model.cfg`, if there is one. */
  readonly conf?: string;
  /** By quantity, such as `cn` or `survey`, the path of its file. By default it is found by its name. */
  readonly file?: ChosenFiles;
}

/** The Lowestoft files among some paths, or in one of their folders, such as `data`. Nothing if there are none. */
function lowestoftIn(files: Files, paths: readonly string[], chosen: ChosenFiles = {}): LowestoftFolder | undefined {
  const places = new Set(["", ...paths.flatMap((path) => /^.*[\\/]/.exec(path) ?? [])]);
  const [best] = [...places]
    .map((place) => {
      const names = paths.filter((path) => path.startsWith(place)).map((path) => path.slice(place.length));
      const local = (path: string): string =>
        paths.includes(path) && path.startsWith(place) ? path.slice(place.length) : path;
      const open: Files = (name) => files(names.includes(name) ? place + name : name);
      return new LowestoftFolder(
        open,
        names,
        mapValues(chosen, (own) => [own].flat().map(local)),
      );
    })
    .sort((a, b) => Number(b.has("cn")) - Number(a.has("cn")) || b.evidence - a.evidence);
  return best.evidence > 0 || Object.keys(chosen).length > 0 ? best : undefined;
}

/** Whether any of these files is a Lowestoft one. */
export const holdsLowestoft = (files: Files, paths: readonly string[]): boolean =>
  lowestoftIn(files, paths) !== undefined;

/** Nothing if the paths are not those of a Lowestoft folder. */
function convertFolder(
  files: Files,
  paths: readonly string[],
  { as, conf, file }: FolderOptions,
): (Conversion & Pick<Imported, "format">) | undefined {
  if (as === "wham" && conf !== undefined)
    throw new InputError({
      message: "--as wham ignores SAM's configuration, so it cannot be used with --conf. Leave one of the two out.",
    });
  const folder = lowestoftIn(files, paths, file);
  if (!folder) {
    if (conf === undefined && as !== "sam") return undefined;
    throw new InputError({
      message: `${conf === undefined ? "--as sam" : "--conf"} needs a folder of Lowestoft files, and none were found. Name a folder that has cn.dat in it or in its subfolder "data".`,
    });
  }
  if (paths.length === 1 && !file)
    throw new InputError({
      file: files(paths[0]).name,
      message: "is one of a stock's Lowestoft files. Import the folder that has them all.",
    });
  const found =
    conf ?? ["model.cfg", "conf/model.cfg"].flatMap((name) => paths.filter((path) => path.toLowerCase() === name))[0];
  return (as ?? (found === undefined ? "wham" : "sam")) === "sam"
    ? { format: "SAM", ...fromSam(found === undefined ? undefined : files(found), folder) }
    : { format: "Lowestoft", ...fromLowestoft(folder) };
}

function convert(
  files: Files,
  paths: readonly string[],
  options: ImportOptions & FolderOptions,
): Conversion & Pick<Imported, "format"> {
  const ofFolder = convertFolder(files, paths, options);
  if (ofFolder) return ofFolder;
  const { content, name } = files(paths[0]);
  refuseRFile({ content, name });
  if (readText(content, name).trim() === "")
    throw new InputError({ file: name, message: "is empty. Save or copy it again." });
  const synthesis = paths.map((path) => files(path)).find((each) => isStockSynthesis(each, paths.length === 1));
  if (synthesis && paths.length > 1)
    throw new InputError({
      file: synthesis.name,
      message:
        "is a Stock Synthesis data file, which cannot be imported together with other files. The control, starter and forecast files are not read. Import the data file by itself.",
    });
  if (synthesis) return { format: "Stock Synthesis", ...fromStockSynthesis(readStockSynthesis(content, name)) };
  const reader = new Reader(() => ({}), files);
  const conversion = mergeAsap3(reader, formsOf({}), { asap3: paths }, options);
  return {
    format: "ASAP3",
    ...conversion,
    file: withoutIdleKeys(conversion.file),
    notes: [
      ...reader.warnings.map((warning) => ({
        path: ["format"],
        message: describeFault({ ...warning, file: warning.file && fileNameOf(warning.file) }),
      })),
      ...conversion.notes,
    ],
  };
}

function faultsOf(folder: Folder): readonly Fault[] {
  try {
    resolveModel({ content: folder["model.yaml"], name: "model.yaml" }, { files: filesIn(folder) });
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
}

/** A copy in which each key that is needed has a value. */
function supplied(given: ModelFile, needs: readonly Need[], supply: (need: Need) => unknown): ModelFile {
  const file = needs.length > 0 ? structuredClone(given) : given;
  for (const need of needs) {
    const parent = need.path
      .slice(0, -1)
      .reduce((node: Record<string, unknown>, key) => node[key] as Record<string, unknown>, file);
    parent[need.path[need.path.length - 1]] ??= supply(need);
  }
  return file;
}

/** What would still be wrong once the needs were met as in their examples. Their lines in the model file are not yet known. */
function laterFaults(file: ModelFile, needs: readonly Need[]): Fault[] {
  if (needs.some(({ example }) => example === undefined)) return [];
  const folder = writeModelFolder(
    supplied(file, needs, ({ example }) => example),
    "",
  );
  return faultsOf(folder).map((fault) => (fault.file === "model.yaml" ? { ...fault, line: undefined } : fault));
}

/** Turns other programs' data into a model file and CSV tables: one or more ASAP3 files, a Stock Synthesis data file, or the files of a Lowestoft folder, with or without a configuration of SAM. */
export function importData(
  files: Files,
  paths: readonly string[],
  options: ImportOptions & FolderOptions = {},
): Imported {
  const { format, file, notes, needs, ledger, spare } = convert(files, paths, options);
  // A note on "format" is about the whole file, and stands at its top. One on "asap3" is about the whole of its stock.
  const asFault = ({ path, message }: Note): Fault => ({
    key: path.filter((key) => key !== "asap3" && key !== "format").join(".") || undefined,
    message,
  });
  const heading = `Imported from ${format} data.\nThe comments say what was assumed. The ledger at the end lists the data that were kept and left out.\nCheck this file with: wham check model.yaml`;
  const losses = {
    path: ["leftOut"],
    message:
      'The import could not carry these data into the model, and each entry is a warning in every fit. If you add the data by hand, remove the entry. To accept the losses, list left-out under the key "acknowledge", as in acknowledge: [left-out]',
  };
  const leftOut = lossesOf(ledger);
  // A key without a value would get a default in silence, so each that is needed gets a placeholder that is refused.
  const marked = supplied(file, needs, () => PLACEHOLDER);
  const written = writeModelFolder({ ...marked, leftOut }, heading, [...notes, ...needs, ...(leftOut ? [losses] : [])]);
  const comment = ["The ledger of the import", ...describeLedger(ledger)].map((line) => `# ${line}\n`).join("");
  const folder = { ...written, ...spare, "model.yaml": `${written["model.yaml"]}\n${comment}` };
  return {
    format,
    folder,
    notes: [...notes.map(asFault), ...(format === "ASAP3" ? [] : idleChoices(options))],
    needs: needs.length > 0 ? [...needs.map(asFault), ...laterFaults(file, needs)] : faultsOf(folder),
    ledger,
  };
}
