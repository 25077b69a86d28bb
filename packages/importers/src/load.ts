import { InputError, isRFile } from "@wham-ts/formats";
import {
  type LoadOptions,
  type Model,
  type ModelFile,
  type ModelFileWith,
  type NamedContent,
  type Plugin,
  type PluginOptions,
  resolveModel,
  type WithPlugins,
} from "@wham-ts/model";
import { isNamedContent } from "@wham-ts/model/documents";
import { looksLikeAsap3, withAsap3 } from "./asap3/expand.js";
import type { ImportOptions } from "./conversion.js";

/** What `loadModel` takes besides the model file: the files that it names, plugins and the choices of an import. */
export interface ModelOptions extends LoadOptions, PluginOptions, ImportOptions {}

/** R's files cannot be read here: they are decompressed asynchronously, and their import is checked against R's nll. */
export function refuseRFile({ name, content }: NamedContent): void {
  if (isRFile(name, content))
    throw new InputError({
      file: name,
      message:
        "is a saved R object. Turn it into a model file first: run wham import on this file alone, or call importRWham in a program.",
    });
}

/**
 * Reads and checks a model file, given as an object or as YAML or JSON text, with the ASAP3 files that it names; or an
 * ASAP3 file taken as it is. Throws an `InputError` with all its faults.
 */
export function loadModel<Name extends string = never, Plugins extends readonly Plugin[] = readonly []>(
  source: ModelFileWith<Name, Plugins> | NamedContent,
  options: WithPlugins<ModelOptions, Plugins> = {},
): Model {
  if (isNamedContent(source)) refuseRFile(source);
  if (isNamedContent(source) && looksLikeAsap3(source))
    return loadModel<string, readonly Plugin[]>({ format: 1, asap3: source.name }, { ...options, files: () => source });
  return resolveModel(source as ModelFile | NamedContent, {
    ...options,
    expand: (reader, written, yaml) => withAsap3(reader, written, yaml, options),
  });
}
