// What to make of the files that a user drops in.
import { describeFault, isRFile, readText } from "@wham-ts/formats";
import { unzipSync } from "fflate";
import {
  exportModel,
  type Fault,
  type Folder,
  filesIn,
  InputError,
  importData,
  importRWham,
  type LedgerEntry,
  type SavedFit,
  unpackFit,
} from "wham/browser";
import type { Project } from "../types.js";
import { baseOf, isBaseOf, isModelName, outermost, withFiles } from "./model-files.js";

type Dropped = Readonly<Record<string, Uint8Array>>;

const MOST_UNZIPPED = 200e6;

function unzipped(name: string, bytes: Uint8Array): [string, Uint8Array][] {
  let size = 0;
  const filter = ({ originalSize, name: inner }: { originalSize: number; name: string }): boolean => {
    size += originalSize;
    if (size > MOST_UNZIPPED) throw new RangeError();
    return !inner.endsWith("/") && !inner.startsWith("__MACOSX");
  };
  try {
    const entries = Object.entries(unzipSync(bytes, { filter }));
    // A model and its base may each have a table of one name, so they keep their folders.
    const isNested = entries.some(([path, content]) => isModelName(path) && baseOf(path, content));
    return entries.map(([path, content]) => [isNested ? path : path.replace(/.*\//, ""), content]);
  } catch {
    throw new InputError({
      file: name,
      message: "is damaged, or holds over 200 MB. Unzip it, and open the files themselves.",
    });
  }
}

function projectOf({ "model.yaml": text, ...files }: Folder): Project {
  return { main: "model.yaml", text, files };
}

export interface Opened {
  readonly project: Project;
  readonly notes: readonly Fault[];
  /** Of an import of data. Its text is at the end of the model file. */
  readonly ledger?: readonly LedgerEntry[];
  readonly saved?: SavedFit;
  /** How a model of R WHAM compares with R's own. */
  readonly check?: { readonly verdict: string; readonly hasFailed: boolean };
}

/** The names of the models in one of R's files, when there are several. */
export interface Choice {
  readonly objects: readonly string[];
}

async function openR(name: string, content: Uint8Array, object: string | undefined): Promise<Opened | Choice> {
  try {
    const { folder, notes, warnings, verdict } = await importRWham({ name, content }, { object });
    return {
      project: projectOf(folder),
      notes: [
        ...warnings.map(({ key, message }) => ({
          message: `Warning: ${describeFault({ key, message: message.replace(`${verdict} `, "") })}`,
        })),
        ...notes,
      ],
      check: { verdict, hasFailed: warnings.some((each) => each.name === "nll-differs-from-r") },
    };
  } catch (error) {
    if (error instanceof InputError && "objects" in error) return { objects: error.objects as string[] };
    throw error;
  }
}

/** A stored fit, a model with its tables, another program's data or model, or more tables for the `current` model. */
export async function openFiles({
  dropped,
  current,
  object,
}: {
  dropped: Dropped;
  current?: Project;
  object?: string;
}): Promise<Opened | Choice> {
  const files: Dropped = Object.fromEntries(
    Object.entries(dropped).flatMap(([name, bytes]) =>
      /\.zip$/i.test(name) ? unzipped(name, bytes) : [[name, bytes]],
    ),
  );
  const names = Object.keys(files);
  if (names.includes("fit.json")) {
    const saved = unpackFit((name) => files[name]);
    return { project: projectOf(exportModel(saved.model, "Written out from a stored fit.")), notes: [], saved };
  }
  if (names.includes("result.json"))
    throw new InputError({ file: "result.json", message: "is only part of a fit. Open it together with fit.json." });
  const models = outermost(files).filter((name) => !(current && isBaseOf(current, name)));
  if (models.length > 1)
    throw new InputError({
      message: `There are several model files: ${models.join(", ")}. Open one, with its tables and any that it extends.`,
    });
  if (models.length === 1) {
    const { [models[0]]: content, ...tables } = files;
    return { project: { main: models[0], text: readText(content, models[0]), files: tables }, notes: [] };
  }
  if (current && names.every((name) => /\.(csv|tsv|xlsx|ya?ml|json)$/i.test(name) || current.text.includes(name)))
    return { project: withFiles(current, files), notes: [] };
  const fromR = names.filter((name) => isRFile(name, files[name]));
  if (fromR.length > 1)
    throw new InputError({ message: `There are several of R's files: ${fromR.join(", ")}. Open one.` });
  if (fromR.length === 1) return openR(fromR[0], files[fromR[0]], object);
  try {
    const { folder, notes, ledger } = importData(filesIn(files), names);
    return { project: projectOf(folder), notes, ledger };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A page has no flags.
    const here = (message: string): string =>
      message
        .replace("add --as wham.", "open them without model.cfg.")
        .replace(/name it with --file (\w+)=NAME/, "rename it $1.dat")
        .replace(/Name the right one, as in --file .*/, "Open the folder with just one of them.");
    throw new InputError(error.faults.map((fault) => ({ ...fault, message: here(fault.message) })));
  }
}
