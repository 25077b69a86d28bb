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
  readonly format: 1;
  readonly name?: string;
  /** The path of the base's model file. */
  readonly model: string;
  /** By default `crossed`. */
  readonly design?: Design;
  /** By choice and option. */
  readonly choices: Readonly<Record<string, Readonly<Record<string, Changes | null>>>>;
  /** How many peels of each. */
  readonly diagnostics?: { readonly retro?: number; readonly hindcast?: number };
  /** The rule of the advised catch. By default `{ spr: 1 }`. */
  readonly advice?: Partial<Readonly<Record<"f" | "fbar" | "spr" | "msy", number>>>;
  readonly ensemble?: "equal" | "aic" | WrittenEnsemble;
  readonly acknowledge?: readonly string[];
}

/** One model of a family: the base with its choices made. */
export interface Member {
  readonly name: string;
  /** Its name as that of a folder, on any system. */
  readonly folder: string;
  /** By choice, its option. */
  readonly choices: Readonly<Record<string, string>>;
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
  /** By member, in any units. With AIC they only say who takes part. */
  readonly weights: readonly number[];
  readonly rules: readonly Rule[];
}

/** Models that have all been checked. */
export interface Family {
  readonly name: string;
  readonly design: Design;
  readonly members: readonly Member[];
  readonly contrasts: readonly Contrast[];
  readonly diagnostics: NonNullable<FamilyFile["diagnostics"]>;
  readonly advice: Rule;
  readonly ensemble?: EnsembleSettings;
  /** Its own and its models', each once. */
  readonly warnings: readonly Fault[];
  readonly acknowledge: readonly string[];
  /** The family file as it was written. */
  readonly text?: string;
}
