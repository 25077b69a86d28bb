// From what a user wrote to a Model.
import {
  type Content,
  InputError,
  type KeyPath,
  type Place,
  readText,
  readYaml,
  type YamlFile,
} from "@wham-ts/formats";
import { type AdviceFile, adviceKeys } from "./file/advice-schemas.js";
import { keys } from "./file/idiom-schemas.js";
import { withoutNulls } from "./file/merge.js";
import { asap3, type ModelFile, modelFileSchema } from "./file/schema.js";
import { validate } from "./file/validate.js";
import { formsOf, type PluginOptions } from "./forms.js";
import { mergeAsap3 } from "./import/asap3-merge.js";
import type { ImportOptions } from "./import/conversion.js";
import { isMap } from "./lists.js";
import type { Model } from "./model/model.js";
import { resolveAdvice } from "./resolve/advice.js";
import { frameOf } from "./resolve/frame.js";
import { inlineInto, resolveModel } from "./resolve/model.js";
import { type Files, type LoadOptions, Reader } from "./resolve/reader.js";

/** A file's bytes or text, and the name to call it by. */
export interface NamedContent {
  readonly content: Content;
  readonly name: string;
}

export interface ModelOptions extends LoadOptions, PluginOptions, ImportOptions {}

type Schema = Parameters<typeof validate>[0];

const isNamedContent = (source: object): source is NamedContent => "content" in source && "name" in source;

/** An ASAP3 file is numbers and comments, and so has no key. */
function looksLikeAsap3({ content, name }: NamedContent): boolean {
  return !/\.(ya?ml|json)$/i.test(name) && /^\s*[+-]?\d[\d.]*\s/.test(readText(content, name).replace(/#.*/g, ""));
}

export function open(
  source: object,
  files: Files | undefined,
  example: string,
): { reader: Reader; written: Record<string, unknown>; yaml?: YamlFile } {
  const yaml = isNamedContent(source) ? readYaml(source.content, source.name) : undefined;
  const written = yaml ? yaml.value : source;
  if (!isMap(written))
    throw new InputError({
      file: yaml?.file,
      line: 1,
      message: `must be a map of keys, starting with something like "${example}".`,
    });
  return {
    reader: new Reader((path) => (yaml ? { file: yaml.file, line: yaml.locate(path).line } : {}), files),
    written,
    yaml,
  };
}

export function check(reader: Reader, schema: Schema, value: Record<string, unknown>): void {
  const { complaints, removed } = validate(schema, value);
  for (const { path, message } of complaints) reader.fault(path, message);
  reader.spoiled.push(...removed);
}

function withAsap3(
  reader: Reader,
  written: Record<string, unknown>,
  yaml: YamlFile | undefined,
  options: ModelOptions,
): Record<string, unknown> {
  const forms = formsOf(options);
  check(reader, keys({ asap3 }), withoutNulls({ asap3: written.asap3 }));
  reader.throwIfFaulty();
  const { file, notes, needs, origins } = mergeAsap3(reader, forms, written, options);
  const own = reader.place;
  const firstOrigin: Place | undefined = origins.values().next().value;
  // A key that the model file does not have came from an ASAP3 file.
  reader.place = (path: KeyPath): Place => {
    const origin = origins.get(path.slice(0, 3).join("."));
    return origin && (yaml?.locate(path).depth ?? 0) < Math.min(4, path.length)
      ? origin
      : yaml
        ? own(path)
        : { file: firstOrigin?.file };
  };
  for (const { path, message, place } of notes)
    reader.warnings.push({
      ...(place ?? reader.place(path)),
      key: path.filter((key) => key !== "asap3").join("."),
      message,
    });
  for (const { path, message, place } of needs) reader.fault(path, message, place);
  return { ...file, format: written.format };
}

/**
 * Reads and checks a model file, given as an object or as YAML or JSON text; or an ASAP3 file taken as it is.
 * Throws an `InputError` with all its faults.
 */
export function loadModel(source: ModelFile | NamedContent, options: ModelOptions = {}): Model {
  if (isNamedContent(source) && looksLikeAsap3(source))
    return loadModel({ format: 1, asap3: source.name }, { ...options, files: () => source });
  const { reader, written, yaml } = open(source, options.files, "format: 1");
  const forms = formsOf(options);
  const file = withoutNulls(
    written.asap3 === undefined || written.asap3 === null ? written : withAsap3(reader, written, yaml, options),
  );
  check(reader, modelFileSchema(forms), file);
  return resolveModel(reader, forms, file, yaml?.text);
}

/** The same model, asked for more advice. A file may also be just a map of scenarios. What is given anew replaces what had its name. */
export function withAdvice(
  model: Model,
  source: AdviceFile | NamedContent,
  options: LoadOptions & PluginOptions = {},
): Model {
  const { reader, written } = open(source, options.files, "projections:");
  const isBare = !Object.keys(written).some((key) => key in adviceKeys);
  const own = reader.place;
  if (isBare) reader.place = (path) => own(path.slice(1));
  const { format: _format, ...rest } = written;
  const request = withoutNulls(isBare ? { projections: rest } : rest);
  check(reader, keys(adviceKeys), request);
  const asked: AdviceFile = structuredClone(request);
  const settings: ModelFile = {
    ...model.origin.settings,
    ...asked,
    projections: { ...model.origin.settings.projections, ...asked.projections },
  };
  const frame = frameOf(
    reader,
    formsOf(options),
    { ...settings, years: [model.years[0], model.years[1]] },
    inlineInto(settings),
  );
  // A peel's own settings have moved back with it, so they are not read again from the file.
  const advice = resolveAdvice(frame, model, request, "referencePoints" in request ? undefined : model.advice);
  reader.throwIfFaulty();
  const projections = [
    ...model.advice.projections.filter(({ name }) => !advice.projections.some((each) => each.name === name)),
    ...advice.projections,
  ];
  const catchOptions = asked.catchOptions ? advice.catchOptions : model.advice.catchOptions;
  return { ...model, advice: { ...advice, projections, catchOptions }, origin: { ...model.origin, settings } };
}
