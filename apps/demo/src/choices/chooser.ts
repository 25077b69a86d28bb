// The kinds of control, each of which reads its answer from a model file and gives the file that another answer makes.
import { isMap, membersOf } from "@wham-ts/model/lists";
import { parse } from "yaml";
import { defaultAt, type Schema, wordsAt } from "../model/schema.js";
import { at, isSame, type Path, type Tree, withValue } from "../model/tree.js";

export interface Control {
  readonly label: string;
  /** The key that it sets. */
  readonly path: Path;
  /** The key whose description is its help, if that is another. */
  readonly about?: Path;
  readonly current: string;
  /** Without them, the answer is typed. */
  readonly options?: readonly string[];
  /** What an empty answer means. */
  readonly usual?: string;
  /** It shares the line and the help of the control before it. */
  readonly isBeside?: boolean;
  /** The keys that belong to an option. They are remembered when it is left, and come back with it. */
  readonly owns?: readonly Path[];
  /** The keys among `owns` that carry over from the present option unchanged, and so are not restored from memory. */
  readonly handsOn?: readonly Path[];
  change(answer: string): Tree;
}

export type Controls = Control | false | undefined | readonly Controls[];

/** Stands for something that only the editor can express. */
export const OTHER = "as in the file";
export const IID = { year: "iid" };
export const AR1 = { year: "ar1" };
export const BY_YEAR = { none: undefined, "independent years": IID, "correlated years": AR1 };
const PRIOR_SD = 0.2;

const isFlat = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.every((each) => typeof each !== "object");
const shown = (value: unknown): string =>
  value === undefined ? "" : isFlat(value) ? value.join(", ") : typeof value === "object" ? OTHER : String(value);

/** Numbers may be set apart by commas or spaces. What is not a number stays text, for the model's own check to judge. */
export function valuesIn(answer: string): unknown[] {
  // 0,2 may have a decimal comma and 15,000 one of thousands, so neither is split.
  const isDoubtful = (word: string): boolean => /^-?(\d+,\d+|\d{1,3}(,\d{3})+(\.\d+)?),?$/.test(word);
  const words = answer
    .split(/[\s;[\]]+/)
    .flatMap((word) => (isDoubtful(word) ? word.replace(/,$/, "") : word.split(",")))
    .filter(Boolean);
  return words.map((word) =>
    /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(word) && typeof parse(word) === "number" ? Number(word) : word,
  );
}

/** Makes the controls for one parsed model file. */
export class Chooser {
  constructor(
    readonly tree: Tree,
    readonly schema: Schema,
  ) {}

  at(...path: Path): unknown {
    return at(this.tree, path);
  }

  has(...path: Path): boolean {
    return this.at(...path) !== undefined;
  }

  names(...path: Path): string[] {
    const node = this.at(...path);
    return isMap(node) ? Object.keys(node).filter((name) => node[name] !== null) : [];
  }

  get ages(): number[] {
    const [last, first = 1] = [this.at("ages")].flat().map(Number).reverse();
    return last >= first && last < 1000 ? membersOf([first, last]) : [];
  }

  get hasSexes(): boolean {
    return this.at("sexes") === 2;
  }

  /** The tree with these keys set, or removed where they are undefined. */
  with(path: Path, keys: Readonly<Record<string, unknown>>, tree = this.tree): Tree {
    const entries = Object.entries(keys).sort(([, a], [, b]) => Number(a === undefined) - Number(b === undefined));
    return entries.reduce((own, [key, value]) => withValue(own, [...path, key], value), tree);
  }

  /** The same within a parameter, where a bare number is a known value and stays one. */
  withinParameter(path: Path, keys: Readonly<Record<string, unknown>>): Tree {
    const bare = this.at(...path);
    const isIdle = Object.entries(keys).every(
      ([key, value]) => value === undefined && key !== "estimate" && key !== "value",
    );
    const spelled =
      bare === undefined || isMap(bare) || isIdle
        ? this.tree
        : withValue(this.tree, path, { value: bare, estimate: false });
    const tree = this.with(path, keys, spelled);
    const { value, estimate, ...rest } = (at(tree, path) ?? {}) as Tree;
    return value !== undefined && estimate === false && Object.keys(rest).length === 0
      ? withValue(tree, path, value)
      : tree;
  }

  /** A choice among named values, each of which replaces the key's whole value. `usual` gives the default axes of deviations. */
  among(label: string, path: Path, options: Readonly<Record<string, unknown>>, usual?: Tree): Control {
    const written = this.at(...path) ?? usual;
    const isField = path.at(-1) === "deviations" && isMap(written) && written.estimate !== false;
    // Only the axes say which option some deviations are. An option with the same axes keeps their other keys, but for rho.
    const { sd, rho: _, value, distribution, degreesOfFreedom, ...axes } = (isField ? written : {}) as Tree;
    const current =
      Object.keys(options).find((name) => isSame(options[name], isField ? { ...usual, ...axes } : written)) ?? OTHER;
    const filled = (option: unknown): unknown => {
      const isAlike =
        isField && current !== OTHER && isSame(Object.keys(option ?? {}), Object.keys(options[current] ?? {}));
      return isAlike
        ? JSON.parse(JSON.stringify({ ...(option as Tree), sd, value, distribution, degreesOfFreedom }))
        : option;
    };
    return {
      label,
      path,
      current,
      options: Object.keys(options),
      owns: [path],
      change: (option) => this.withinParameter(path.slice(0, -1), { [path[path.length - 1]]: filled(options[option]) }),
    };
  }

