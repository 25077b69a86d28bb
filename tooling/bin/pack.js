// npm run pack -- NAME… [--out DIR]: builds and packs those packages, with the others of ours that they need.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { filtersFor, pack, packable, packageNamed, tarballOf, withNeeded } from "../installs/packing.js";
import { root } from "../src/command.js";

const USAGE = "Write it like this: npm run pack -- laplace [--out DIR]";

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { out: { type: "string" } } });
  } catch ({ message }) {
    return refuse(`${message.split(". ")[0]}. ${USAGE}`);
  }
}

const { values, positionals } = readArguments();
const choices = `The packages are: ${packable.map(({ name }) => name).join(", ")}.`;
if (positionals.length === 0) refuse(`Name a package. ${USAGE}\n${choices}`);
const asked = positionals.map((name) => packageNamed(name) ?? refuse(`There is no package "${name}". ${choices}`));
const folder = values.out
  ? resolve(process.env.INIT_CWD ?? ".", values.out)
  : join(root, "packed", asked.map(({ name }) => name).join("+"));
if (existsSync(folder) && !statSync(folder).isDirectory()) refuse(`${folder} is a file. Give --out a folder.`);

const packages = withNeeded(asked);
const setup = [join(root, "tooling", "bin", "setup.js"), "build", "declarations", ...filtersFor(packages)];
if (spawnSync(process.execPath, setup, { stdio: "inherit" }).status !== 0) process.exit(1);
pack(packages, folder);

const quoted = (path) => (/^[\w/\\:.+@-]+$/.test(path) ? path : `"${path}"`);
console.log(`Packed ${packages.map(({ manifest }) => manifest.name).join(", ")}. In your own project, run:\n`);
console.log(`npm install ${packages.map((each) => quoted(tarballOf(each, folder))).join(" ")}`);
