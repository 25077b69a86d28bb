// Folders for a user to edit: a built-in example, or another program's data.
import { existsSync, readdirSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { InputError, quote } from "@wham-ts/formats";
import { type FolderOptions, holdsLowestoft, type Imported, type ImportOptions, importData } from "@wham-ts/importers";
import type { Files } from "@wham-ts/model";
import { suggest } from "@wham-ts/model/documents";
import { mapValues } from "@wham-ts/model/lists";
import { type Example, examples } from "../examples.js";
import { filesAt, onDisk, readNamed } from "./files.js";
import { writeEditable } from "./folder.js";
import { isFolder } from "./models.js";

/** Stands for the path of --conf, which is not from the folder as the others are. No file can have this name. */
const GIVEN = "\0conf";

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

/** The names in a folder, and the paths of those in its `data` and `conf`, where SAM keeps them. */
const listing = (folder: string): string[] =>
  onDisk(folder, () => readdirSync(folder)).flatMap((name) => {
    const path = join(folder, name);
    return /^(data|conf)$/i.test(name) && isFolder(path)
      ? onDisk(path, () => readdirSync(path)).map((each) => `${name}/${each}`)
      : [name];
  });

/** Writes a model file and CSV tables from ASAP3 files, a Stock Synthesis data file or a Lowestoft or SAM folder. */
export function importFiles(
  paths: string | readonly string[],
  folder: string,
  options: ImportOptions & FolderOptions & EditableOptions = {},
): Imported {
  const [first, ...others] = [paths].flat();
  const inside = isFolder(first) ? listing(first) : undefined;
  const { conf } = options;
  const files: Files = (path) => (path === GIVEN && conf ? readNamed(conf) : filesAt(first)(path));
  if (inside && !holdsLowestoft(files, inside))
    throw new InputError({
      file: first,
      message:
        "is a folder without Lowestoft files, such as cn.dat or canum.txt. Name the folder that has them, or an ASAP3 or Stock Synthesis data file.",
    });
  if (!inside && options.file)
    throw new InputError({ file: first, message: "is not a folder of Lowestoft files, which --file is for." });
  // A chosen file may be named from the folder, or from where the command runs.
  const inFolder = (path: string): string =>
    existsSync(path) && !inside?.some((name) => name === path || name.endsWith(`/${path}`))
      ? relative(first, path).replaceAll(sep, "/")
      : path;
  const imported = inside
    ? importData(files, inside, {
        ...options,
        conf: conf && GIVEN,
        file: options.file && mapValues(options.file, (own) => [own].flat().map(inFolder)),
      })
    : importData(readNamed, [first, ...others], options);
  writeEditable(folder, [["", imported.folder]], options.force);
  return imported;
}
