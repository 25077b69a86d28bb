// A saved model of R WHAM as a model file, with the table that leads between its cells and our variables.
import { type Fault, InputError } from "@wham-ts/formats";
import { keyOf, type Values } from "@wham-ts/laplace";
import {
  covariateYears,
  elementOf,
  type Folder,
  filesIn,
  type Model,
  type ModelFile,
  parametersOf,
  resolveModel,
  writeModelFolder,
} from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import type { Note } from "../conversion.js";
import { type Cell, describeCells } from "./cells.js";
import { covariatesOf } from "./covariates.js";
import { Draft, type Written } from "./draft.js";
import { dimOf, Input } from "./input.js";
import { type Layout, parameterEntries } from "./layouts.js";
import type { Projected } from "./ledger.js";
import { ADVICE, leaveOutAdvice, modelFileOf } from "./model-file.js";
import { numbersOf, type SavedModel } from "./saved.js";

/** Which of its values a saved R WHAM object is converted with. */
export interface ConversionOptions {
  /** For a fit: `input` starts from `input$par` in place of the estimates. */
  readonly start?: "estimates" | "input";
  /** The age of an equilibrium start's F. By default a fit's is the one that it saved, and an input's is left open. */
  readonly fullAge?: number;
}

/** R WHAM's own parameters, at the values of a fit. */
export interface RParameters {
  /** By entry of `par`, its cells in R's order of storage. */
  readonly parList: Readonly<Record<string, readonly number[]>>;
  /** The `dim` of the entries that have one. */
  readonly extents: Readonly<Record<string, readonly number[] | undefined>>;
  /** The fixed effects in the order of R's `opt$par`, each with its entry. */
  readonly par: readonly { readonly entry: string; readonly value: number }[];
}

/** A saved R WHAM object as a model, with what is needed to check that against R's likelihood. */
export interface RConversion {
  /** How its input is laid out, which shows the version that made it: `1A` to `1C` for WHAM 1, and `2A` to `2C` for WHAM 2. */
  readonly layout: Layout;
  /** The model as it is read back from its written files. */
  readonly model: Model;
  /** What was left out or written in another way, without changing the estimates. */
  readonly notes: readonly Fault[];
  /** Where the answer may differ from R's, and what is doubtful in the object. Each has a `name`, such as `differs-from-r`. */
  readonly warnings: readonly Fault[];
  /** The constant terms that only R's nll has. Add it to our nll to compare the two. */
  readonly constant: number;
  /** The keys of the variables that R's cells have become. */
  readonly variables: ReadonlySet<string>;
  /** R's values of the variables that a model file cannot give a start. */
  readonly unwritten: Values;
  /** The model's files. `verdict` heads them, and is the outcome of comparing the model with R's. */
  folder(verdict?: string): Folder;
  /** Our values, laid out as R WHAM's own parameters. */
  parameters(values: Values, projected?: Projected): RParameters;
}

const UNCHECKED =
  "NOT CHECKED: this model's nll has not been compared with R's. Import it with wham import to have that done.";

const labelled = (cells: readonly Cell[]): Cell[] => [
  ...new Map(cells.filter(({ label }) => label).map((cell) => [cell.label, cell])).values(),
];

const distinct = <T extends object>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

function entriesOf({ input }: Draft): string[] {
  const given = input.entries("par");
  return parameterEntries(input.layout).filter((entry) => given.includes(entry));
}

