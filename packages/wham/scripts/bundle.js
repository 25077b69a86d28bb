// Builds the whole of WHAM into the repository's root package, which is what an install from git gets. It has no
// dependencies: everything that the entry points and their types use is inside.
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleTypes } from "@wham-ts/tooling/bundle-types";
import { root } from "@wham-ts/tooling/command";
import { deferring, noting, writeLicences } from "@wham-ts/tooling/tsup";
import { build } from "tsup";
import { drawing, program } from "../tsup.config.js";

const out = join(root, "bundle");
const resolve = createRequire(import.meta.url).resolve;
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
/** By file name, the source of each entry point. */
const entries = Object.fromEntries(
  Object.values(exports).flatMap(({ source }) => (source ? [[basename(source, ".ts"), source]] : [])),
);

/** What src/disk/png.ts reads. */
const ASSETS = [
  "@resvg/resvg-wasm/index_bg.wasm",
  "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf",
  "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf",
];

/** The reader of xz files requires Node's `stream/web`, whose classes are globals in Node and in browsers. */
const globalStreams = {
  name: "global-streams",
  setup(builder) {
    builder.onResolve({ filter: /^stream\/web$/ }, ({ path }) => ({ namespace: "streams", path }));
    builder.onLoad({ filter: /./, namespace: "streams" }, () => ({ contents: "module.exports = globalThis;" }));
  },
};

/** The entry points share their chunks, so that a class is the same from each, and `browser` reaches nothing of Node's. */
const buildLibrary = () =>
  build({
    config: false,
    entry: { ...entries, worker: "src/worker.ts", word: "../report/src/word.ts" },
    outDir: out,
    format: "esm",
    target: "es2022",
    platform: "neutral",
    noExternal: [/^(?!bullmq$|ioredis$|canvas$|node:)/],
    external: [/^node:/, "bullmq", "ioredis", "canvas"],
    removeNodeProtocol: false,
    esbuildPlugins: [deferring(), globalStreams, noting],
    esbuildOptions: program.esbuildOptions,
    minifyWhitespace: true,
    minifySyntax: true,
    silent: true,
  });

/** The command, laid out as in the package. It shares the library's worker, assets and writer of Word files. */
async function buildCommand() {
  const sharingWord = {
    name: "sharing-word",
    setup(builder) {
      builder.onResolve({ filter: /^@wham-ts\/report\/word$/ }, () => ({ path: "../word.js", external: true }));
    },
  };
  await build({
    ...program,
    config: false,
    outDir: join(out, "dist", "program"),
    noExternal: [/^(?!bullmq$|ioredis$)/],
    banner: { js: 'moduleUrl = new URL("../../cli.js", moduleUrl).href;' },
    esbuildPlugins: [...program.esbuildPlugins, sharingWord],
  });
  await build({ ...drawing, config: false, outDir: out });
  cpSync("bin", join(out, "bin"), { recursive: true });
  // Scripts and the R package may know the command by this path.
  writeFileSync(join(out, "cli.js"), '#!/usr/bin/env node\nimport "./bin/wham.js";\n', { mode: 0o755 });
  execFileSync(process.execPath, ["scripts/write-bytecode.js", join(out, "bin", "program.js")], { stdio: "pipe" });
}

rmSync(out, { recursive: true, force: true });
mkdirSync(join(out, "assets"), { recursive: true });
for (const path of ASSETS) copyFileSync(resolve(path), join(out, "assets", basename(path)));
await buildLibrary();
await buildCommand();
await bundleTypes(entries, join(out, "types"));
const { jsonSchema } = await import(pathToFileURL(join(out, "browser.js")));
writeFileSync(join(out, "model.schema.json"), `${JSON.stringify(jsonSchema())}\n`);
writeLicences(out, [dirname(resolve("@expo-google-fonts/arimo/package.json"))]);
