import { describeFault, type Fault, InputError, readStockSynthesis, readText } from "@wham-ts/formats";
import { type Files, type Folder, filesIn, formsOf, resolveModel, writeModelFolder } from "@wham-ts/model";
import { PLACEHOLDER, Reader } from "@wham-ts/model/documents";
import { mergeAsap3 } from "./asap3/merge.js";
import type { Conversion, ImportOptions, Note } from "./conversion.js";
import { refuseRFile } from "./load.js";
import { fromLowestoft } from "./lowestoft/convert.js";
import { fromStockSynthesis } from "./stock-synthesis/convert.js";

export interface Imported {
  readonly format: "ASAP3" | "Lowestoft" | "Stock Synthesis";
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

function convert(
  files: Files,
  paths: readonly string[],
  options: ImportOptions,
): Conversion & Pick<Imported, "format"> {
  if (paths.some((path) => path.toLowerCase() === "cn.dat"))
    return { format: "Lowestoft", ...fromLowestoft(files, paths) };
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

/** Turns other programs' data into a model file and CSV tables: one or more ASAP3 files, a Stock Synthesis data file, or the files of a Lowestoft folder. */
export function importData(files: Files, paths: readonly string[], options: ImportOptions = {}): Imported {
  const { format, file, notes, needs } = convert(files, paths, options);
  const asFault = ({ path, message }: Note): Fault => ({
    key: path.filter((key) => key !== "asap3").join("."),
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
