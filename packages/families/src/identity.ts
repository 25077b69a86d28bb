// What stored work is known by, so that a family can be edited and only what has changed is run again.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import type { Model, PluginOptions } from "@wham-ts/model";
import { isMap } from "@wham-ts/model/lists";

export const digestOf = (value: unknown): string => bytesToHex(sha256(JSON.stringify(value)));

/** All that the estimates rest on. */
export const substanceOf = ({ name, units, advice, warnings, origin, ...substance }: Model): object => substance;

/** The names of the plugins' forms that any of the models may use. Stores and workers check the versions of those. */
export function formsNamed(models: readonly Model[], { plugins = [] }: PluginOptions): string[] {
  const names = plugins.flatMap((plugin) => Object.values(plugin).filter(isMap).flatMap(Object.keys));
  const texts = names.length > 0 ? models.map((model) => JSON.stringify(substanceOf(model))) : [];
  return [...new Set(names)].filter((name) => texts.some((text) => text.includes(JSON.stringify(name)))).sort();
}
