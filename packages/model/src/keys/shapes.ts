// The words in which the keys of a model file are declared. The validator, the JSON Schema, the TypeScript types and
// the manual's tables are all made from those declarations, and the resolver takes its defaults from them.
import type { Forms } from "../forms.js";

export interface NumberShape {
  readonly kind: "number";
  readonly whole?: boolean;
  readonly least?: number;
  readonly above?: number;
  readonly most?: number;
  readonly below?: number;
}

/** A shape with a name of its own in the types and the schema. */
export interface Alias {
  readonly kind: "alias";
  readonly name: string;
  readonly description: string;
  readonly shape: Shape;
}

/** A map of these keys and no others. */
export interface Part<Keys extends Record<string, Key> = Record<string, Key>> {
  readonly kind: "part";
  readonly name: string;
  readonly description: string;
  readonly keys: Keys;
  /** It also takes the parameters of any such form that a plugin adds. */
  readonly pluginKeys?: { readonly of: Exclude<keyof Forms, "selectivity">; readonly shape: Shape };
}

export type Shape =
  | NumberShape
  | { readonly kind: "text" | "flag" | "range" | "gap" }
  | { readonly kind: "words"; readonly words: readonly (string | number)[] }
  /** The name of a built-in form or of a plugin's, or one of some other words. */
  | { readonly kind: "form"; readonly of: keyof Forms; readonly also: readonly string[] }
  | { readonly kind: "list" | "named"; readonly of: Shape }
  | { readonly kind: "either"; readonly shapes: readonly Shape[] }
  | Alias
  | Part;

/** Any key may be left out as far as its shape goes, since an ASAP3 file may supply it. The resolver asks for what it needs. */
export interface Key {
  readonly shape: Shape;
  readonly description: string;
  /** What leaving it out is the same as writing. */
  readonly default?: string | number | boolean | readonly number[];
  /** For a parameter: where it starts, or what it is `known` to be, unless it is given a value. */
  readonly start?: number;
  readonly known?: boolean;
  /** In words, where the default depends on the rest of the model. */
  readonly otherwise?: string;
}

export const REQUIRED = { otherwise: "required" } as const;

export function key<const Absent extends Omit<Key, "shape" | "description">>(
  shape: Shape,
  description: string,
  absent: Absent = {} as Absent,
): Key & Absent {
  return { shape, description, ...absent };
}

export const part = <Keys extends Record<string, Key>>(
  name: string,
  description: string,
  keys: Keys,
  pluginKeys?: Part["pluginKeys"],
): Part<Keys> => ({ kind: "part", name, description, keys, pluginKeys });

export const alias = (name: string, description: string, shape: Shape): Alias => ({
  kind: "alias",
  name,
  description,
  shape,
});
export const words = (...list: (string | number)[]): Shape => ({ kind: "words", words: list });
export const form = (of: keyof Forms, ...also: string[]): Shape => ({ kind: "form", of, also });
export const list = (of: Shape): Shape => ({ kind: "list", of });
export const named = (of: Shape): Shape => ({ kind: "named", of });
export const either = (...shapes: Shape[]): Shape => ({ kind: "either", shapes });
export const between = (bounds: Omit<NumberShape, "kind">): Shape => ({ kind: "number", ...bounds });

export const number = between({});
export const whole = between({ whole: true });
export const positive = between({ above: 0 });
export const amount = between({ least: 0 });
export const fraction = between({ least: 0, most: 1 });
export const text: Shape = { kind: "text" };
export const flag: Shape = { kind: "flag" };
/** A first and a last, both included. */
export const range: Shape = { kind: "range" };
export const numbers = list(number);
export const wholes = list(whole);
/** With `null` where nothing was observed. */
export const gappy = list(either(number, { kind: "gap" }));

/** A part's keys, with those that the forms in use add. */
export function keysOf({ keys, pluginKeys }: Part, forms: Forms): Record<string, Key> {
  const added = Object.entries(pluginKeys ? forms[pluginKeys.of] : {}).flatMap(([name, { parameters }]) =>
    Object.keys(parameters)
      .filter((each) => !Object.hasOwn(keys, each))
      .map((each) => [each, key(pluginKeys?.shape ?? number, `A parameter of the form ${name}.`)]),
  );
  return added.length > 0 ? { ...keys, ...Object.fromEntries(added) } : keys;
}

export const wordsOf = ({ of, also }: Extract<Shape, { kind: "form" }>, forms: Forms): string[] => [
  ...also,
  ...Object.keys(forms[of]),
];

/** What the resolver needs of a parameter's key. */
export const declared = ({ start, known }: Key & { readonly start: number }): { start: number; known?: boolean } => ({
  start,
  known,
});

/** A key's default in words. */
export function defaultText(each: Key): string | undefined {
  if (each.start === undefined)
    return each.default === undefined ? each.otherwise : `\`${JSON.stringify(each.default).replaceAll('"', "")}\``;
  const start = Number(each.start.toPrecision(5));
  return each.known ? `known ${start}` : `estimated from ${start}`;
}

type Defaults<Keys> = {
  [Name in keyof Keys as Keys[Name] extends { default: NonNullable<unknown> } ? Name : never]: Keys[Name] extends {
    default: infer Value;
  }
    ? Value
    : never;
};

/** The keys of a part that have a plain default, with it. */
export function defaultsOf<Keys extends Record<string, Key>>({ keys }: Part<Keys>): Defaults<Keys> {
  const entries = Object.entries(keys).flatMap(([name, each]) =>
    each.default === undefined ? [] : [[name, each.default]],
  );
  return Object.fromEntries(entries);
}

/** A key's description with its default, as an editor shows it. */
export function fullDescription(each: Key): string {
  const usual = defaultText(each);
  if (usual === undefined) return each.description;
  return `${each.description} ${usual.startsWith("required") ? `It is ${usual}` : `Default: ${usual}`}.`;
}
