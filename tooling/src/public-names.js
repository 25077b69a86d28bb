// What the packages export, read from their sources.
import { join } from "node:path";
import ts from "typescript";
import { packagesIn } from "./workspace.js";

/** The source file of each entry point, by the name that imports it. */
export const entryPoints = () =>
  Object.fromEntries(
    packagesIn("packages").flatMap(({ folder, manifest }) =>
      Object.entries(manifest.exports).flatMap(([path, { source }]) =>
        source ? [[manifest.name + path.slice(1), join(folder, source)]] : [],
      ),
    ),
  );

/** Compiler options by which one program holds the sources of all these entry points. */
export const optionsFor = (entries) => ({
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  paths: Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, [file]])),
});

const isHidden = (member) =>
  !member.name ||
  ts.isPrivateIdentifier(member.name) ||
  ts.getJSDocTags(member).some(({ tagName }) => tagName.text === "internal") ||
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/** Those of a class, with the properties that its constructor declares; or the fields and methods of an interface. */
function publicMembers(node) {
  if (ts.isInterfaceDeclaration(node)) return node.members.filter((member) => !isHidden(member));
  return (ts.isClassDeclaration(node) ? node.members : [])
    .flatMap((member) =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, member))
        : [member],
    )
    .filter((member) => !isHidden(member));
}

/** The exports, and their public members, that have no comment: each one's `name`, `file` and `line`. */
export function uncommented(entries) {
  const files = Object.values(entries);
  const options = { ...optionsFor(entries), noLib: true, types: [] };
  // Other people's declarations are large, and not needed.
  const host = ts.createCompilerHost(options);
  host.fileExists = (file) => !file.includes("/node_modules/") && ts.sys.fileExists(file);
  const program = ts.createProgram(files, options, host);
  const checker = program.getTypeChecker();
  const found = new Map();

  function expectComment(name, symbol, node) {
    if (ts.displayPartsToString(symbol.getDocumentationComment(checker)).trim()) return;
    const source = node.getSourceFile();
    const line = source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    found.set(symbol, { name, file: source.fileName, line });
  }

  for (const file of files)
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const [node] = symbol.declarations ?? exported.declarations;
      if (ts.isSourceFile(node)) {
        const statement = exported.declarations[0].parent;
        if (!statement.jsDoc) expectComment(exported.name, exported, statement);
      } else expectComment(exported.name, symbol, node);
      for (const member of publicMembers(node))
        expectComment(`${exported.name}.${member.name.getText()}`, checker.getSymbolAtLocation(member.name), member);
    }
  return [...found.values()];
}
