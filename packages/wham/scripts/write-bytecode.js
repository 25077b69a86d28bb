// Fits an example, and stores the bytecode of whatever that used. See bin/program.js.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import v8 from "node:v8";

const { default: program } = await import(pathToFileURL(process.argv[2] ?? "bin/program.js"));
const folder = mkdtempSync(join(tmpdir(), "wham-build-"));
// Bytecode is accepted only under the flags that it was stored with, and it is loaded before any are changed.
v8.setFlagsFromString = () => {};
process.argv.splice(2, Infinity, "fit", "examples/groundfish/stock.yaml", "--out", folder, "--no-report");
process.on("exit", () => {
  writeFileSync(program.cacheFile, program.script.createCachedData());
  rmSync(folder, { recursive: true });
});
program.start();