  /** One of the words that the schema allows. The keys in `own` belong to the old word, and `starts` gives the new one's. */
  word(
    label: string,
    path: Path,
    {
      own = [],
      starts,
      allows,
      usual,
    }: {
      own?: Path;
      starts?: (option: string) => Tree | undefined;
      allows?: (option: string) => boolean;
      usual?: string;
    } = {},
  ): Control {
    const [parent, key] = [path.slice(0, -1), path[path.length - 1]];
    const fallback = usual ?? defaultAt(this.schema, path);
    const cleared = Object.fromEntries(own.map((name) => [name, undefined]));
    return {
      label,
      path,
      current: String(this.at(...path) ?? fallback),
      options: wordsAt(this.schema, path)
        .map(String)
        .filter((option) => allows?.(option) ?? true),
      owns: [key, ...own].map((name) => [...parent, name]),
      change: (option) => {
        const base = isMap(this.at(...parent)) ? this.tree : withValue(this.tree, parent, undefined);
        return this.with(
          parent,
          { [key]: option === String(fallback) ? undefined : parse(option), ...cleared, ...starts?.(option) },
          base,
        );
      },
    };
  }

  flag(label: string, path: Path): Control {
    const current = this.at(...path) === true ? "yes" : "no";
    return {
      label,
      path,
      current,
      options: ["no", "yes"],
      change: (option) => withValue(this.tree, path, option === "yes" || undefined),
    };
  }

  /** A number or a list. An empty answer removes the key. */
  typed(label: string, path: Path, { isList = false, usual = shown(defaultAt(this.schema, path)) } = {}): Control {
    const change = (answer: string): Tree => {
      const values = valuesIn(answer);
      return withValue(
        this.tree,
        path,
        values.length === 0 ? undefined : isList || values.length > 1 ? values : values[0],
      );
    };
    return { label, path, current: shown(this.at(...path)), usual, change };
  }

  /** A parameter's value, and beside it whether that is known. `known` is its value if it is known by default. */
  parameter(label: string, path: Path, known?: number): Control[] {
    const written = this.at(...path);
    const keys: Tree = isMap(written)
      ? written
      : { value: written, estimate: written === undefined ? undefined : false };
    const estimate = keys.estimate ?? (keys.value !== undefined || known === undefined);
    const [first, ...others] = [keys.value ?? known].flat(2);
    const isOneValue = typeof first === "number" && others.every((each) => each === first);
    const value: Control = {
      label,
      path,
      current: isOneValue && keys.value !== undefined && !Array.isArray(estimate) ? String(first) : shown(keys.value),
      usual: shown(known),
      change: (answer) => {
        const values = valuesIn(answer);
        const own = values.length > 1 ? values : values[0];
        const isDefault = own === undefined && estimate === false;
        return this.withinParameter(path, {
          value: own,
          estimate: isDefault ? undefined : estimate === false ? false : keys.estimate,
        });
      },
    };
    // One value may be estimated for all ages, but a shape by age could only be estimated age by age.
    const isUsual = keys.value === undefined;
    const estimated = isUsual
      ? { estimate: known === undefined ? undefined : true }
      : { value: isOneValue ? first : keys.value, estimate: undefined };
    const ways: Record<string, Tree> = {
      ...(first !== undefined && { known: { estimate: isUsual ? undefined : false, prior: undefined } }),
      ...((isOneValue || estimate === true) && { estimated: { ...estimated, prior: undefined } }),
      ...(isOneValue && { "estimated, with a prior": { ...estimated, prior: { sd: PRIOR_SD } } }),
    };
    const way: Control = {
      label: `${label} is`,
      path: [...path, "estimate"],
      isBeside: true,
      current:
        estimate === false ? "known" : estimate !== true ? OTHER : keys.prior ? "estimated, with a prior" : "estimated",
      options: Object.keys(ways),
      owns: [
        [...path, "estimate"],
        [...path, "prior"],
      ],
      change: (option) => this.withinParameter(path, ways[option]),
    };
    const priorSd = [...path, "prior", "sd"];
    return [
      value,
      way,
      ...(typeof this.at(...priorSd) === "number" ? [this.typed(`${label}: sd of the prior`, priorSd)] : []),
    ];
  }

  /** For each covariate, its effect on a parameter. */
  effects(on: string, path: Path): Control[] {
    const all = [this.at(...path, "effects") ?? []].flat() as Tree[];
    const lags = ["same year", "year before"];
    return this.names("covariates").map((covariate) => {
      const own = all.filter((each) => String(each?.covariate) === covariate);
      const others = all.filter((each) => !own.includes(each));
      const change = (option: string): Tree => {
        const effects = option === "none" ? others : [...others, { ...own[0], covariate, lag: lags.indexOf(option) }];
        return this.withinParameter(path, { effects: effects.length > 0 ? effects : undefined });
      };
      return {
        label: `Effect of ${covariate}${on && ` on ${on}`}`,
        path: [...path, "effects"],
        current: own.length > 1 ? OTHER : own[0] ? (lags[Number(own[0].lag ?? 0)] ?? OTHER) : "none",
        options: ["none", ...lags],
        // The list is shared by all the covariates.
        owns: others.length === 0 ? [[...path, "effects"]] : undefined,
        change,
      };
    });
  }

  /** With two sexes, whether the males have an offset from a parameter. */
  males(label: string, path: Path, offset: Tree = { value: 0 }): Controls {
    return (
      this.hasSexes &&
      this.among(label, [...path, "maleOffset"], { "as the females'": undefined, "an estimated offset": offset })
    );
  }
}
