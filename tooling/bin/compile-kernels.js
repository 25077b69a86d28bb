#!/usr/bin/env node
// Compiles a package's kernels/index.ts with AssemblyScript, and embeds the bytes in src/generated/kernels.ts.
// With --shared it adds the same kernels for a memory that threads share.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = "-O3 --enable simd --runtime stub --importMemory --noAssert --uncheckedBehavior always --use abort=";

async function constant(name, more = "") {
  let binary;
  const args = `kernels/index.ts --outFile kernels.wasm ${flags} ${more}`.trim().split(" ");
  const { error, stderr } = await asc.main(args, {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  return `export const ${name}: string = "${Buffer.from(binary).toString("base64")}";\n`;
}

const constants = [await constant("KERNELS")];
if (process.argv.includes("--shared"))
  constants.push(await constant("SHARED_KERNELS", "--enable threads --sharedMemory --maximumMemory 65536"));
mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/kernels.ts", constants.join(""));
