// After changesets has raised the packages' version, gives it to everything else that has one. It also records the API
// as released, so that `npm run api` fails from then on if any of it is lost.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, root } from "../src/command.js";
import { packagesIn } from "../src/workspace.js";

const { version } = readJson(root, "packages", "wham", "package.json");
const PLACES = {
  "package.json": /(?<=^ {2}"version": ")[^"]+/gm,
  "packages/r/DESCRIPTION": /(?<=^Version: )\S+/gm,
  "README.md": /(?<=wham-monorepo-)\S+(?=\.tgz)/g,
  "docs/installing.md": /(?<=wham-monorepo-)\S+(?=\.tgz)/g,
};

for (const [path, pattern] of Object.entries(PLACES))
  writeFileSync(join(root, path), readFileSync(join(root, path), "utf8").replace(pattern, version));

const record = join(root, "tooling", "released", version);
if (!existsSync(record))
  for (const { name, folder } of packagesIn("packages")) cpSync(join(folder, "api.txt"), join(record, `${name}.txt`));
console.log(`Everything is at version ${version}.`);
