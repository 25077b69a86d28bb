// A family as its user writes it, and as plain data.
import type { Fault } from "@wham-ts/formats";
import type { Model } from "@wham-ts/model";

export const DESIGNS = ["crossed", "one-at-a-time", "cumulative"] as const;
export type Design = (typeof DESIGNS)[number];

export const RULE_KINDS = ["f", "fbar", "catch", "spr", "msy"] as const;
export type RuleKind = (typeof RULE_KINDS)[number];

/** How to fish next year, as in a table of catch options. */
export interface Rule {
  readonly kind: RuleKind;
  readonly value: number;
}

/** Some keys of a model file, to be merged over the base's. `null` drops a key. */
export type Changes = Readonly<Record<string, unknown>>;

export type Weights = "equal" | "aic" | Readonly<Record<string, number | Readonly<Record<string, number>>>>;

export interface WrittenEnsemble {
  /** Given ones are by model; or in a crossed design, by choice and option. By default `equal`. */
  readonly weights?: Weights;
  /** The names of models to leave out. */
  readonly without?: readonly string[];
  readonly catchOptions?: Partial<Readonly<Record<RuleKind, readonly number[]>>>;
}

/** A family as it is written: a base model, and the choices to vary. */
export interface FamilyFile {
  /** The version of the family file's format. */
  readonly format: 1;
  /** The title of the report. By default "A family of models". */
  readonly name?: string;
  /** The path of the base's model file, or of an ASAP3 `.dat` file, relative to the family file. */
  readonly model: string;
  /** Which combinations of the options are fitted. By default `crossed`, which is all of them. */
  readonly design?: Design;
  /** By choice and then by option, the keys to merge over the base. `{}` or `null` is the base as it is. */
  readonly choices: Readonly<Record<string, Readonly<Record<string, Changes | null>>>>;
  /** How many retrospective peels, and how many hindcasts, each model gets. By default none. */
  readonly diagnostics?: { readonly retro?: number; readonly hindcast?: number };
  /** The rule of the advised catch. By default `{ spr: 1 }`. */
  readonly advice?: Partial<Readonly<Record<"f" | "fbar" | "spr" | "msy", number>>>;
  /** Combines the models with equal or AIC weights, or as a map says. By default there is no ensemble. */
  readonly ensemble?: "equal" | "aic" | WrittenEnsemble;
  /** The warnings, of the family or of any of its models, that have been looked into. They are written as in a model file. */
  readonly acknowledge?: readonly string[];
}

/** One model of a family: the base with its choices made. */
export interface Member {
  /** Unique in its family. It is made of its options' names, as in `ar1-low`; the unchanged model of a bridge or of sensitivities is `base`. */
  readonly name: string;
  /** The name of its folder under `models/`, which is unique and legal on any system. */
  readonly folder: string;
  /** By choice, the name of its option; or `base`, where it takes none of that choice's options. */
  readonly choices: Readonly<Record<string, string>>;
  /** The base with those options merged in, checked and ready to fit. */
  readonly model: Model;
}

/** What one option does: the pairs of members, by position, that differ in nothing else. */
export interface Contrast {
  readonly choice: string;
  readonly option: string;
  /** The option or the model that it is measured from. */
  readonly against: string;
  readonly pairs: readonly (readonly [from: number, to: number])[];
}

export interface EnsembleSettings {
  readonly weighting: "equal" | "aic" | "given";
  /** By member, and not yet scaled to add up to 1. With AIC weighting each is 1, or 0 for a model that is left out. */
  readonly weights: readonly number[];
  readonly rules: readonly Rule[];
}

/** Models that have all been checked. */
export interface Family {
  /** The title of its report. */
  readonly name: string;
  /** Which combinations of the options are its members. */
  readonly design: Design;
  /** Its models. Unless the design is crossed, the first is the base. In a crossed one the last choice varies fastest. */
  readonly members: readonly Member[];
  /** For each option whose effect is measured, the pairs of members that show that effect. */
  readonly contrasts: readonly Contrast[];
  /** How many retrospective peels, and how many hindcasts, each model gets. Empty if none. */
  readonly diagnostics: NonNullable<FamilyFile["diagnostics"]>;
  /** The rule of the advised catch, such as `{ kind: "spr", value: 1 }` for the whole of the F at X% SPR. */
  readonly advice: Rule;
  /** The weights and the catch options of the ensemble. Absent if the file asks for none. */
  readonly ensemble?: EnsembleSettings;
  /** The warnings of the family file and of its models that are not acknowledged, each once. */
  readonly warnings: readonly Fault[];
  /** The file's `acknowledge`, which is kept for the warnings that only fitting gives. */
  readonly acknowledge: readonly string[];
  /** The family file as it was written. Absent if the family was given as an object. */
  readonly text?: string;
}
