// Folders for a user to edit: a built-in example, or another program's data.
import { readdirSync } from "node:fs";
import { InputError, quote } from "@wham-ts/formats";
import { type Imported, type ImportOptions, importData } from "@wham-ts/importers";
import { suggest } from "@wham-ts/model/documents";
import { type Example, examples } from "../examples.js";
import { filesAt, onDisk, readNamed } from "./files.js";
import { writeEditable } from "./folder.js";
import { isFolder } from "./models.js";

export interface EditableOptions {
  /** Replaces files that are there and differ. */
  readonly force?: boolean;
}

/** Copies a built-in example into a folder. The `example-` of its name may be left out. */
export function example(name: string, folder: string, { force }: EditableOptions = {}): Example {
  const found = [name, `example-${name}`].find((each) => Object.hasOwn(examples, each));
  if (!found)
    throw new InputError({ message: `There is no example ${quote(name)}. ${suggest(name, Object.keys(examples))}` });
  writeEditable(folder, [["", examples[found].files]], force);
  return examples[found];
}

/** Writes a model file and CSV tables from ASAP3 files, a Stock Synthesis data file or a Lowestoft folder. */
export function importFiles(
  paths: string | readonly string[],
  folder: string,
  options: ImportOptions & EditableOptions = {},
): Imported {
  const [first, ...others] = [paths].flat();
  const inside = isFolder(first) ? onDisk(first, () => readdirSync(first)) : undefined;
  if (inside && !inside.some((name) => name.toLowerCase() === "cn.dat"))
    throw new InputError({
      file: first,
      message:
        "is a folder without cn.dat, so it is not in the Lowestoft format. Name an ASAP3 or Stock Synthesis file instead.",
    });
  const imported = inside
    ? importData(filesAt(first), inside, options)
    : importData(readNamed, [first, ...others], options);
  writeEditable(folder, [["", imported.folder]], options.force);
  return imported;
}
