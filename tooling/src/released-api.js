// Whether anything that a release's record of its API holds has been lost: an entry point, a name, a member, or an argument.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { root } from "./command.js";

const RECORDS = join(root, "tooling", "released");

/** Each name of a record, with its entry point and the declarations that it had. */
function* namesIn(record) {
  for (const section of record.split(/^# /m).slice(1)) {
    const [entry, ...items] = section.split(/^(?=[\w$]+: )/m);
    for (const item of items) {
      const [, name, text] = /^([\w$]+): (.*)/s.exec(item);
      const source = text.startsWith("from ") ? "" : text.replace(/^(?=[\w$]+(:| =))/, "const ");
      yield {
        entry: entry.trim(),
        name,
        declarations: ts.createSourceFile("old.ts", source, ts.ScriptTarget.Latest).statements,
      };
    }
  }
}

const isRequired = ({ questionToken, dotDotDotToken, initializer }) =>
  !(questionToken || dotDotDotToken || initializer);

function argumentsLost(checker, old, type) {
  const takes = ({ declaration: { parameters } }) =>
    parameters.filter(isRequired).length <= old.parameters.filter(isRequired).length &&
    (parameters.length >= old.parameters.length || parameters.some(({ dotDotDotToken }) => dotDotDotToken));
  return !checker.getNonNullableType(type).getCallSignatures().some(takes);
}

function lossesOf(checker, symbol, old) {
  const value = checker.getTypeOfSymbol(symbol);
  if (ts.isFunctionDeclaration(old)) return argumentsLost(checker, old, value) ? ["takes other arguments"] : [];
  const members = old.members ?? old.type?.members ?? [];
  return members
    .filter(({ name }) => name && ts.isIdentifier(name))
    .flatMap((member) => {
      const isStatic = member.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
      const now = (isStatic ? value : checker.getDeclaredTypeOfSymbol(symbol)).getProperty(member.name.text);
      if (!now) return [`has lost ${member.name.text}`];
      const isMethod = ts.isMethodDeclaration(member) || ts.isMethodSignature(member);
      return isMethod && argumentsLost(checker, member, checker.getTypeOfSymbol(now))
        ? [`.${member.name.text} takes other arguments`]
        : [];
    });
}

/** `exportsOf` gives an entry point's symbols of today, or nothing if it has gone. */
export function lostFrom(record, checker, exportsOf) {
  return [...namesIn(record)].flatMap(({ entry, name, declarations }) => {
    const exported = exportsOf(entry)?.find((symbol) => symbol.name === name);
    if (!exported) return [`${entry} no longer exports ${name}`];
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    return declarations.flatMap((old) => lossesOf(checker, symbol, old)).map((loss) => `${entry}: ${name} ${loss}`);
  });
}

/** The records of every release, which are never written again. */
export const releasedRecords = () =>
  readdirSync(RECORDS, { recursive: true })
    .filter((path) => path.endsWith(".txt"))
    .map((path) => readFileSync(join(RECORDS, path), "utf8"));
