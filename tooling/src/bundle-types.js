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
  const bundle = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, resolve(file)])),
    external: [/^node:/, "bullmq", "ioredis"],
    treeshake: { moduleSideEffects: false },
    plugins: [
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
