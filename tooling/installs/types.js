// Compiles a user's code against what is installed beside it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { root } from "../src/command.js";

/** The standard library is the same for every project, and slow to parse. */
const standard = new Map();
const isOthers = (file) => /node_modules\/(?!.*node_modules\/)(?!wham\/|@wham-ts\/)/.test(file);

/**
 * Writes these files, by name, and throws if they or our declarations have errors. Without `usesNode` they are compiled
 * as by someone who has not installed Node's types. JavaScript has no annotations, so it is not held to `strict`.
 */
export function compile(folder, files, { usesNode = false, strict = true } = {}) {
  for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    strict,
    noEmit: true,
    allowJs: true,
    checkJs: true,
    resolveJsonModule: true,
    types: usesNode ? ["node"] : [],
    typeRoots: [join(root, "node_modules", "@types")],
  };
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile;
  host.getCurrentDirectory = () => folder;
  host.getSourceFile = (file, ...rest) => {
    if (!file.startsWith(host.getDefaultLibLocation())) return read(file, ...rest);
    if (!standard.has(file)) standard.set(file, read(file, ...rest));
    return standard.get(file);
  };
  const paths = Object.keys(files).map((name) => join(folder, name));
  const program = ts.createProgram(paths, options, host);
  const errors = program
    .getSourceFiles()
    .filter(({ fileName }) => !isOthers(fileName))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  errors.push(...program.getOptionsDiagnostics());
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors.slice(0, 20), host));
}