/** Names the estimated cells that act on nothing, and refuses the ties that have been lost. */
function account(draft: Draft, saved: SavedModel): void {
  const { input, ledger } = draft;
  const all = entriesOf(draft).flatMap((entry) => draft.attempt(() => input.cells(entry)) ?? []);
  const lost = all.filter(
    (cell) =>
      ledger.uses(cell) > 1 ||
      (ledger.uses(cell) > 0 && /^(logit_q|trans_mu)$/.test(cell.entry) && ledger.settled.has(cell.label ?? "")),
  );
  for (const cells of groupBy(lost, ({ entry }) => entry).values())
    draft.refuseCells(
      cells,
      "has cells that the map ties together, but that a model file expresses on different scales",
      /^F_/.test(cells[0].entry)
        ? "Tied changes of F cannot be imported, since a model file has each year's F and not its change. Give them labels of their own in the map."
        : "They cannot be one parameter there. Give them labels of their own in the map.",
    );
  const fixed = labelled(all).filter(({ isRandom }) => !isRandom);
  const idle = fixed.filter((cell) => ledger.uses(cell) === 0 && !ledger.future.has(cell.label ?? ""));
  if (idle.length > 0) {
    const names = [...groupBy(idle, ({ entry }) => entry).values()].map(describeCells).join(", ");
    const [count, verb] = idle.length === 1 ? ["1 fixed effect", "has"] : [`${idle.length} fixed effects`, "have"];
    draft.note(
      [],
      `R counts ${count} that ${verb} no effect on the likelihood here: ${names}. They are dropped, so the AIC is lower by ${2 * idle.length} than R's.`,
    );
  }
  const counted = saved.fit?.fixedEffects;
  if (counted !== undefined && counted !== fixed.length && !(input.number("n_years_proj", 0) > 0))
    draft.differs(
      [],
      `R's fit has ${counted} fixed effects, but the map of its input gives ${fixed.length}. So the input was changed after the fit. It is the changed input that is imported.`,
    );
}

function warnOfFit(draft: Draft, { fit, hasFailed }: SavedModel): void {
  if (hasFailed)
    draft.warn(
      [],
      "R's fit has no nll or no estimates, so the model starts from the values in input$par.",
      "r-fit-not-converged",
    );
  const gradient = fit?.maxGradient ?? 0;
  if (!(gradient <= 0.01))
    draft.warn(
      [],
      `R's fit had not converged: its greatest gradient is ${Number.isNaN(gradient) ? "not a number" : Number(gradient.toPrecision(3))}. A fit here will search further, and end at other estimates.`,
      "r-fit-not-converged",
    );
}

