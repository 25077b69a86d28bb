import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { type Assessment, countEffects, type FitOptions, fitModel } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import { loadModel, type ModelOptions } from "@wham-ts/importers";
import type { Model, ModelFile, ModelFileWith, Plugin, WithPlugins } from "@wham-ts/model";
import type { RWhamOptions } from "../r-wham/index.js";
import { filesAt, isRPath, readNamed } from "./files.js";

/** The path of a model file or an ASAP3 file; a model file as an object, whose paths start from the working folder; or a Model. */
export type ModelSource = string | ModelFile | Model;

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** The same, where a file that is written in the call may name only the built-in forms and those of its plugins. */
type SourceWith<Name extends string, Plugins extends readonly Plugin[]> = string | ModelFileWith<Name, Plugins> | Model;

/** Reads a model and its tables from the disk, with no fit. Throws an `InputError` with all its faults. */
export function readModel<Name extends string = never, Plugins extends readonly Plugin[] = readonly []>(
  source: SourceWith<Name, Plugins>,
  options: WithPlugins<ModelOptions, Plugins> = {},
): Model {
  return modelOf(source, options);
}

function modelOf(source: ModelSource, options: ModelOptions): Model {
  if (typeof source !== "string")
    return "origin" in source ? source : loadModel(source, { files: filesAt("."), ...options });
  if (isFolder(source))
    throw new InputError({
      file: source,
      message:
        "is a folder. Name the model file in it; or if it holds Lowestoft files, turn them into one with wham import.",
    });
  return loadModel(readNamed(source), { files: filesAt(dirname(source)), ...options });
}

/** Reads and validates a model without fitting it, and counts its effects by name. */
export function check<Name extends string = never, Plugins extends readonly Plugin[] = readonly []>(
  source: SourceWith<Name, Plugins>,
  options: WithPlugins<ModelOptions, Plugins> = {},
): { model: Model } & ReturnType<typeof countEffects> {
  const model = modelOf(source, options);
  return { model, ...countEffects(model, options) };
}

/**
 * Fits a model, with its reference points and projections. One that does not converge is returned, and says why. A model
 * that R WHAM saved is imported first, and what its check finds is among the result's warnings.
 */
export async function fit<Name extends string = never, Plugins extends readonly Plugin[] = readonly []>(
  source: SourceWith<Name, Plugins>,
  options: WithPlugins<FitOptions & ModelOptions & Pick<RWhamOptions, "object">, Plugins> = {},
): Promise<Assessment> {
  if (typeof source !== "string" || !isRPath(source)) return fitModel(modelOf(source, options), options);
  const { model, start } = await (await import("./r-files.js")).importRPath(source, { object: options.object });
  if (options.strict && model.warnings.length > 0) throw new InputError(model.warnings);
  return fitModel(model, { ...options, start: options.start ?? start });
}
