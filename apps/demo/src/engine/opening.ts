// What to make of the files that a user drops in.
import { readText } from "@wham-ts/formats";
import { unzipSync } from "fflate";
import {
  exportModel,
  type Fault,
  type Folder,
  filesIn,
  InputError,
  importData,
  type SavedFit,
  unpackFit,
} from "wham/browser";
import type { Project } from "../types.js";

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
    return Object.entries(unzipSync(bytes, { filter })).map(([path, content]) => [path.replace(/.*\//, ""), content]);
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

/** A stored fit, a model with its tables, another program's data, or more tables for the `current` model. */
export function openFiles({ dropped, current }: { dropped: Dropped; current?: Project }): {
  project: Project;
  notes: readonly Fault[];
  saved?: SavedFit;
} {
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
  const models = names.filter((name) => /\.(ya?ml|json)$/i.test(name));
  if (models.length > 1)
    throw new InputError({
      message: `There are several model files: ${models.join(", ")}. Open one, with its tables.`,
    });
  if (models.length === 1) {
    const { [models[0]]: content, ...tables } = files;
    return { project: { main: models[0], text: readText(content, models[0]), files: tables }, notes: [] };
  }
  if (current && names.every((name) => /\.(csv|tsv|xlsx)$/i.test(name) || current.text.includes(name)))
    return { project: { ...current, files: { ...current.files, ...files } }, notes: [] };
  const { folder, notes } = importData(filesIn(files), names);
  return { project: projectOf(folder), notes };
}
