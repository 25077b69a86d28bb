// R's saved objects on the disk, and the folder of the model that a fit imported for itself.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@wham-ts/formats";
import type { Folder } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import { importRWham, type RWhamImport, type RWhamOptions } from "../r-wham/index.js";
import { onDisk } from "./files.js";
import { everything, OutputFolder } from "./folder.js";

/** A whole fit with its peels is far larger than any table, and is not held in its expanded form. */
const MOST_BYTES = 2e9;
/** Of each file as it was written, by which an edit is noticed. */
const DIGESTS = "digests.json";

export async function importRPath(path: string, options: RWhamOptions): Promise<RWhamImport> {
  const content = onDisk(path, () => {
    const stats = statSync(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice())
      throw new InputError({ file: path, message: "is a device. Name a file." });
    if (stats.size > MOST_BYTES)
      throw new InputError({
        file: path,
        message: `is over ${MOST_BYTES / 1e9} GB, which is the limit. In R, save only the fit's input, parList and opt.`,
      });
    return readFileSync(path);
  });
  return importRWham({ name: path, content }, options);
}

const digestOf = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

function digestsIn(folder: string): Record<string, string> {
  try {
    return { ...JSON.parse(readFileSync(join(folder, DIGESTS), "utf8")) };
  } catch {
    return {};
  }
}

/** Replaces an earlier import, unless that has been edited. With `isTrial` it only throws if it would fail. */
export function keepImport(folder: string, files: Folder, { isTrial = false } = {}): void {
  if (isTrial && !existsSync(folder)) return;
  new OutputFolder(folder, "copy of an imported model", Object.keys(files)).use((output) => {
    const digests = digestsIn(folder);
    const read = (name: string): Uint8Array => onDisk(join(folder, name), () => readFileSync(join(folder, name)));
    const edited = output.files.filter((name) => name !== DIGESTS && digests[name] !== digestOf(read(name)));
    if (edited.length > 0)
      throw new InputError({
        file: folder,
        message: `has edits in ${edited.join(", ")}, which a new import would replace. Fit its model.yaml instead, or name another folder.`,
      });
    if (!isTrial)
      output.write(
        { ...files, [DIGESTS]: `${JSON.stringify(mapValues(files, digestOf))}\n` },
        { outdated: everything },
      );
  });
}
