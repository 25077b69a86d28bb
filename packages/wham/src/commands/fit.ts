import { join } from "node:path";
import { type ImportOptions, Prepared } from "@wham-ts/assessment";
import { summary } from "@wham-ts/report/summary";
import { say, showFit, warn } from "../cli/terminal.js";
import { fitFolder, LAST_CONVERGED, readFit, writeFit } from "../disk/fits.js";
import { readModel } from "../disk/models.js";
import { savedFit } from "../stored.js";
import { type Flags, NOT_CONVERGED, pluginsOf, sayWhere } from "./shared.js";

interface FitFlags extends Flags, ImportOptions {
  readonly out: string;
  readonly retro?: number;
  readonly residuals?: boolean;
  readonly from?: string;
  readonly fit: boolean;
}

export async function fit(path: string, flags: FitFlags): Promise<void> {
  const { out, retro, residuals, from, discards, reading } = flags;
  const options = await pluginsOf(flags);
  const model = readModel(path, { ...options, discards, reading });
  const start = from === undefined ? undefined : readFit(from, options).assessment.values;
  const more = retro || residuals ? await import("./additions.js") : undefined;
  if (retro) more?.checkPeels(model, retro);
  fitFolder(out, flags);
  warn(model.warnings);

  const prepared = new Prepared(model, options);
  let saved = savedFit(flags.fit ? prepared.fit({ start, onProgress: showFit }) : prepared.unfitted(start));
  // If what follows is stopped, the fit is not lost.
  let isKept = more ? await writeFit(out, saved, { report: false }) : false;
  if (more && retro) saved = await more.withRetrospective(saved, retro, flags);
  if (more && residuals) saved = more.withResiduals(saved, flags);
  isKept = (await writeFit(out, saved, flags)) || isKept;
  say(summary(saved));
  sayWhere(out, flags);
  if (isKept) say(`The converged fit that was there is kept in ${join(out, LAST_CONVERGED)}`);
  if (flags.fit && !saved.result.converged) process.exitCode = NOT_CONVERGED;
}
