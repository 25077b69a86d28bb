import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@wham-ts/formats";
import type { LoopEnvironment } from "@wham-ts/simulation";

export type Plugin = NonNullable<LoopEnvironment["plugins"]>[number];

const KINDS = ["growth", "movement", "selectivity", "recruitment", "likelihoods", "harvestRules"];

/** Of a file, a package's folder or an installed package, as seen from the working folder. */
export function pluginUrl(module: string | URL): string {
  const name = String(module);
  if (name.startsWith("file:")) return name;
  const require = createRequire(resolve("here.js"));
  try {
    return pathToFileURL(require.resolve(existsSync(name) ? resolve(name) : name)).href;
  } catch {
    throw new InputError({
      file: name,
      message: "is not a file or an installed package. Give the path of the plugin's JavaScript module.",
    });
  }
}

/** A plugin's forms are its default export, or else its named ones. */
export async function loadPlugins(modules: readonly (string | URL)[]): Promise<Plugin[]> {
  const load = async (module: string | URL): Promise<Plugin> => {
    const exported = await import(pluginUrl(module)).catch((error: Error) => {
      throw new InputError({ file: String(module), message: `cannot be loaded: ${error.message.split("\n")[0]}` });
    });
    const plugin = [exported.default, exported].find((each) => KINDS.some((kind) => each?.[kind]));
    if (!plugin)
      throw new InputError({
        file: String(module),
        message: `exports no forms. Export a map by name under one of: ${KINDS.join(", ")}.`,
      });
    return plugin;
  };
  return Promise.all(modules.map(load));
}
