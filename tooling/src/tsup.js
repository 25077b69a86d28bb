import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Few runs need these, and each takes 10 ms or more to set itself up. */
const SELDOM_USED = ["fflate", "fast-xml-parser", "ml-matrix", "@wham-ts/plots/node"];

/** The names that a file imports from a module, apart from types. */
function namesImported(file, module) {
  const lists = [...readFileSync(file, "utf8").matchAll(/import \{([^}]*)\} from "([^"]*)"/g)];
  return lists
    .flatMap(([, names, from]) => (from === module ? names.split(",") : []))
    .map((name) => name.trim().replace(/ as .*/, ""))
    .filter((name) => name && !name.startsWith("type "));
}

/**
 * An esbuild plugin by which a bundled module that is seldom used is set up only when it is first called. Nothing but
 * functions and classes may be imported from it, and by name. Those that have `files` of their own are required from there.
 */
export const deferring = (files = {}) => ({
  name: "deferring",
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${SELDOM_USED.join("|")})$`), namespace: "file" }, ({ path, importer }) => {
      const names = importer.endsWith(".ts") ? namesImported(importer, path) : [];
      const pluginData = { path, names, resolveDir: dirname(importer) };
      return names.length > 0 ? { namespace: "stand-in", path: `${path} ${names}`, pluginData } : undefined;
    });
    build.onLoad({ filter: /./, namespace: "stand-in" }, ({ pluginData }) => {
      const file = files[pluginData.path];
      const load = file ? `createRequire(import.meta.url)("${file}")` : 'require("deferred")';
      const standIn = (name) => `export function ${name}(...args) {
        const real = ${load}.${name};
        return new.target ? new real(...args) : real(...args);
      }`;
      const imports = file ? ['import { createRequire } from "node:module";'] : [];
      return { contents: [...imports, ...pluginData.names.map(standIn)].join("\n"), pluginData };
    });
    build.onResolve({ filter: /^deferred$/, namespace: "stand-in" }, ({ importer, pluginData }) => ({
      namespace: "deferred",
      path: importer,
      pluginData,
    }));
    build.onLoad({ filter: /./, namespace: "deferred" }, ({ pluginData: { path, names, resolveDir } }) => ({
      contents: `export { ${names} } from "${path}";`,
      resolveDir,
    }));
  },
});

/** The folders of other people's packages that this process has bundled. */
const included = new Set();

/** An esbuild plugin that notes them. */
export const noting = {
  name: "noting",
  setup(builder) {
    builder.onLoad({ filter: /node_modules/, namespace: "file" }, ({ path }) => {
      included.add(/^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)[0]);
    });
  },
};

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`== ${name} ${version} (${license}) ==`, ...texts].join("\n\n");
}

/** Code that is copied into a build must carry its licence. `others` are the folders of packages that went in by another way. */
export function writeLicences(folder, others = []) {
  const texts = [...included, ...others].map(licenceOf).sort();
  if (texts.length > 0) writeFileSync(join(folder, "LICENCES.txt"), `${texts.join("\n\n\n")}\n`);
}

/**
 * The tsup settings of a library: one ES module for each entry point, with its dependencies left outside. Those that are
 * `inlined` would cost Node a tenth of a second to find and read as hundreds of files.
 */
export function library(entry = ["src/index.ts"], inlined = []) {
  return {
    entry,
    format: "esm",
    target: "es2022",
    platform: "neutral",
    external: [/^node:/, "canvas"],
    noExternal: inlined,
    esbuildPlugins: [deferring(), noting],
    onSuccess: async () => writeLicences("dist"),
    esbuildOptions(options) {
      options.mainFields = ["module", "main"];
    },
    clean: true,
    silent: true,
  };
}
