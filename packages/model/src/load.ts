// From what a user wrote to a Model.
import type { YamlFile } from "@wham-ts/formats";
import { type AdviceFile, adviceKeys } from "./file/advice-schemas.js";
import { keys } from "./file/idiom-schemas.js";
import { withoutNulls } from "./file/merge.js";
import { type ModelFile, modelFileSchema } from "./file/schema.js";
import { formsOf, type PluginOptions } from "./forms.js";
import { resolveAdvice } from "./resolve/advice.js";
import { checkAgainst, type NamedContent, openDocument } from "./resolve/document.js";
import { frameOf } from "./resolve/frame.js";
import { inlineInto, resolveFile } from "./resolve/model.js";
import type { Model } from "./resolve/origin.js";
import type { LoadOptions, Reader } from "./resolve/reader.js";

type Written = Record<string, unknown>;

export interface ResolveOptions extends LoadOptions, PluginOptions {
  /** Fills in a file that names another program's, and gives it back without that key. */
  readonly expand?: (reader: Reader, written: Written, yaml: YamlFile | undefined) => Written;
}

/** Reads and checks a model file, given as an object or as YAML or JSON text. Throws an `InputError` with all its faults. */
export function resolveModel(source: ModelFile | NamedContent, options: ResolveOptions = {}): Model {
  const { reader, written, yaml } = openDocument(source, options.files, "format: 1");
  const forms = formsOf(options);
  const file = withoutNulls(options.expand?.(reader, written, yaml) ?? written);
  if (file.asap3 !== undefined) {
    reader.fault(["asap3"], "needs the importers. Open this file with loadModel of @wham-ts/importers.");
    reader.throwIfFaulty();
  }
  checkAgainst(reader, modelFileSchema(forms), file);
  return resolveFile(reader, forms, file, yaml?.text);
}

/** The same model, asked for more advice. A file may also be just a map of scenarios. What is given anew replaces what had its name. */
export function withAdvice(
  model: Model,
  source: AdviceFile | NamedContent,
  options: LoadOptions & PluginOptions = {},
): Model {
  const { reader, written } = openDocument(source, options.files, "projections:");
  const isBare = !Object.keys(written).some((key) => key in adviceKeys);
  const own = reader.place;
  if (isBare) reader.place = (path) => own(path.slice(1));
  const { format: _format, ...rest } = written;
  const request = withoutNulls(isBare ? { projections: rest } : rest);
  checkAgainst(reader, keys(adviceKeys), request);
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
