// A family file, built from the choices of a run's model.
import { isMap } from "@wham-ts/model/lists";
import { parseDocument } from "yaml";
import type { Choice } from "../choices/all.js";
import { lastName, textOf } from "../files/paths.js";
import { isFamilyFile } from "../files/references.js";
import { at, isSame, type Tree, treeOf } from "../model/tree.js";
import type { Project } from "../types.js";

/** The keys that make `after` when they are merged over `before`, as a family merges them. */
export function patchOf(before: unknown, after: unknown): unknown {
  if (!isMap(before) || !isMap(after)) return after ?? null;
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter(
    (key) => !isSame(at(before, [key]), at(after, [key])),
  );
  // A new value or form makes the merge forget the base's value and estimate.
  const repeated =
    keys.includes("value") || keys.includes("form")
      ? ["value", "estimate"].filter((key) => key in after && !keys.includes(key))
      : [];
  return Object.fromEntries([
    ...keys.map((key) => [key, patchOf(before[key], after[key])]),
    ...repeated.map((key) => [key, after[key]]),
  ]);
}

/** One that came with the model, or else one without choices. */
export function firstFamily({ main, files }: Project): string {
  const own = Object.entries(files).find(
    ([name, content]) =>
      isFamilyFile(name, content) && lastName(String(treeOf(textOf(content))?.model)) === lastName(main),
  );
  return own
    ? textOf(own[1])
    : `format: 1\nmodel: ${JSON.stringify(lastName(main))}\ndesign: one-at-a-time\nchoices:\n`;
}

/** With a further choice, whose first option is the model as it is. */
export function withChoice(text: string, model: Tree, choice: Choice, answers: readonly string[]): string {
  const document = parseDocument(text);
  const all = [...new Set([choice.current, ...answers])];
  const names = all.map((answer) => answer || choice.usual || "default");
  const options = all.map(
    (answer, k) =>
      [
        names[k],
        document.createNode(k === 0 ? {} : patchOf(model, choice.change(answer)), {
          flow: true,
          aliasDuplicateObjects: false,
        }),
      ] as const,
  );
  if (!isMap(treeOf(text)?.choices)) document.set("choices", document.createNode({}));
  // A Map keeps its order, where an object would put options such as 40 first.
  document.setIn(["choices", choice.name], document.createNode(new Map(options)));
  return document.toString({ lineWidth: 0 });
}
