// What the compiler says of model files, and of a Model that gains a key.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const source = join(import.meta.dirname, "..", "src");
const PRELUDE = `import { type ModelFile, type Plugin, resolveModel } from "./index.js";
declare const plugin: Plugin;
declare const dome: NonNullable<Plugin["selectivity"]>[string];
`;
const SNIPPETS = {
  builtIn:
    'resolveModel({ selectivity: { a: { form: "logistic" } }, stocks: { a: { recruitment: { model: "ricker" } } } });',
  misspeltForm: 'resolveModel({ selectivity: { a: { form: "logistik" } } });',
  misspeltModel: 'resolveModel({ stocks: { a: { recruitment: { model: "bevholt" } } } });',
  misspeltKey: "resolveModel({ stocks: { a: { spawningTme: 0 } } });",
  ofPlugin: 'resolveModel({ selectivity: { a: { form: "dome" } } }, { plugins: [{ selectivity: { dome } }] });',
  notOfPlugin: 'resolveModel({ selectivity: { a: { form: "doom" } } }, { plugins: [{ selectivity: { dome } }] });',
  ofAnyPlugin: 'resolveModel({ selectivity: { a: { form: "dome" } } }, { plugins: [plugin] });',
  variable: 'const file: ModelFile = { selectivity: { a: { form: "dome" } } }; resolveModel(file);',
  widened: 'const file = { selectivity: { a: { form: "logistic" } } }; resolveModel(file);',
  strictVariable: 'export const file: ModelFile<never> = { selectivity: { a: { form: "dome" } } };',
};

/** The compiler's complaints, by file. Each snippet is a file, and a fleet has gained a table that nothing else knows of. */
function compiled() {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    target: 99,
    module: 99,
    moduleResolution: 100,
    customConditions: ["source"],
  };
  const virtual = new Map(Object.entries(SNIPPETS).map(([name, code]) => [join(source, `${name}.ts`), PRELUDE + code]));
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) =>
    virtual.get(join(path)) ??
    readFile(path)?.replace(
      "export interface Fleet extends Source {",
      "$& readonly landed?: { readonly share: Table };",
    );
  const program = ts.createProgram([...virtual.keys()], options, host);
  return (name) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(join(source, `${name}.ts`)))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

const complaintsOf = compiled();

test.each(["builtIn", "ofPlugin", "ofAnyPlugin", "variable", "widened"])("%s compiles", (name) => {
  expect(complaintsOf(name)).toEqual([]);
});

test.each([
  ["misspeltForm", "logistik"],
  ["misspeltModel", "bevholt"],
  ["misspeltKey", "spawningTme"],
  ["notOfPlugin", "doom"],
  ["strictVariable", "dome"],
])("%s does not compile", (name, word) => {
  expect(complaintsOf(name)).toEqual([expect.stringContaining(word)]);
});

test("a new table does not compile until the layout of the years has it", () => {
  expect(complaintsOf("model/layout")).toEqual([expect.stringContaining("'landed' is missing")]);
});
