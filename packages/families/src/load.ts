// From a family file to its models, all of them checked.
import { countEffects } from "@wham-ts/assessment";
import { checkPeels } from "@wham-ts/diagnostics";
import { describeFault, type Fault, InputError, type KeyPath } from "@wham-ts/formats";
import { loadModel, type ModelOptions } from "@wham-ts/importers";
import { type Model, type ModelFile, type NamedContent, type ResolveOptions, withAdvice } from "@wham-ts/model";
import {
  checkAgainst,
  distinctNames,
  type Layer,
  openDocument,
  type Reader,
  settleWarnings,
  withoutNulls,
} from "@wham-ts/model/documents";
import { groupBy } from "@wham-ts/model/lists";
import { checkClashes, type Option, pathOf, readChoices } from "./choices.js";
import { type Combination, planOf, sizeOf } from "./designs.js";
import type { Family, FamilyFile, Member, Rule } from "./family.js";
import { gathered } from "./gather.js";
import { digestOf, substanceOf } from "./identity.js";
import { requestFor, rulesIn } from "./rules.js";
import { familySchema } from "./schema.js";
import { resolveEnsemble } from "./weights.js";

const MOST_MODELS = 1000;
/** Windows takes these for devices. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** What `work` gives for each of some models. Throws the faults of all of them, each once. */
function forAll<M extends { name: string }, T>(models: readonly M[], work: (model: M, k: number) => T): T[] {
  const faults: Fault[][] = models.map(() => []);
  const values = models.map((model, k) => {
    try {
      return work(model, k);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults[k].push(...error.faults);
      return undefined as T;
    }
  });
  if (faults.flat().length > 0) throw new InputError(gathered(models, faults));
  return values;
}

function membersOf(reader: Reader, file: FamilyFile, all: readonly Combination[], options: ModelOptions): Member[] {
  const layerOf = (option: Option): Layer => ({
    written: option.changes,
    folder: "",
    place: (path) => reader.place([...pathOf(option), ...path]),
    text: `# ${option.choice}: ${option.name}\n${JSON.stringify(option.changes)}\n`,
  });
  // Most tables are the same for all the models.
  const opened = new Map<string, NamedContent>();
  const files = (path: string): NamedContent =>
    opened.get(path) ?? (opened.set(path, reader.files(path)).get(path) as NamedContent);
  reader.attempt(["model"], () => files(file.model));
  reader.throwIfFaulty();
  const base: ModelFile = /\.dat$/i.test(file.model)
    ? { format: 1, asap3: file.model }
    : ({ extends: file.model } as ModelFile);
  const folders = distinctNames(
    all.map(({ name }) => (RESERVED.test(name) ? `${name} model` : name.slice(0, 80))),
    (k) => `model-${k + 1}`,
  );
  return forAll(all, ({ name, choices, options: chosen }, k) => {
    const reading: ResolveOptions = { ...options, files, strict: false, changes: chosen.map(layerOf) };
    const model = placed(reader, ["model"], () => loadModel(base, reading));
    const title = chosen.some(({ changes }) => changes.name) ? model.name : `${model.name} (${name})`;
    const origin = { ...model.origin, settings: { ...model.origin.settings, name: title } };
    return { name, folder: folders[k], choices, model: { ...model, name: title, origin } };
  });
}

/** Runs `work`. Any of its faults that names no file is given the file and the line of this key of the family file. */
function placed<T>(reader: Reader, path: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isOwn = ({ key }: Fault): boolean => !key || key === "extends" || key.startsWith("catchOptions");
    throw new InputError(
      error.faults.map((fault) =>
        fault.file ? fault : { ...fault, ...reader.place(path), key: isOwn(fault) ? path.join(".") : fault.key },
      ),
    );
  }
}

function warnOfTwins(reader: Reader, members: readonly Member[], all: readonly Combination[]): void {
  const kinds = groupBy([...members.keys()], (k) => digestOf([substanceOf(members[k].model), members[k].model.advice]));
  const told = new Set<Option | undefined>();
  for (const [first, ...twins] of kinds.values())
    for (const k of twins) {
      const cause = all[k].options.findLast((option) => !all[first].options.includes(option));
      if (!told.has(cause))
        reader.warn(
          cause ? pathOf(cause) : ["choices"],
          `makes ${members[k].name} the same model as ${members[first].name}, which an ensemble would count twice. Check that this option's keys and names change something.`,
          { name: "same-model" },
        );
      told.add(cause);
    }
}

