// What the commands that add to a stored fit have in common.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@wham-ts/formats";
import { checkPlugins } from "../check-plugins.js";
import { note, say, warn } from "../cli/terminal.js";
import { onDisk } from "../disk/files.js";
import { convergenceWarnings, presentationNames, readFit, storedFitFolder, updateFit } from "../disk/fits.js";
import type { OutputFolder } from "../disk/folder.js";
import { FIT_FILE, packFit, type SavedFit } from "../stored.js";
import { replace } from "./replacing.js";
import { attended, type Flags, pluginsOf, sayWhere } from "./shared.js";

/**
 * Opens a fit, works something out, stores that beside it, and says what was found. The folder is locked all the while.
 * `work` returns `isNewFit` if its fit takes the place of the stored one.
 */
export async function addTo(
  folder: string,
  flags: Flags,
  work: (saved: SavedFit, output: OutputFolder) => Promise<{ saved: SavedFit; lines: string[]; isNewFit?: boolean }>,
): Promise<void> {
  const options = await pluginsOf(flags);
  const path = join(folder, FIT_FILE);
  const fitFile = (): Buffer => onDisk(path, () => readFileSync(path));
  await storedFitFolder(folder).hold(async (output) => {
    attended(output).keepAlive();
    const before = readFit(folder, { ...options, onNotice: note });
    const opened = fitFile();
    checkPlugins(before, folder);
    checkTables(output, flags, ...presentationNames(before.model));
    output.checkReplaceable();
    warn(convergenceWarnings(before, folder));

    const { saved, lines, isNewFit } = await work(before, output);
    // A file manager or release 0.1.0 would not have heeded the lock.
    if (!fitFile().equals(opened))
      throw new InputError({
        file: path,
        message: "was replaced while this command worked, so what it found is not stored. Run it again.",
      });
    if (isNewFit) {
      output.adopt(Object.keys(packFit(before)));
      lines.push(...(await replace(output, before, saved, flags)).lines);
    } else await updateFit(output, saved, flags);
    say(...lines);
    sayWhere(folder, flags);
  });
}

/** Throws before the work if the user has a file of their own with the name of a table or report that will be written. */
export function checkTables(output: OutputFolder, { report = true }: Flags, ...names: string[]): void {
  if (report) output.checkFree(names);
}

export const withAnalyses = (saved: SavedFit, analyses: SavedFit["analyses"]): SavedFit => ({
  ...saved,
  analyses: { ...saved.analyses, ...analyses },
});
