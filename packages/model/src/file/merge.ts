import type { KeyPath } from "@wham-ts/formats";
import { isMap, mapValues } from "../lists.js";

/** A deep copy without the keys whose values are `null` or `undefined`. Gaps in lists stay. */
export function withoutNulls<T>(value: T): T {
  if (Array.isArray(value)) return value.map(withoutNulls) as T;
  if (!isMap(value)) return value;
  return mapValues(
    Object.fromEntries(Object.entries(value).filter(([, child]) => child !== null && child !== undefined)),
    withoutNulls,
  ) as T;
}

/** What is written wins. Maps are merged key by key, and one with its own `value` or `form` forgets the base's `value` and `estimate`. */
export function merge(base: unknown, written: unknown, key = ""): unknown {
  if (!isMap(base) || !isMap(written)) return written;
  const isSeries = key === "catch" || key === "data";
  const { value: _value, estimate: _estimate, ...rest } = base;
  const kept = !isSeries && ("value" in written || "form" in written) ? rest : base;
  return {
    ...kept,
    ...mapValues(written, (child, name) => merge(Object.hasOwn(kept, name) ? kept[name] : undefined, child, name)),
  };
}

/** What a file has at a path of keys. */
export const valueAt = (root: unknown, path: KeyPath): unknown =>
  path.reduce((node: unknown, key) => (isMap(node) && Object.hasOwn(node, key) ? node[key] : undefined), root);
