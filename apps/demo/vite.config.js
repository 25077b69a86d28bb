/** Relative addresses let the site be served from any folder. */
export default {
  base: "./",
  oxc: { jsx: { importSource: "preact" } },
  worker: { format: "es" },
  build: { chunkSizeWarningLimit: 1500 },
};
