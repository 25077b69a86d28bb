// A model file read beside the JSON Schema, which says what each of its keys may be.

import { jsonSchema } from "@wham-ts/model";
import { isMap } from "@wham-ts/model/lists";

const schema = jsonSchema();
const parts = { ...(schema.$defs ?? schema.definitions), ModelFile: schema };

/** The plain alternatives of a shape. Those that are named maps of keys have their `part`. */
function alternativesOf(shape, part) {
  const name = shape.$ref?.split("/").at(-1);
  if (name) return alternativesOf(parts[name], name);
  return (shape.anyOf ?? shape.allOf)?.flatMap((each) => alternativesOf(each)) ?? [{ ...shape, part }];
}

function wordsOf(shape) {
  return alternativesOf(shape).flatMap((each) => {
    const inner = each.items ?? each.additionalProperties;
    return each.enum ?? (each.type === "boolean" ? [true, false] : isMap(inner) ? wordsOf(inner) : []);
  });
}

/** Every key of the schema as `Part.key`, with the words that it takes. */
export const KEYS = new Map(
  Object.entries(parts).flatMap(([part, { properties = {} }]) =>
    Object.entries(properties).map(([key, shape]) => [`${part}.${key}`, wordsOf(shape)]),
  ),
);

/** Each key that a file has, and each entry of a map by name. A leaf has no keys below it. */
export function keysIn(value, shapes = [{ ...schema, part: "ModelFile" }], path = [], owner = undefined) {
  if (Array.isArray(value)) {
    const items = shapes.flatMap((shape) => (shape.items ? alternativesOf(shape.items) : []));
    return value.flatMap((item, k) => (isMap(item) ? keysIn(item, items, [...path, k], owner) : []));
  }
  if (!isMap(value)) return [];
  const shape = shapes.find(
    ({ type, properties }) =>
      type === "object" && (!properties || Object.keys(value).every((key) => key in properties)),
  );
  return Object.entries(value).flatMap(([key, inner]) => {
    const own = shape.properties?.[key] ?? shape.additionalProperties;
    const name = shape.properties ? `${shape.part}.${key}` : owner;
    const below = keysIn(inner, alternativesOf(own), [...path, key], name);
    const found = { name, path: [...path, key], value: inner, words: wordsOf(own), usual: own.default };
    return [{ ...found, isLeaf: below.length === 0 }, ...below];
  });
}

export const valueAt = (file, path) => path.reduce((node, key) => node?.[key], file);

/** A copy with another value at a path, or with none. */
export function withValue(file, path, value) {
  const copy = structuredClone(file);
  const parent = valueAt(copy, path.slice(0, -1));
  if (value === undefined) delete parent[path.at(-1)];
  else parent[path.at(-1)] = value;
  return copy;
}
