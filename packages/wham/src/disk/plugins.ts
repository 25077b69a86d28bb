import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "@wham-ts/formats";
import type { LoopEnvironment } from "@wham-ts/simulation";
import { resolve as resolveImport } from "import-meta-resolve";
import { digestOf } from "../digest.js";
import { PLUGIN_KINDS, recordFiles } from "../plugin-identity.js";

/** Forms and harvest rules to add to the built-in ones, each under its kind and its name. */
export type Plugin = NonNullable<LoopEnvironment["plugins"]>[number];

/** A relative path that a module imports, requires or reads. */
const MENTION = /(?:\bfrom|\bimport|\brequire|\breadFile(?:Sync)?\s*\(\s*new\s+URL)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

/** A package's folder is asked for its own name, which is how its `exports` are reached. */
function importUrl(name: string): string {
  const manifest = resolve(name, "package.json");
  return existsSync(manifest)
    ? resolveImport(JSON.parse(readFileSync(manifest, "utf8")).name, pathToFileURL(manifest).href)
    : resolveImport(name, pathToFileURL(resolve("here.js")).href);
}

/** The URL of a plugin that is named as a file, a package's folder or an installed package, seen from the working folder. */
export function pluginUrl(module: string | URL): string {
  const name = String(module);
  if (name.startsWith("file:")) return name;
  try {
    return pathToFileURL(createRequire(resolve("here.js")).resolve(existsSync(name) ? resolve(name) : name)).href;
  } catch {}
  let message = "is not a file or an installed package. Give the path of the plugin's JavaScript module.";
  try {
    const url = importUrl(name);
    if (isFile(fileURLToPath(url))) return url;
    if (url.includes("/node_modules/") || existsSync(resolve(name, "package.json")))
      message = `is a package, but its module ${fileURLToPath(url)} is missing. Build it, or install it again.`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED")
      message = 'is a package, but does not export that module. Look at "exports" in its package.json.';
  }
  throw new InputError({ file: name, message });
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** A digest of a module and the files beside it that it brings in, wherever they lie and whichever line ends they have. */
function filesDigest(url: string): string {
  const paths = new Set([fileURLToPath(url)]);
  const texts: string[] = [];
  for (const path of paths) {
    const text = readFileSync(path, "latin1").replaceAll("\r\n", "\n");
    texts.push(text);
    for (const [mention, target] of text.matchAll(MENTION)) {
      if (!target.startsWith(".") && !mention.startsWith("readFile")) continue;
      const base = join(dirname(path), Buffer.from(target, "latin1").toString());
      const found = [base, `${base}.js`, `${base}.json`, join(base, "index.js")].find(isFile);
      if (found) paths.add(found);
    }
  }
  return digestOf(JSON.stringify(texts));
}

async function load(module: string | URL): Promise<Plugin> {
  const url = pluginUrl(module);
  const exported = await import(url).catch((error: Error) => {
    throw new InputError({ file: String(module), message: `cannot be loaded: ${error.message.split("\n")[0]}` });
  });
  const plugin = [exported.default, exported].find((each) => PLUGIN_KINDS.some((kind) => each?.[kind]));
  if (!plugin)
    throw new InputError({
      file: String(module),
      message: `exports no forms. Export them by kind and name, as in "export default { growth: { gompertz } }". The kinds are: ${PLUGIN_KINDS.join(", ")}.`,
    });
  recordFiles(plugin, filesDigest(url));
  return plugin;
}

/** Imports plugins by their paths or package names. A plugin's forms are its default export, or else its named ones. */
export async function loadPlugins(modules: readonly (string | URL)[]): Promise<Plugin[]> {
  return Promise.all(modules.map(load));
}
