// A user's project: an empty folder that something is installed in.
import { exec } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";

const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH");

/** Gives what a shell command prints. With `node`, that program comes first on the path. */
export async function run(cwd, command, { node, env } = {}) {
  const path = node && { [pathKey]: dirname(node) + delimiter + process.env[pathKey] };
  const options = { cwd, env: { ...process.env, ...path, ...env }, maxBuffer: 2 ** 26 };
  return (await promisify(exec)(command, options)).stdout;
}

/** Makes the folder a project of ES modules, as the manual's scripts are. */
export function begin(folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
}

/** Makes the folder, and installs these there with npm. */
export async function install(folder, specifiers) {
  begin(folder);
  await run(folder, `npm install --prefer-offline --no-audit --no-fund "${specifiers.join('" "')}"`);
  return folder;
}

/** The path of that major version of Node, from the package of that name. */
export async function installNode(folder, major) {
  await install(folder, [`node@${major}`]);
  const node = join(folder, "node_modules", "node", "bin", "node");
  const version = await run(folder, "node --version", { node });
  if (!version.startsWith(`v${major}.`)) throw new Error(`Node ${major} was installed, but ${version} runs`);
  return node;
}
