import { build } from "esbuild";

/** Everything that some TypeScript files export, before any package has been built. */
export async function importSource(folder, files) {
  const { outputFiles } = await build({
    stdin: { contents: files.map((file) => `export * from "./${file}";`).join("\n"), resolveDir: folder },
    bundle: true,
    format: "esm",
    conditions: ["source"],
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
}