/** What the model file's own rules refuse is a fault of the import, unless it is only advice. */
function resolved(draft: Draft, file: Written, write: () => Folder): Model {
  const folder = write();
  try {
    return resolveModel({ content: folder["model.yaml"], name: "model.yaml" }, { files: filesIn(folder) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faults = error.faults.map(({ key, message }) => ({ key, message: message.replaceAll("NaN", "NA") }));
    const others = faults.filter(({ key = "" }) => !(key.split(".")[0] in ADVICE));
    if (others.length > 0)
      throw new InputError(
        others.map(({ key, message }) => ({
          key,
          message: `cannot be imported, since it breaks a rule of the model file: ${message}`,
        })),
      );
    // A projection may rest on the reference points, so it goes with them.
    const lost = faults.some(({ key }) => key?.startsWith("referencePoints"))
      ? (["referencePoints", "projections"] as const)
      : (["projections"] as const);
    for (const what of lost.filter((each) => file[each])) {
      leaveOutAdvice(draft, what, faults[0]);
      file[what] = undefined;
    }
    return resolved(draft, file, write);
  }
}

/** By R's label, the key of the variable that it has become. */
function keysOf({ ledger }: Draft, model: Model): Map<string, string> {
  const byPath = new Map(parametersOf(model).map((parameter) => [parameter.path, parameter]));
  return new Map(
    [...ledger.variables].map(([label, own]) => {
      if (typeof own === "string") return [label, own];
      const parameter = own.find ? own.find(model) : byPath.get(own.path);
      const variable = parameter && elementOf(parameter, own.element).variable;
      return [label, variable ? keyOf(variable) : `${own.path} (element ${own.element + 1})`];
    }),
  );
}

function checkStates(draft: Draft, model: Model): void {
  const { active, first } = covariatesOf(draft);
  const walk = active.find(({ process }) => process === "random-walk");
  if (walk && covariateYears(model)[0] < first)
    throw new InputError({
      key: "data$Ecov_model",
      message: `makes ${walk.name} a random walk from ${first}, but here it would start in ${covariateYears(model)[0]}, which changes the nll. In R, give the covariate that year too, as unobserved.`,
    });
}

function convert(saved: SavedModel, { start = "estimates", fullAge }: ConversionOptions): RConversion {
  const input = new Input(saved.input, start === "estimates" ? saved.fit?.parList : undefined);
  const draft = new Draft(input);
  const savedAge = saved.fit && draft.ages.find((age) => age === input.number("which_F_age", 0));
  warnOfFit(draft, saved);
  const file: Written = modelFileOf(draft, fullAge ?? savedAge);
  account(draft, saved);
  if (draft.faults.length > 0) throw new InputError(distinct(draft.faults));

  const source = `${saved.file.replace(/.*[\\/]/, "")}${saved.name && ` (${saved.name})`}`.replace(/\p{Cc}/gu, "?");
  const kind = `${saved.fit ? "a fit" : "an input"} of R WHAM${saved.version ? ` ${saved.version}` : ""}`;
  const starts = saved.fit && start === "estimates" ? "R's estimates" : "the input's own values";
  const folder = (verdict = UNCHECKED): Folder =>
    writeModelFolder(file as ModelFile, `Imported from ${source}, ${kind}. It starts from ${starts}.\n${verdict}`, [
      ...distinct(draft.warnings).map((warning) => ({ ...warning, message: `Warning: ${warning.message}` })),
      ...distinct(draft.notes),
    ]);
  const model = resolved(draft, file, folder);
  checkStates(draft, model);
  const keys = keysOf(draft, model);
  const asFault = ({ path, ...rest }: Note): Fault => ({ key: path.join(".") || undefined, ...rest });
  return {
    layout: input.layout,
    model,
    notes: distinct(draft.notes).map(asFault),
    warnings: distinct(draft.warnings).map(asFault),
    constant: draft.constant,
    variables: new Set(keys.values()),
    unwritten: new Map(
      [...draft.ledger.unwritten].flatMap(([label, value]) =>
        keys.has(label) ? [[keys.get(label) ?? "", value]] : [],
      ),
    ),
    folder,
    parameters(values, projected) {
      const read = draft.ledger.reader(keys, values, projected);
      const isReplaced = (cell: Cell): boolean =>
        !!cell.label &&
        (draft.ledger.uses(cell) > 0 || draft.ledger.settled.has(cell.label) || draft.ledger.future.has(cell.label));
      const cellsOf = (entry: string): number[] => {
        const given = numbersOf(input.entry("par", entry)) ?? [];
        return input.cells(entry).map((cell, k) => (isReplaced(cell) ? read(cell) : given[k]));
      };
      const fixedOf = (entry: string): RParameters["par"] => {
        const labels = input.labels(entry);
        const cells = input
          .cells(entry)
          .flatMap((cell, k) => (cell.label && !cell.isRandom ? [[labels[k], cell] as const] : []));
        return [...new Map(cells)].sort(([a], [b]) => a - b).map(([, cell]) => ({ entry, value: read(cell) }));
      };
      const entries = entriesOf(draft);
      const own = input.entries("par");
      return {
        parList: Object.fromEntries(own.map((entry) => [entry, cellsOf(entry)])),
        extents: Object.fromEntries(own.map((entry) => [entry, dimOf(input.entry("par", entry))])),
        par: entries.flatMap(fixedOf),
      };
    },
  };
}

/**
 * Throws an `InputError` that names everything that cannot be carried. This package cannot work out an nll, so the
 * result is not yet compared with R's, and its files say so. `importRWham` of the package `wham` does both.
 */
export function convertSavedModel(saved: SavedModel, options: ConversionOptions = {}): RConversion {
  try {
    return convert(saved, options);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.faults.map((fault) => ({ ...fault, file: saved.file })))
      : error;
  }
}
