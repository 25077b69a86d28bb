// Finds the models in a file that R saved.
import { InputError, quote, type RValue, readR } from "@wham-ts/formats";

/** One of R WHAM's inputs, with its estimates if it was fitted. */
export interface SavedModel {
  /** The file's name, as messages give it. */
  readonly file: string;
  /** Its name among the file's objects, such as `runs/m2`. It is empty if it is the whole file. */
  readonly name: string;
  /** R's list with `data`, `par`, `map` and `random`. */
  readonly input: RValue;
  /** The number in a fit's `wham_version`, such as `2.1.0`. An input by itself has none. */
  readonly version?: string;
  /** Only a fit has these. */
  readonly fit?: {
    /** The estimates, laid out as `input$par`. */
    readonly parList: RValue;
    /** R's nll, from `opt$objective`. */
    readonly objective: number;
    /** The length of `opt$par`, if that was saved. */
    readonly fixedEffects?: number;
    /** The greatest absolute value in `final_gradient`, if that was saved. */
    readonly maxGradient?: number;
  };
  /** It has an `opt` without an nll or without estimates. */
  readonly hasFailed: boolean;
}

const DEEPEST = 4;
const PARTS = ["data", "par", "map"];
const WANTED = [...PARTS, "random", "parList", "opt", "final_gradient", "wham_version", "model_name", "ages.lab"];

export const memberOf = (list: RValue | undefined, name: string): RValue | undefined => {
  const found = list?.type === "list" ? list.values[list.names?.indexOf(name) ?? -1] : undefined;
  return found?.type === "null" ? undefined : found;
};

export const namesOf = (list: RValue | undefined): string[] =>
  list?.type === "list" ? (list.names ?? []).filter((name): name is string => !!name && !!memberOf(list, name)) : [];

export const numbersOf = (value: RValue | undefined): Float64Array | undefined =>
  value?.type === "double" || value?.type === "integer" || value?.type === "logical" ? value.values : undefined;

/** Strings, which may be in a list. NA is empty. */
export const textsOf = (value: RValue | undefined): string[] =>
  value?.type === "list"
    ? value.values.flatMap(textsOf)
    : value?.type === "character"
      ? value.values.map((text) => text ?? "")
      : [];

/** Reports and standard errors make up most of a fit, and none of them is needed. */
const keep = (path: readonly (string | number)[]): boolean =>
  path.slice(-2).some((name) => WANTED.includes(String(name)) || /^years|_names$|^Ecov_label$/.test(String(name)));

const isInput = (value: RValue | undefined): boolean =>
  memberOf(value, "data")?.type === "list" && memberOf(value, "par")?.type === "list";

const isBuilt = (value: RValue): boolean =>
  memberOf(value, "parList") !== undefined ||
  (memberOf(value, "fn") !== undefined && memberOf(value, "env") !== undefined) ||
  (memberOf(value, "opt") !== undefined && isInput(memberOf(value, "input")));

type Found = readonly [name: string, value: RValue];

function inside(value: RValue, name: string, depth: number): Found[] {
  if (value.type !== "list" || depth > DEEPEST) return [];
  return value.values.flatMap((each, k) =>
    search(each, `${name && `${name}/`}${value.names?.[k] || k + 1}`.replace(/\p{Cc}/gu, "?"), depth),
  );
}

const search = (value: RValue, name: string, depth: number): Found[] =>
  isInput(value) || isBuilt(value) ? [[name, value]] : inside(value, name, depth + 1);

/** A list may repeat a name. Later copies are numbered, so that each can be asked for. */
const distinct = (found: readonly Found[]): Found[] =>
  found.map(([name, value], k) => {
    const copy = found.slice(0, k).filter(([earlier]) => earlier === name).length;
    return [copy > 0 ? `${name}-${copy + 1}` : name, value];
  });

function choose(found: readonly Found[], file: string, wanted: string | undefined): Found {
  const refuse = (message: string): never => {
    throw new InputError({ file, message });
  };
  if (found.length === 0) refuse("holds no model of R WHAM. Save a fit, or an input: a list with data, par and map.");
  const listed = found.map(([name]) => name).join(", ");
  if (wanted === undefined && found.length === 1) return found[0];
  if (wanted === undefined) {
    const message = `holds ${found.length} models: ${listed}. Choose one, as with --object ${found[0][0]}.`;
    throw Object.assign(new InputError({ file, message }), { objects: found.map(([name]) => name) });
  }
  const path = wanted.replace(/\$|\[\[/g, "/").replace(/\]\]|^\/|["']/g, "");
  const exact = found.filter(([name]) => name === wanted || name === path);
  const matches = exact.length > 0 ? exact : found.filter(([name]) => name.endsWith(`/${path}`));
  if (matches.length === 1) return matches[0];
  if (listed === "") return refuse(`is a single model, with no object ${quote(wanted)}. Leave out --object.`);
  return refuse(
    `has ${matches.length > 1 ? "several models" : "no model"} ${quote(wanted)}. Choose one of: ${listed}.`,
  );
}

/** The only model in an `.rds` or `.RData` file, or the one of this name. Rejects with an `InputError`, whose `objects` has the names if one must be chosen. */
export async function readSavedModel(bytes: Uint8Array, file: string, object?: string): Promise<SavedModel> {
  const { value, isWorkspace } = await readR(bytes, file, { keep }).catch((error) => {
    if (!(error instanceof InputError) || !error.message.includes("which is the limit")) throw error;
    const parts = 'saveRDS(fit[c("input", "parList", "opt", "wham_version")], "model.rds")';
    throw new InputError({ file, message: `${error.faults[0].message} For a fit, run: ${parts}` });
  });
  const all = distinct(isWorkspace ? inside(value, "", 0) : search(value, "", 0));
  const [name, found] = choose(all, file, object);
  if (isInput(found)) return { file, name, input: found, hasFailed: false };
  const input = memberOf(found, "input");
  if (!input || !isInput(input))
    throw new InputError({
      file,
      key: name || undefined,
      message:
        "is a model without its input. In R, set fit$input to the list that it was made from, and save it again.",
    });
  const [opt, parList] = [memberOf(found, "opt"), memberOf(found, "parList")];
  const objective = numbersOf(memberOf(opt, "objective"))?.[0] ?? Number.NaN;
  const fit =
    parList?.type === "list" && Number.isFinite(objective)
      ? {
          parList,
          objective,
          fixedEffects: numbersOf(memberOf(opt, "par"))?.length,
          maxGradient: numbersOf(memberOf(found, "final_gradient"))?.reduce(
            (most, x) => Math.max(most, Math.abs(x)),
            0,
          ),
        }
      : undefined;
  const version = /^[\d.]+/.exec(textsOf(memberOf(found, "wham_version"))[0] ?? "")?.[0];
  return { file, name, input, version, fit, hasFailed: opt !== undefined && !fit };
}
