import { Document, isMap, isScalar, visit } from "yaml";
import type { KeyPath } from "./yaml.js";

/** A comment to put in a YAML file as it is written. */
export interface YamlComment {
  /** The key that it stands above; empty for the top of the file. */
  readonly path: KeyPath;
  /** Without the `#`. It is wrapped, and its own line breaks are kept. */
  readonly text: string;
}

/** Lines of a comment, wrapped to read well. */
const wrapped = (text: string): string =>
  text
    .split("\n")
    .flatMap((line) => line.match(/\S.{0,108}(?=\s|$)|\S+/g) ?? [""])
    .map((line) => ` ${line}`)
    .join("\n");

/** YAML as a person would lay it out: lists of numbers and short maps on one line, and a gap between sections. */
export function writeYaml(value: unknown, comments: readonly YamlComment[] = []): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  const commented = new Set<unknown>();
  for (const { path, text } of comments) {
    const parent = path.length > 1 ? document.getIn(path.slice(0, -1), true) : document.contents;
    const key = isMap(parent)
      ? parent.items.find((pair) => isScalar(pair.key) && pair.key.value === path[path.length - 1])?.key
      : undefined;
    const target = isScalar(key) ? key : document;
    target.commentBefore = [target.commentBefore, wrapped(text)].filter(Boolean).join("\n");
    for (let depth = 1; depth < path.length; depth++) commented.add(document.getIn(path.slice(0, depth), true));
  }
  visit(document, {
    Seq(_key, node) {
      node.flow = node.items.every(isScalar);
    },
    Map(_key, node, ancestors) {
      if (ancestors.length > 1)
        node.flow = ancestors.length > 3 && !commented.has(node) && JSON.stringify(node).length < 100;
      else
        for (const { key, value: section } of node.items) if (isScalar(key) && isMap(section)) key.spaceBefore = true;
    },
  });
  return document.toString({ lineWidth: 120, flowCollectionPadding: false });
}
