import { describeFault, type Fault, InputError, readStockSynthesis, readText } from "@wham-ts/formats";
import { type Files, type Folder, filesIn, formsOf, resolveModel, writeModelFolder } from "@wham-ts/model";
import { PLACEHOLDER, Reader } from "@wham-ts/model/documents";
import { mergeAsap3 } from "./asap3/merge.js";
import type { Conversion, ImportOptions, Note } from "./conversion.js";
import { refuseRFile } from "./load.js";
import { fromLowestoft } from "./lowestoft/convert.js";
import { fromSam } from "./sam/convert.js";
import { fromStockSynthesis } from "./stock-synthesis/convert.js";

export interface Imported {
  readonly format: "ASAP3" | "Lowestoft" | "SAM" | "Stock Synthesis";
  readonly folder: Folder;
  /** What was assumed or left out. */
  readonly notes: readonly Fault[];
  /** What must be added or mended before the model can be fitted. */
  readonly needs: readonly Fault[];
}

/** An ASAP3 file starts with the number of years and the first; Stock Synthesis with the first and the last, and it ends its lists with −9999. */
function isStockSynthesis(text: string): boolean {
  const [first, second] = text.replace(/#.*/g, "").trim().split(/\s+/, 2).map(Number);
  return (
    !/ASAP VERSION/i.test(text.slice(0, 200)) &&
    !text.includes("-23456") &&
    (text.includes("-9999") || (first > 1000 && second > first))
  );
}

/** For a folder of Lowestoft files. */
export interface FolderOptions {
  /** `wham` passes over a configuration of SAM, and makes a model of WHAM's own kind from the data. */
  readonly as?: "sam" | "wham";
  /** The path of a configuration of SAM. By default `model.cfg` or `conf/model.cfg`, if there is one. */
  readonly conf?: string;
}

/** Nothing if the paths are not those of a Lowestoft folder, whose data may be in `data/`. */
function convertFolder(
  files: Files,
  paths: readonly string[],
  { as, conf }: FolderOptions,
): (Conversion & Pick<Imported, "format">) | undefined {
  const catches = paths
    .filter((path) => /^(data\/)?cn(_\d+|_sum)?\.dat$/i.test(path))
    .sort((a, b) => a.length - b.length);
  const found =
    conf ?? ["model.cfg", "conf/model.cfg"].flatMap((name) => paths.filter((path) => path.toLowerCase() === name))[0];
  const isSam = found !== undefined && as !== "wham";
  if (as === "wham" && conf !== undefined)
    throw new InputError({
      message: "--as wham reads no configuration, so it cannot go with --conf. Leave one of the two out.",
    });
  if (as === "sam" && !isSam)
    throw new InputError({
      message:
        "There is no model.cfg or conf/model.cfg beside the data. Save one with SAM's saveConf, or name one with --conf.",
    });
  if (!catches.some((path) => isSam || /cn\.dat$/i.test(path))) {
    if (conf === undefined) return undefined;
    throw new InputError({
      message:
        "--conf is for a folder of Lowestoft files, with cn.dat in it or in its data folder. Name such a folder.",
    });
  }
  const folder = catches[0].slice(0, catches[0].indexOf("/") + 1);
  const names = paths.filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length));
  const inFolder: Files = (name) => files(folder + name);
  return isSam
    ? { format: "SAM", ...fromSam(files(found), inFolder, names) }
    : { format: "Lowestoft", ...fromLowestoft(inFolder, names) };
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
  if (paths.length === 1 && isStockSynthesis(readText(content, name)))
    return { format: "Stock Synthesis", ...fromStockSynthesis(readStockSynthesis(content, name)) };
  const reader = new Reader(() => ({}), files);
  const conversion = mergeAsap3(reader, formsOf({}), { asap3: paths }, options);
  return {
    format: "ASAP3",
    ...conversion,
    notes: [
      ...reader.warnings.map((warning) => ({ path: ["years"], message: describeFault(warning) })),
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

/** Turns other programs' data into a model file and CSV tables: one or more ASAP3 files, a Stock Synthesis data file, or the files of a Lowestoft folder, with or without a configuration of SAM. */
export function importData(
  files: Files,
  paths: readonly string[],
  options: ImportOptions & FolderOptions = {},
): Imported {
  const { format, file, notes, needs } = convert(files, paths, options);
  const asFault = ({ path, message }: Note): Fault => ({
    key: path.filter((key) => key !== "asap3" && key !== "format").join(".") || undefined,
    message,
  });
  // A key without a value would get a default in silence, so each that is needed gets a placeholder that is refused.
  for (const { path } of needs) {
    const parent = path
      .slice(0, -1)
      .reduce((node: Record<string, unknown>, key) => node[key] as Record<string, unknown>, file);
    parent[path[path.length - 1]] ??= PLACEHOLDER;
  }
  const heading = `Imported from ${format} data. The comments say what was assumed or left out.\nCheck it with: wham check model.yaml`;
  const folder = writeModelFolder(file, heading, [...notes, ...needs]);
  return { format, folder, notes: notes.map(asFault), needs: needs.length > 0 ? needs.map(asFault) : faultsOf(folder) };
}
