import { library } from "@wham-ts/tooling/tsup";

/** The command line is bundled with everything that it uses, so that Node opens few files. Each command loads its own part. */
export const bundle = {
  format: "esm",
  target: "node20",
  platform: "node",
  noExternal: [/^(?!bullmq$|ioredis$)/],
  external: ["bullmq", "ioredis", "canvas"],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  esbuildOptions(options) {
    options.conditions = ["source"];
    options.mainFields = ["module", "main"];
  },
  minifyWhitespace: true,
  minifySyntax: true,
  clean: true,
  silent: true,
};

export default [
  { ...library(["src/index.ts", "src/browser.ts", "src/examples.ts", "src/worker.ts"]), clean: ["!cli/**"] },
  { ...bundle, entry: { main: "src/cli/main.ts", worker: "src/worker.ts" }, outDir: "dist/cli" },
];
