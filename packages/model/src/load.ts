// From what a user wrote to a Model.

import { type Fault, InputError, type YamlFile } from "@wham-ts/formats";
import type { Layer } from "./file/layers.js";
import { withoutNulls } from "./file/merge.js";
import type { LoadOptions, Reader } from "./file/reader.js";
import { validatorOf } from "./file/validator.js";
import type { AdviceFile, ModelFile, ModelFileWith } from "./file/written.js";
import { formsOf, type Plugin, type PluginOptions, type WithPlugins } from "./forms.js";
import { ADVICE_FILE, ADVICE_KEYS } from "./keys/advice.js";
import { MODEL_FILE } from "./keys/model-file.js";
import { resolveAdvice } from "./resolve/advice.js";
import { checkAgainst, type NamedContent, type Opened, openDocument } from "./resolve/document.js";
import { extended } from "./resolve/extending.js";
import { frameOf } from "./resolve/frame.js";
import { inlineInto, resolveFile } from "./resolve/model.js";
import type { Model } from "./resolve/origin.js";
import { settleWarnings } from "./review/acknowledge.js";
import { reviewKeys } from "./review/keys.js";
import { warnOfDropped } from "./review/replaced-advice.js";
import { reviewRequest } from "./review/review.js";

type Written = Record<string, unknown>;

/** The options of loading, with the hooks by which importers and families change a file before it is resolved. */
export interface ResolveOptions extends LoadOptions, PluginOptions {
  /** Fills in a file that names another program's, and gives it back without that key. */
  readonly expand?: (reader: Reader, written: Written, yaml: YamlFile | undefined) => Written;
  /** Keys to merge over the file's own, in turn, as the choices of a family are. */
  readonly changes?: readonly Layer[];
}

/** Reads and checks a model file, given as a map of keys, or as the `name` and `content` of a YAML or JSON file. Throws an `InputError` with all its faults. */
export function resolveModel<Name extends string = never, Plugins extends readonly Plugin[] = readonly []>(
  source: ModelFileWith<Name, Plugins> | NamedContent,
  options: WithPlugins<ResolveOptions, Plugins> = {},
): Model {
  const document = openDocument(source, options.files, "format: 1");
  if ("choices" in document.written && "model" in document.written)
    throw new InputError({
      ...document.reader.place(["choices"]),
      message: "is a family of models, and not one model. Give it to wham explore, whose --check fits nothing.",
    });
  if (document.written.extends === undefined && !options.changes) return resolveOpened(document, options);
  const whole = extended(document, options.changes);
  const model = whole.settled(resolveOpened(whole, { ...options, strict: false }));
  if (options.strict && model.warnings.length > 0) throw new InputError(model.warnings);
  return model;
}

function resolveOpened({ reader, written, yaml }: Opened, options: ResolveOptions): Model {
  const forms = formsOf(options);
  const file = withoutNulls(options.expand?.(reader, written, yaml) ?? written);
  if (file.asap3 !== undefined) {
    reader.fault(["asap3"], "needs the importers. Open this file with loadModel of @wham-ts/importers.");
    reader.throwIfFaulty();
  }
  checkAgainst(reader, validatorOf(MODEL_FILE, forms), file);
  return resolveFile(reader, forms, file, { text: yaml?.text, written, strict: options.strict });
}

/** The same model, asked for more advice. A file may also be just a map of scenarios. What is given anew replaces what had its name. */
export function withAdvice(
  model: Model,
  source: AdviceFile | NamedContent,
  options: LoadOptions & PluginOptions = {},
): Model {
  const { reader, written } = openDocument(source, options.files, "projections:");
  const isBare = !Object.keys(written).some((key) => key in ADVICE_KEYS);
  const own = reader.place;
  if (isBare) reader.place = (path) => own(path[0] === "acknowledge" ? path : path.slice(1));
  const { format: _format, ...rest } = written;
  const { acknowledge: listed, ...scenarios } = rest;
  const checked = withoutNulls(
    isBare ? (Array.isArray(listed) ? { projections: scenarios, acknowledge: listed } : { projections: rest }) : rest,
  );
  checkAgainst(
    reader,
    validatorOf({ ...ADVICE_FILE, keys: { ...ADVICE_KEYS, acknowledge: MODEL_FILE.keys.acknowledge } }),
    checked,
  );
  const { acknowledge, ...request } = checked as AdviceFile & { acknowledge?: string[] };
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
  const advice = resolveAdvice(frame, model, request, {
    kept: "referencePoints" in request ? undefined : model.advice,
    mohnsRho: options.mohnsRho,
  });
  reader.throwIfFaulty();
  reviewKeys(reader, request, model);
  reviewRequest(reader, request, { ...model, advice }, frame.forms);
  warnOfDropped(reader, model.origin.settings, request);
  const projections = [
    ...model.advice.projections.filter(({ name }) => !advice.projections.some((each) => each.name === name)),
    ...advice.projections,
  ];
  const catchOptions = asked.catchOptions ? advice.catchOptions : model.advice.catchOptions;
  const added = settleWarnings(reader, acknowledge, {
    strict: options.strict,
    inherited: settings.acknowledge,
  });
  const replaced = [
    ...Object.keys(asked).filter((key) => key !== "projections"),
    ...advice.projections.map(({ name }) => `projections.${name}`),
  ];
  const stillHolds = ({ key }: Fault): boolean => !replaced.some((each) => `${key}.`.startsWith(`${each}.`));
  const acknowledged = [...(model.origin.acknowledged ?? []).filter(stillHolds), ...added.acknowledged];
  return {
    ...model,
    advice: { ...advice, projections, catchOptions },
    warnings: [...model.warnings.filter(stillHolds), ...added.warnings],
    origin: { ...model.origin, settings, acknowledged: acknowledged.length > 0 ? acknowledged : undefined },
  };
}

/** Checks one top-level key of a model file by itself, as one that names other files must be before those are opened. */
export function checkKey(reader: Reader, written: Written, name: keyof ModelFile): void {
  checkAgainst(reader, validatorOf(MODEL_FILE), withoutNulls({ [name]: written[name] }));
}
