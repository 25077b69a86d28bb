/** The tsup settings of a library: one ES module for each entry point, with its dependencies left outside. */
export function library(entry = ["src/index.ts"]) {
  return {
    entry,
    format: "esm",
    target: "es2022",
    platform: "neutral",
    external: [/^node:/],
    clean: true,
    silent: true,
  };
}
