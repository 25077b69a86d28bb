// What is valid YAML, and yet not what its writer meant.
import { isMap, isScalar, isSeq, type Pair, type YAMLMap, type YAMLSeq } from "yaml";
import { quote } from "./faults.js";

export interface Slip {
  readonly offset: number;
  readonly path: readonly (string | number)[];
  readonly message: string;
  /** The name of its warning. A slip without one is an error, since the file would surely be misread. */
  readonly name?: string;
}
type Found = Omit<Slip, "path">;

const MOST_SLIPS = 20;
const THOUSANDS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
const DECIMAL = /^[-+]?\d+,\d+$/;

function commaRemedy(written: string): string {
  const meant = THOUSANDS.test(written) ? written.replaceAll(",", "") : written.replace(",", ".");
  return `Write ${DECIMAL.test(written) || THOUSANDS.test(written) ? meant : "numbers"} with no comma inside.`;
}

/** In a list, only the spacing or a leading zero can show that a comma was meant as part of a number. */
function commaInList({ range }: YAMLSeq, text: string): Found | undefined {
  const [start, end] = range ?? [0, 0];
  const inside = text.slice(start + 1, end - 1);
  if (!/\d,\d/.test(inside) || /[[{"'#]/.test(inside)) return undefined;
  const groups = inside.trim().split(/,\s+/);
  const joined = groups.filter((group) => /\d,\d/.test(group));
  const padded = joined.find((group) => /(?:^[-+]?|,)(0|[1-9]\d*),0\d/.test(group));
  // Where lines are merely wrapped, no comma has a space after it.
  const isSpaced = /, +\S/.test(inside);
  const isAlike = joined.every((group) => THOUSANDS.test(group));
  const isPaired = joined.length > 1 && joined.every((group) => DECIMAL.test(group));
  const group = padded ?? (isSpaced && (isAlike || isPaired) ? joined[0] : undefined);
  if (group === undefined) return undefined;
  return {
    offset: start + 1 + inside.indexOf(group),
    message: `has ${quote(group)}, which is read as ${group.split(",").length} numbers, since a comma ends each one in a list. ${commaRemedy(group)}`,
    name: padded ? undefined : "comma-in-number",
  };
}

/** A key without a value is dropped, as if it had not been written. */
function missingValue(map: YAMLMap, k: number, text: string): (Found & { key?: string }) | undefined {
  const { key, value } = map.items[k];
  if (!isScalar(key) || !key.range) return undefined;
  const [offset, end] = key.range;
  const written = text.slice(offset, end);
  if (value !== null) {
    const isEmpty = isScalar(value) && value.value === null && value.source === "";
    const message = "has nothing after its colon, so it counts as left out. Give it a value, or remove it.";
    return isEmpty ? { offset, key: String(key.value), message, name: "empty-key" } : undefined;
  }
  const before: Pair | undefined = map.items[k - 1];
  if (/^\d[\d.]*$/.test(written) && isScalar(before?.value) && typeof before.value.value === "number") {
    const from = before.value.range?.[0] ?? offset;
    const number = /^[-+\d.]+(, ?\d[\d.]*)+/.exec(text.slice(from, from + 60))?.[0] ?? written;
    const remedy = number.includes(" ")
      ? "Put several values in square brackets, and write a number with no comma inside."
      : commaRemedy(number);
    return {
      offset,
      key: String(before.key),
      message: `is ${number}, which would be read as ${before.value.value}, since a comma ends the value. ${remedy}`,
    };
  }
  if (/^\d[\d.]*$/.test(written) && before?.value === null) return undefined;
  const hasValue = /^[^\s:=]+\s*[\s:=]\s*\S/.test(written);
  return {
    offset,
    message: `has ${quote(written)}, which is read as a key without a value. Write key: value, with a colon and a space.`,
    name: hasValue ? undefined : "empty-key",
  };
}

/** The errors and then the warnings of a document. On its way it puts back into `root` the `lists` that `lighten` took out. */
export function findSlips(root: unknown, text: string, lists: ReadonlyMap<number, unknown[]>): Slip[] {
  const faults: Slip[] = [];
  const warnings: Slip[] = [];
  const path: (string | number)[] = [];
  const add = (found: (Found & { key?: string }) | undefined): void => {
    const kept = found?.name ? warnings : faults;
    if (found && kept.length < MOST_SLIPS) kept.push({ ...found, path: found.key ? [...path, found.key] : [...path] });
  };
  const visitAt = (key: string | number, node: unknown): void => {
    path.push(key);
    visit(node);
    path.pop();
  };
  const visit = (node: unknown): void => {
    if (isSeq(node)) {
      const list = node.flow ? lists.get(node.range?.[0] ?? -1) : undefined;
      if (node.flow) add(commaInList(node, text));
      if (list) node.items = list;
      else for (const [k, item] of node.items.entries()) visitAt(k, item);
    } else if (isMap(node)) {
      const seen = new Set<string>();
      node.items.forEach(({ key, value }, k) => {
        const name = isScalar(key) ? (key.source ?? "") : "";
        if (isScalar(key) && value !== null && name !== "<<" && seen.size === seen.add(name).size)
          add({
            offset: key.range?.[0] ?? 0,
            message: `repeats the key ${quote(name)}, which is already given at this level. Keep one of the two.`,
          });
        add(missingValue(node, k, text));
        visitAt(name, value);
      });
    }
  };
  visit(root);
  return [...faults, ...warnings];
}
