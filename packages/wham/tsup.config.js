import { deferring, library, noting, writeLicences } from "@wham-ts/tooling/tsup";

/** A bundle has everything that it uses, so that Node opens few files. */
const bundle = {
  format: "esm",
  target: "node20",
  platform: "node",
  noExternal: [/^(?!bullmq$|ioredis$)/],
  external: ["bullmq", "ioredis", "canvas"],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  esbuildPlugins: [deferring(), noting],
  esbuildOptions(options) {
    options.conditions = ["source"];
    options.mainFields = ["module", "main"];
  },
  minifyWhitespace: true,
  minifySyntax: true,
  clean: true,
  silent: true,
};

/** The function that bin/program.js calls, in ASCII, which is read far sooner than UTF-8. */
function asScript(code) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = code.replace(/\bimport\(/g, "importModule(").replace(/[\u0080-\uffff]/g, escaped);
  return `(function (require, importModule, moduleUrl) {${body}\n})`;
}

/** Drawing needs a third of all the code, and few runs draw. So it has a file of its own, in this folder. */
const drawingIn = (folder) => [deferring({ "@wham-ts/plots/node": `${folder}/svg.cjs` }), noting];

/** The command line. Each command sets up only its own part. */
export const program = {
  ...bundle,
  entry: { main: "src/cli/main.ts" },
  format: "cjs",
  // The library for Word files is large, so it is read only when one is asked for.
  noExternal: [/^(?!bullmq$|ioredis$|@wham-ts\/report\/word$)/],
  external: [...bundle.external, "@wham-ts/report/word"],
  esbuildPlugins: drawingIn("."),
  banner: {},
  define: { "import.meta.url": "moduleUrl" },
  plugins: [{ name: "script", renderChunk: (code) => ({ code: asScript(code) }) }],
};

export const drawing = { ...bundle, entry: { svg: "../plots/src/node.ts" }, format: "cjs", banner: {}, clean: false };

const INLINED = ["@wham-ts/plots/node", "@noble/hashes", "fflate", "import-meta-resolve", "stubborn-fs"];

export default [
  {
    ...library(["src/index.ts", "src/browser.ts", "src/examples.ts", "src/worker.ts"], INLINED),
    esbuildPlugins: drawingIn("./program"),
    clean: ["!program/**"],
  },
  { ...program, outDir: "dist/program", clean: ["!worker.js", "!svg.cjs"] },
  { ...bundle, entry: ["src/worker.ts"], outDir: "dist/program", splitting: false, clean: false },
  { ...drawing, outDir: "dist/program" },
].map((each) => ({ ...each, onSuccess: async () => writeLicences("dist") }));
