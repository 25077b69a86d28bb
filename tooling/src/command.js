// The built command line, as tests and benchmarks run it.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
/** Other people's data and the full set of reference cases, which are not part of the repository. */
export const shared = join(root, "..", "shared");
/** A project whose installed packages are to be tested, in place of the workspace's. */
export const installed = process.env.WHAM_INSTALL && join(process.env.WHAM_INSTALL, "node_modules");
const umbrella = join(installed ?? join(root, "packages"), "wham");
export const bin = join(umbrella, JSON.parse(readFileSync(join(umbrella, "package.json"), "utf8")).bin.wham);
export const examples = join(root, "packages", "wham", "examples");

/** Runs the command line, and gives its `status`, `stdout` and `stderr`. */
export const wham = (cwd, ...args) => spawnSync(process.execPath, [bin, ...args], { cwd, encoding: "utf8" });

/** The same, but any exit code other than 0 is an error. */
export function succeed(cwd, ...args) {
  const { status, stdout, stderr } = wham(cwd, ...args);
  if (status !== 0) throw new Error(`wham ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** A process that has been started. `output()` is what it has printed, and `ended` gives its exit code. */
export function watched(child) {
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  return { child, output: () => output, ended: new Promise((resolve) => child.on("close", resolve)) };
}

/** Starts the command line without waiting for it. */
export const startWham = (cwd, ...args) => watched(spawn(process.execPath, [bin, ...args], { cwd }));

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** The path of the first of these programs that is installed. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => folders.flatMap((each) => [join(each, name), join(each, `${name}.exe`)]))
    .find(existsSync);
}
