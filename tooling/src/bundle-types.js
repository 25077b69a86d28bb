import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { root } from "./command.js";
import { entryPoints, optionsFor } from "./public-names.js";

/**
 * Writes a declaration file for each of these sources, by name, that needs no other package. They are made straight
 * from the sources and not checked, which takes a tenth of the time that building each package's own would.
 */
export async function bundleTypes(entries, folder) {
  const input = Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, resolve(file)]));
  // The plugin takes the types in an `export * as` for values, so each such module is given a file of its own.
  const namespaces = Object.values(input).flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/^export \* as (\w+) from "(.*)"/gm)].map(([, name, from]) => ({
      file,
      name,
      from,
    })),
  );
  for (const { name, from } of namespaces) input[name] = entryPoints()[from];
  const keepingNamespaces = {
    name: "keeping-namespaces",
    resolveId(source, importer) {
      const found = namespaces.find(({ file, from }) => file === importer && from === source);
      return found && { id: `./${found.name}.js`, external: true };
    },
  };
  const bundle = await rollup({
    input,
    makeAbsoluteExternalsRelative: false,
    external: [/^node:/],
    treeshake: { moduleSideEffects: false },
    plugins: [
      keepingNamespaces,
      dts({
        respectExternal: true,
        tsconfig: resolve(root, "tsconfig.base.json"),
        compilerOptions: { ...optionsFor(entryPoints()), noCheck: true, preserveSymlinks: false },
      }),
    ],
    onwarn({ code, message }) {
      if (code === "UNRESOLVED_IMPORT") throw new Error(message);
    },
  });
  await bundle.write({ dir: folder, chunkFileNames: "shared-[hash].d.ts", minifyInternalExports: false });
}
