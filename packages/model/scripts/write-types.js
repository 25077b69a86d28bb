// Writes the TypeScript types of a model file, with each key's description and default as its comment.
import { mkdirSync, writeFileSync } from "node:fs";
import { formsOf, fullDescription, hasForms, NAMED, wordsOf } from "./declarations.js";

const PLAIN = {
  number: "number",
  text: "string",
  flag: "boolean",
  gap: "null",
  range: "[first: number, last: number]",
};
const literals = (words) => words.map((word) => JSON.stringify(word)).join(" | ");

function typeOf(shape) {
  if (shape.name) return shape.name + (hasForms(shape) ? "<PluginName>" : "");
  if (shape.kind === "words") return literals(shape.words);
  if (shape.kind === "form") return `${literals(wordsOf(shape, formsOf({})))} | PluginName`;
  if (shape.kind === "either") return [...new Set(shape.shapes.map(typeOf))].join(" | ");
  if (shape.kind === "named") return `Record<string, ${typeOf(shape.of)}>`;
  if (shape.kind !== "list") return PLAIN[shape.kind];
  const element = typeOf(shape.of);
  return element.includes("|") ? `(${element})[]` : `${element}[]`;
}

function declarationOf(shape) {
  const name = shape.name + (hasForms(shape) ? "<PluginName extends string = AnyName>" : "");
  if (shape.kind === "alias") return `/** ${shape.description} */\nexport type ${name} = ${typeOf(shape.shape)};`;
  const keys = Object.entries(shape.keys).map(
    ([each, key]) => `  /** ${fullDescription(key)} */\n  ${each}?: ${typeOf(key.shape)};\n`,
  );
  // An alias, unlike an interface, can be given where any record is wanted.
  return `/** ${shape.description} */\nexport type ${name} = {\n${keys.join("")}};`;
}

const HEADING = `// Written by scripts/write-types.js from the declarations in src/keys.

/** Any name, without hiding the built-in ones from an editor's completions. */
export type AnyName = string & {};`;

mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/written.ts", `${[HEADING, ...NAMED.map(declarationOf)].join("\n\n")}\n`);
