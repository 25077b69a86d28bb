#!/usr/bin/env node
// Compiles a package's kernels/index.ts with AssemblyScript, and embeds the bytes in src/generated/kernels.ts.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = "-O3 --enable simd --runtime stub --importMemory --noAssert --uncheckedBehavior always --use abort=";
let binary;
const { error, stderr } = await asc.main(["kernels/index.ts", "--outFile", "kernels.wasm", ...flags.split(" ")], {
  writeFile: (_name, contents) => {
    binary = contents;
  },
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/kernels.ts",
  `export const KERNELS: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
