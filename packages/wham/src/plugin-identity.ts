// What a plugin's forms are, as digests, so that the results of two versions of one are never mixed.
import { digestOf } from "./digest.js";

export const PLUGIN_KINDS: readonly string[] = [
  "growth",
  "movement",
  "selectivity",
  "recruitment",
  "likelihoods",
  "harvestRules",
];

/** By kind and name. `text` is of the form's own functions, and `files` of its module, if `loadPlugins` loaded that. */
export type FormDigests = Record<string, { readonly text?: string; readonly files?: string }>;

type AnyPlugin = Readonly<Record<string, Readonly<Record<string, object>> | undefined>>;

const loadedFrom = new WeakMap<object, string>();

const formsOf = (plugin: object): { kind: string; name: string; form: object }[] =>
  PLUGIN_KINDS.flatMap((kind) =>
    Object.entries((plugin as AnyPlugin)[kind] ?? {}).flatMap(([name, form]) =>
      Object(form) === form ? { kind, name, form } : [],
    ),
  );

/** A module is loaded only once, so later edits of its files do not count until the next start. */
export function recordFiles(plugin: object, digest: string): void {
  for (const { form } of formsOf(plugin)) if (!loadedFrom.has(form)) loadedFrom.set(form, digest);
}

/** Its functions, parameters and plain settings. Anything else that it holds may be a cache, which changes as it works. */
function textOf(form: object): string {
  const own = Object.entries(form).filter(([key, value]) => key === "parameters" || typeof value !== "object");
  const code = typeof form === "function" ? form : form.constructor;
  return JSON.stringify([code === Object ? null : code, own], (_, value) =>
    typeof value === "function" || typeof value === "bigint" ? String(value).replaceAll("\r\n", "\n") : value,
  );
}

/** The forms of an environment's plugins that some JSON names, or nothing if it names none. */
export function formsUsed(environment: unknown, json: string): FormDigests | undefined {
  const used = ((environment as { plugins?: readonly object[] } | undefined)?.plugins ?? [])
    .flatMap(formsOf)
    .filter(({ name }) => json.includes(JSON.stringify(name)))
    .map(({ kind, name, form }) => [`${kind}.${name}`, { text: digestOf(textOf(form)), files: loadedFrom.get(form) }]);
  return used.length > 0 ? Object.fromEntries(used) : undefined;
}

/** Those of `wanted` that `found` lacks or has another version of, going by whichever digests both have. */
export function differingForms(wanted: FormDigests, found: FormDigests): string[] {
  const differs = (a?: string, b?: string): boolean => a !== undefined && b !== undefined && a !== b;
  return Object.entries(wanted).flatMap(([key, { text, files }]) =>
    !found[key] || differs(text, found[key].text) || differs(files, found[key].files) ? key : [],
  );
}
