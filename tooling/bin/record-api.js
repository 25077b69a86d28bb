// Writes each package's public declarations to its api.txt. With --check, fails where that file is out of date.
// Either way, it fails if anything that a release had has been lost.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { lostFrom, releasedRecords } from "../src/released-api.js";
import { conclude, packagesIn } from "../src/workspace.js";

const packages = packagesIn("packages").map(({ name, folder, manifest }) => ({
  folder,
  name,
  entries: Object.entries(manifest.exports).flatMap(([path, { types }]) =>
    types ? [[manifest.name + path.slice(1), join(folder, types)]] : [],
  ),
}));
const program = ts.createProgram(
  packages.flatMap(({ entries }) => entries.map(([, file]) => file)),
  { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function describe(exported, owner) {
  const { declarations } = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const home = /packages\/([\w-]+)\/types\//.exec(declarations[0].getSourceFile().fileName)[1];
  if (home !== owner) return `${exported.name}: from ${home}`;
  const printed = declarations.map((node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, ""),
  );
  return `${exported.name}: ${printed
    .join("\n")
    .replace(/^\s*private .*\n/gm, "")
    .replaceAll("\r", "")}`;
}

const stale = packages.flatMap(({ name, folder, entries }) => {
  const sections = entries.map(([entry, file]) => {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    return `# ${entry}\n\n${exports
      .map((each) => describe(each, name))
      .sort()
      .join("\n")}\n`;
  });
  const [path, text] = [join(folder, "api.txt"), sections.join("\n")];
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  return existsSync(path) && readFileSync(path, "utf8") === text
    ? []
    : [`The API of ${name} has changed. If that is meant, run: npm run api`];
});
const files = new Map(packages.flatMap(({ entries }) => entries));
const exportsOf = (entry) =>
  (files.has(entry) &&
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files.get(entry))))) ||
  undefined;
const lost = releasedRecords().flatMap((record) => lostFrom(record, checker, exportsOf));
conclude([...stale, ...lost], "The recorded APIs are up to date, and nothing that was released is lost.");
