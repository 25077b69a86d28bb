// Putting a new fit in an old one's place, and saying what came of that.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { additionsTo, lostBetween } from "../carry-over.js";
import { LAST_CONVERGED, replaceFit, type WriteOptions } from "../disk/fits.js";
import type { OutputFolder } from "../disk/folder.js";
import type { SavedFit } from "../stored.js";

/** Where `wham simulate` puts a fit's data sets by default. */
export const SIMULATED = "simulated";

export const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items[0];

/** Returns the fit as it was stored, with what still holds of `before`, and lines that say what stays and what goes. */
export async function replace(
  output: OutputFolder,
  before: SavedFit | undefined,
  fit: SavedFit,
  options: WriteOptions,
): Promise<{ saved: SavedFit; lines: string[] }> {
  const { path, files } = output;
  const { saved, isSame, isKept } = await replaceFit(output, before, fit, options);
  const gone = files.filter((name) => !existsSync(join(path, name)));
  const kept = isSame ? additionsTo(saved) : [];
  const lost = [
    ...(before ? lostBetween(before, saved) : gone.filter((name) => name.endsWith(".json"))),
    ...(gone.some((name) => name.endsWith(".jsonl")) ? ["the stored replicates"] : []),
  ];
  const lines = [
    kept.length > 0 && `The fit is unchanged, so it keeps ${listed(kept)}.`,
    isKept && `The converged fit that was there is kept in ${join(path, LAST_CONVERGED)}`,
    lost.length > 0 &&
      !isKept &&
      `${isSame ? "Removed, since the advice is worked out afresh from the model file" : "Removed with the earlier fit"}: ${listed(lost)}.`,
    before &&
      !isSame &&
      existsSync(join(path, SIMULATED)) &&
      `The data sets in ${join(path, SIMULATED)} were drawn from an earlier fit.`,
  ];
  return { saved, lines: lines.filter((line) => typeof line === "string") };
}
