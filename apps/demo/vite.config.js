/** Relative addresses let the site be served from any folder. */
export default {
  base: "./",
  // The packages' sources can be split file by file, so that what the first fit does not need loads later.
  resolve: { conditions: ["source", "module", "browser", "development|production"] },
  oxc: { jsx: { importSource: "preact" } },
  worker: { format: "es" },
  build: { chunkSizeWarningLimit: 1500 },
};
