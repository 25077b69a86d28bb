import type { CompletionSource } from "@codemirror/autocomplete";
import { keysAt, type Schema, wordsAt } from "./schema.js";

/** The keys that lead to the end of a text, which need not be valid yet; and whether a value is due there. */
export function placeAtEnd(text: string): { path: string[]; isValue: boolean } {
  let open: { key: string; indent: number }[] = [];
  const brackets: number[] = [];
  let isValue = false;
  const lines = text.split("\n").map((line) => line.replace(/(^|\s)#.*/, ""));
  for (const [k, line] of lines.entries()) {
    const indent = line.search(/[^\s-]|$/);
    if (line.trim() === "" && k < lines.length - 1) continue;
    if (brackets.length === 0) [open, isValue] = [open.filter((each) => each.indent < indent), false];
    for (const [token, key] of line.matchAll(/([\w-]+):(?=\s)|([\w-]+):$|[{}[\],]/g)) {
      if (token.endsWith(":")) open.push({ key: key ?? token.slice(0, -1), indent });
      else if (token === "{" || token === "[") brackets.push(open.length);
      else open = open.slice(0, token === "," ? brackets.at(-1) : brackets.pop());
      isValue = token.endsWith(":") || token === "[";
    }
  }
  return { path: open.map(({ key }) => key), isValue };
}

export const completionFrom =
  (schema: Schema): CompletionSource =>
  (context) => {
    const word = context.matchBefore(/[\w-]*/);
    if (!word || (word.text === "" && !context.explicit)) return null;
    const { path, isValue } = placeAtEnd(context.state.sliceDoc(0, word.from));
    const options = isValue
      ? wordsAt(schema, path).map((label) => ({ label }))
      : [...keysAt(schema, path)].map(([label, info]) => ({ label, info, apply: `${label}: ` }));
    return { from: word.from, options, validFor: /^[\w-]*$/ };
  };
