#!/usr/bin/env node
// Bundles a browser script, and embeds it as text in src/generated/script.ts, ready to stand inside a <script> element.
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: [process.argv[2]],
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  conditions: ["source"],
  write: false,
});
const script = outputFiles[0].text.replaceAll("<!--", "\\x3c!--");
mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/script.ts", `export const SCRIPT: string = ${JSON.stringify(script)};\n`);
