// What the commands that add to a stored fit have in common.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@wham-ts/formats";
import { checkPlugins } from "../check-plugins.js";
import { note, say } from "../cli/terminal.js";
import { onDisk } from "../disk/files.js";
import { presentationNames, readFit, storedFitFolder, updateFit } from "../disk/fits.js";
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
    if (!before.result.converged)
      note("Warning: this fit did not converge, so nothing that follows from it can be trusted.");

    const { saved, lines, isNewFit } = await work(before, output);
    // The lock does not bind a file manager, or an earlier release.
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

/** Throws before the work if a file that is to present it has the name of one of the user's own. */
export function checkTables(output: OutputFolder, { report = true }: Flags, ...names: string[]): void {
  if (report) output.checkFree(names);
}

export const withAnalyses = (saved: SavedFit, analyses: SavedFit["analyses"]): SavedFit => ({
  ...saved,
  analyses: { ...saved.analyses, ...analyses },
});