/** Applies the family's `acknowledge`: gives the warnings that still stand, and the members with the others moved aside. */
function settled(reader: Reader, file: FamilyFile, members: readonly Member[], strict?: boolean) {
  const own = [...reader.warnings];
  const ofModels = members.map(({ model }) => model.warnings);
  reader.warnings.push(...ofModels.flat());
  const { warnings, acknowledged } = settleWarnings(reader, file.acknowledge);
  const idOf = (warning: Fault): string => describeFault({ ...warning, name: undefined });
  const [known, theirs] = [acknowledged, ofModels.flat()].map((each) => new Set(each.map(idOf)));
  const stands = (warning: Fault): boolean => !known.has(idOf(warning));
  const standing = [
    ...warnings.filter((warning) => !theirs.has(idOf(warning)) || own.includes(warning)),
    ...gathered(
      members,
      ofModels.map((each) => each.filter(stands)),
    ),
  ];
  if (strict && standing.length > 0) throw new InputError(standing);
  const quiet = (model: Model): Model => {
    const more = model.warnings.filter((warning) => !stands(warning));
    const origin = { ...model.origin, acknowledged: [...(model.origin.acknowledged ?? []), ...more] };
    return more.length > 0 ? { ...model, warnings: model.warnings.filter(stands), origin } : model;
  };
  return { warnings: standing, members: members.map((member) => ({ ...member, model: quiet(member.model) })) };
}

/**
 * Reads a family file, given as an object or as YAML or JSON text, and checks each of its models as far as can be done
 * without a fit. Throws an `InputError` with the faults of them all.
 */
export function loadFamily(source: FamilyFile | NamedContent, options: ModelOptions = {}): Family {
  const { reader, written, yaml } = openDocument(source, options.files, "format: 1");
  if (!("choices" in written) && ["stocks", "asap3", "extends"].some((key) => key in written))
    throw new InputError({
      file: yaml?.file,
      message:
        'is a model file, and not a family. A family file names one under "model", and gives "choices" to try on it.',
    });
  const { choices: given, ...rest } = written;
  const checked = withoutNulls(rest);
  checkAgainst(reader, familySchema, checked);
  const file = checked as unknown as FamilyFile;
  const { design = "crossed", diagnostics = {} } = file;
  reader.need(["format"], file.format, "Start the file with format: 1.");
  reader.need(["model"], file.model, "Name the model file that the choices change.");
  const [advice = { kind: "spr", value: 1 } as Rule, ...others] = rulesIn(file.advice);
  if (others.length > 0) reader.fault(["advice"], "must have just one rule, as in { spr: 0.75 }.");
  const choices = readChoices(reader, given, yaml?.text);
  checkClashes(reader, choices, design);
  const size = sizeOf(design, choices);
  if (size > MOST_MODELS)
    reader.fault(
      ["choices"],
      `make ${size} models, and the limit is ${MOST_MODELS}. Give fewer options, or use design: one-at-a-time.`,
    );
  reader.throwIfFaulty();

  const { combinations, contrasts } = planOf(design, choices);
  const members = membersOf(reader, file, combinations, options);
  const ensemble = resolveEnsemble(reader, file, members, options);
  reader.throwIfFaulty();
  forAll(members, ({ model }, k) => {
    const ask = (path: KeyPath, rules: readonly Rule[]): void => {
      const asked = placed(reader, path, () =>
        withAdvice(model, requestFor(model, rules), { plugins: options.plugins }),
      );
      const isNew = ({ name, message }: Fault): boolean =>
        !model.warnings
          .concat(model.origin.acknowledged ?? [])
          .some((old) => old.name === name && old.message === message);
      for (const { message, name } of asked.warnings.filter(isNew)) reader.warn(path, message, { name });
    };
    const { retro, hindcast } = diagnostics;
    if (retro) placed(reader, ["diagnostics", "retro"], () => checkPeels(model, retro));
    if (hindcast) placed(reader, ["diagnostics", "hindcast"], () => checkPeels(model, hindcast, "The hindcast"));
    ask(["advice"], [advice]);
    if (ensemble?.weights[k]) ask(["ensemble", "catchOptions"], ensemble.rules);
    placed(reader, ["model"], () => countEffects(model, options));
  });
  warnOfTwins(reader, members, combinations);
  return {
    name: file.name ?? "A family of models",
    design,
    contrasts,
    diagnostics,
    advice,
    ensemble,
    ...settled(reader, file, members, options.strict),
    acknowledge: file.acknowledge ?? [],
    text: yaml?.text,
  };
}
