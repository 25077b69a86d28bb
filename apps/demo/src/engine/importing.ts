// Other programs' files, imported as `wham import` does it.
import { describeFault } from "@wham-ts/formats";
import { describeLedger, holdsLowestoft } from "@wham-ts/importers";
import { type Fault, filesIn, type Imported, InputError, importData, importRWham } from "wham/browser";
import type { Dropped } from "../files/dropping.js";
import { check, projectOf } from "./loading.js";
import type { Opened, OpenOptions } from "./opening.js";

/** Files that are surely none of another program's, and that would only get a parser's complaint. */
const FOREIGN = /\.(pdf|docx?|pptx?|xls|png|jpe?g|gif|svg|html?|md|rmd|r|exe|zip|json)$/i;

/** The files at the top of a folder and in SAM's `data` and `conf` folders, if any of them is a Lowestoft file. */
export function lowestoftPaths(files: Dropped): string[] | undefined {
  const paths = Object.keys(files).filter((path) => /^((data|conf)\/)?[^/]+$/i.test(path));
  return holdsLowestoft(filesIn(files), paths) ? paths : undefined;
}

export async function importR(name: string, content: Uint8Array, { object, start }: OpenOptions): Promise<Opened> {
  try {
    const { folder, notes, warnings, verdict } = await importRWham({ name, content }, { object, start });
    const doubts = warnings.map(({ key, message }) => ({
      message: `Warning: ${describeFault({ key, message: message.replace(`${verdict} `, "") })}`,
    }));
    const hasFailed = warnings.some((each) => each.name === "nll-differs-from-r");
    const imported = {
      source: name,
      title: `Read a model of R WHAM from ${name}. ${verdict}`,
      hasFailed,
      notes: [...doubts, ...notes],
    };
    const source = { format: "R WHAM", names: [name] };
    return { kind: "model", project: { ...projectOf(folder), imported }, label: object ?? name, isReady: true, source };
  } catch (error) {
    if (!(error instanceof InputError && "objects" in error)) throw error;
    const answers = (error.objects as string[]).map((each): [string, OpenOptions] => [each, { object: each }]);
    return { kind: "question", question: `${name} holds several models. Choose one.`, answers };
  }
}

function opened(
  { format, folder, notes, needs, ledger }: Imported,
  names: readonly string[],
  label: string,
  more: readonly Fault[] = [],
): Opened {
  const project = projectOf(folder);
  const isReady = check(project).faults.length === 0;
  const isLossy = ledger.some(({ leftOut }) => leftOut.some(({ isLoss }) => isLoss));
  const title = [
    `Read ${format} data from ${label}.`,
    isLossy ? "Some of the data are not in the model: the ledger below says which." : "Nothing was lost.",
    ...(isReady ? [] : ["The model needs more from you before it can be fitted."]),
  ].join(" ");
  const wanted = needs.map((need) => ({ ...need, message: `To be added or mended: ${need.message}` }));
  const imported = { source: label, title, notes: [...wanted, ...more, ...notes], ledger: describeLedger(ledger) };
  return { kind: "model", project: { ...project, imported }, label, isReady, source: { format, names } };
}

/** `paths` are those to import together. Without them, all are tried together and then each by itself. */
export function importFiles(
  files: Dropped,
  paths: readonly string[] | undefined,
  label: string,
  options: OpenOptions,
): Opened {
  const attempt = (own: readonly string[]): Imported | InputError => {
    try {
      return importData(filesIn(files), own, options);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const all = Object.keys(files);
  const names = paths ?? all.filter((name) => !FOREIGN.test(name));
  if (names.length === 0)
    throw new InputError({
      file: label,
      message:
        "is not what the workbench opens: a model file, a table, a stored fit, a saved model of R WHAM, or data of ASAP3, SAM, Lowestoft or Stock Synthesis.",
    });
  const whole = attempt(names);
  const isFolder = holdsLowestoft(filesIn(files), names);
  const unused = (own: readonly string[]): Fault[] => {
    const others = isFolder ? [] : all.filter((name) => !own.includes(name));
    return others.length > 0 ? [{ message: `Not read: ${others.join(", ")}.` }] : [];
  };
  if (!(whole instanceof InputError)) {
    const own = isFolder
      ? label in files && all.length > 1
        ? `${label} and the files with it`
        : label
      : names.join(", ");
    return opened(whole, names, own, unused(names));
  }
  if (isFolder) return { kind: "refusal", faults: whole.faults, source: { format: "Lowestoft", names } };
  const alone = names.length > 1 ? names.map((name) => ({ name, outcome: attempt([name]) })) : [];
  const sound = alone.flatMap(({ name, outcome }) => (outcome instanceof InputError ? [] : [{ name, outcome }]));
  if (sound.length === 0) throw whole;
  if (sound.length === 1) return opened(sound[0].outcome, [sound[0].name], sound[0].name, unused([sound[0].name]));
  return {
    kind: "question",
    question: "These files cannot be imported together. Choose one.",
    answers: sound.map(({ name }) => [name, { pick: name }]),
  };
}
