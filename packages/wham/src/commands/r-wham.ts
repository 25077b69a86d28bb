// What import, check and fit do with a model that R WHAM saved.
import { join } from "node:path";
import type { Assessment, FitOptions } from "@wham-ts/assessment";
import { describeFault, InputError } from "@wham-ts/formats";
import type { Model } from "@wham-ts/model";
import { note, say, warn } from "../cli/terminal.js";
import { type OutputFolder, writeEditable } from "../disk/folder.js";
import { importRPath, keepImport } from "../disk/r-files.js";
import type { RWhamImport, RWhamOptions } from "../r-wham/index.js";
import { type FitForR, parametersText } from "../r-wham/parameters.js";

export interface RFlags extends RWhamOptions {
  readonly out?: string;
  readonly strict?: boolean;
  readonly forR?: boolean;
}

const PARAMETERS_FILE = "r-parameters.txt";
const MODEL_FOLDER = "model";

/** These warnings are about R's object, so no model file can acknowledge them. */
function tell({ verdict, notes, warnings }: RWhamImport, show: (...lines: string[]) => void): void {
  show(verdict, ...notes.map((each) => `  ${describeFault(each)}`));
  for (const warning of warnings) note(`Warning: ${describeFault({ ...warning, name: undefined })}`);
}

export async function importR(
  paths: readonly string[],
  out: string,
  flags: RFlags & { force?: boolean },
): Promise<void> {
  if (paths.length > 1)
    throw new InputError({ message: "A saved R object is a whole model. Name that one file alone." });
  const imported = await importRPath(paths[0], flags);
  writeEditable(out, [["", imported.folder]], flags.force);
  const model = join(out, "model.yaml");
  say(`Read a model of R WHAM. Wrote ${model} and ${Object.keys(imported.folder).length - 1} tables.`);
  tell(imported, say);
  say("", `Next: wham fit ${model} --out fit`);
}

/** A model that was imported for one command, and what a fit does differently with it. */
export interface ImportedForCommand {
  readonly model: Model;
  readonly start: FitOptions["start"];
  /** Only where R's parameters were asked for. */
  readonly fit?: (options: FitOptions) => Assessment;
  /** Prints the check, and all the warnings. */
  tell(show?: (...lines: string[]) => void): void;
  /** Throws now if `write` would. */
  checkFolder(output: OutputFolder): void;
  /** The model's files, and R's parameters if they were asked for. */
  write(output: OutputFolder): void;
}

export async function openR(path: string, flags: RFlags): Promise<ImportedForCommand> {
  const imported = await importRPath(path, flags);
  const { model, start, folder } = imported;
  if (flags.strict && model.warnings.length > 0) throw new InputError(model.warnings);
  let forR: FitForR | undefined;
  const fit = (options: FitOptions): Assessment => {
    forR = imported.fitForR(options);
    if (forR.movedAge)
      say(
        `  The first year's F now peaks at age ${forR.movedAge}. R WHAM will use that age for the equilibrium start, so the model was fitted again with initialNumbers.fullAge set to it.`,
      );
    return forR.assessment;
  };
  return {
    model,
    start,
    fit: flags.forR ? fit : undefined,
    tell(show = say) {
      tell(imported, show);
      const placed = (file?: string): string | undefined =>
        file && flags.out ? join(flags.out, MODEL_FOLDER, file) : file;
      warn(
        model.warnings.slice(imported.warnings.length).map((warning) => ({ ...warning, file: placed(warning.file) })),
      );
    },
    checkFolder(output) {
      keepImport(join(output.path, MODEL_FOLDER), folder, { isTrial: true });
      if (flags.forR) output.checkFree([PARAMETERS_FILE]);
    },
    write(output) {
      if (forR) output.write({ [PARAMETERS_FILE]: parametersText(forR) });
      keepImport(join(output.path, MODEL_FOLDER), forR?.folder ?? folder);
      say("");
    },
  };
}
