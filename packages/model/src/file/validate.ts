// Turns the schema's complaints into sentences, and cuts out what they are about, so that the rest can be checked too.

import { type KeyPath, quote } from "@wham-ts/formats";
import { distance } from "fastest-levenshtein";
import * as z from "zod/mini";
import { placesOf } from "../keys/places.js";
import { isMap, rounded } from "../lists.js";

type Issue = z.core.$ZodIssue;

export interface Complaint {
  readonly path: KeyPath;
  readonly message: string;
}

/** The remedy for a name that is not among the real ones: the nearest, or else all of them. */
export function suggest(written: unknown, real: readonly (string | number)[]): string {
  if (real.length === 0) return "There are none.";
  const plain = (name: unknown): string =>
    String(name)
      .toLowerCase()
      .replace(/[\s_-]/g, "")
      .slice(0, 100);
  const [target, names] = [plain(written), real.map(plain)];
  const distances = names.map((name) =>
    target.length > 2 && (name.includes(target) || target.includes(name))
      ? Math.min(2, distance(target, name))
      : distance(target, name),
  );
  const least = Math.min(...distances);
  if (typeof written === "string" && least <= Math.max(1, Math.min(3, Math.floor(target.length / 2))))
    return `Did you mean ${quote(real[distances.indexOf(least)])}?`;
  return real.length > 12 && typeof real[0] === "number"
    ? `Use one from ${real[0]} to ${real[real.length - 1]}.`
    : `Use one of: ${real.join(", ")}.`;
}

const KINDS: Readonly<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a range [first, last]",
  object: "a map of keys",
  record: "a map by name",
};

const describe = (value: unknown): string =>
  Array.isArray(value)
    ? "a list"
    : isMap(value)
      ? "a map"
      : typeof value === "string"
        ? quote(value)
        : String(value ?? "empty");
const childOf = (value: unknown, key: PropertyKey): unknown =>
  (value as Record<PropertyKey, unknown> | undefined)?.[key];

/** Whether the value is not even of the kind that this branch of a union takes. */
function isOtherKind(issues: readonly Issue[], value: unknown): boolean {
  const [first] = issues;
  if (first.path.length > 0) return false;
  if (first.code === "invalid_union") return first.errors.every((branch) => isOtherKind(branch, value));
  return (
    (first.code === "invalid_type" && !(first.expected === "int" && typeof value === "number")) ||
    (first.code === "invalid_value" && typeof value !== "string")
  );
}

function expected(issue: Issue): string[] {
  if (issue.code === "invalid_union") return issue.errors.flatMap(([first]) => expected(first));
  return issue.code === "invalid_value"
    ? issue.values.map(describe)
    : issue.code === "invalid_type"
      ? [KINDS[issue.expected] ?? issue.expected]
      : [];
}

/** Why a number is too great, where that is plain from the key. */
function causeOfExcess(path: KeyPath, value: unknown, most: number): string {
  const key = String(path.findLast((each) => typeof each === "string"));
  if (typeof value !== "number") return "";
  if (/time$/i.test(key)) {
    const [what, fraction] =
      value <= 12 ? [`the middle of month ${value}`, (value - 0.5) / 12] : [`day ${value}`, value / 365];
    return value <= 366 ? ` It is a fraction of the year: for ${what}, write ${fraction.toFixed(2)}.` : "";
  }
  if (key === "years" && value > 1000) return " It is how many years, and not the last of them.";
  return most === 1 && value <= 100 ? ` If ${value}% is meant, write ${rounded(value / 100, 12)}.` : "";
}

/** How a value of the wrong kind probably came about. */
function causeOfKind(value: unknown, wanted: readonly string[]): string {
  if (Array.isArray(value) && value.length === 2 && wanted.join() === KINDS.int)
    return " It is a count, and not a range.";
  if (typeof value !== "string" || value.length > 200) return "";
  const isWantedNumber = wanted.includes(KINDS.number) || wanted.includes(KINDS.int);
  if (
    wanted.includes(value) ||
    (isWantedNumber && /^-?\d+(\.\d+)?$/.test(value)) ||
    (wanted.includes(KINDS.boolean) && /^(true|false)$/.test(value))
  )
    return " Leave out the quotation marks.";
  if (/^-?\d+([, _'’]\d{3})+(\.\d+)?$/.test(value) || /^-?\d+,\d+$/.test(value))
    return " Write numbers with a decimal point and no thousands mark.";
  const [, first, last] = /^(\d+) *(?:[-–—:]|\.\.+|to) *(\d+)$/.exec(value) ?? [];
  if (first) return ` Write a range as [${first}, ${last}], and where a list is wanted, name every member.`;
  if (/^[\d.]+ ?%$/.test(value)) return " Leave out the % sign, and write a proportion unless the key is a percentage.";
  if (/^[−–—][\d.]/.test(value)) return " That is a dash, as a word processor makes it. Type a plain minus sign.";
  if (/^[-\d.e]+(\s+[-\d.e]+)+$/.test(value))
    return " Put commas between the numbers, and square brackets around them.";
  return /^[-\d.e]+(, *[-\d.e]+)+$/.test(value) ? " Put square brackets around a list." : "";
}

/** A key is misspelt, or the tail of a number, or at the wrong level. */
function remedyForKey(key: string, real: readonly string[]): string {
  if (/^\d+$/.test(key)) return "If a comma is a decimal mark here, write a point.";
  const [nearest, places] = [suggest(key, real), placesOf(key)];
  const where = places.map((place) => (place ? `under ${place}` : "at the top")).join(" or ");
  return places.length === 0 || places.length > 3 ? nearest : `${nearest} In a model file, ${key} goes ${where}.`;
}

function complaintsOf(issue: Issue, base: KeyPath, parent: unknown): Complaint[] {
  const path = [...base, ...(issue.path as KeyPath)];
  const value = issue.path.reduce(childOf, parent);
  const one = (message: string): Complaint[] => [{ path, message }];
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({
      path: [...path, key],
      message: `is not a key here. ${remedyForKey(key, issue.message.split(" "))}`,
    }));
  }
  if (issue.code === "invalid_union") {
    const fitting = issue.errors
      .filter((branch) => !isOtherKind(branch, value))
      .map((branch) => branch.flatMap((each) => complaintsOf(each, path, value)));
    if (fitting.length > 0) return fitting.reduce((fewest, each) => (each.length < fewest.length ? each : fewest));
  }
  if (issue.code === "invalid_value" && issue.values.length > 1)
    return one(`cannot be ${describe(value)}. ${suggest(value, issue.values as string[])}`);
  if (issue.code === "too_small" || issue.code === "too_big") {
    if (issue.origin === "array")
      return one("must be a range of two: [first, last]. It stands for all that lie between.");
    const bound =
      issue.code === "too_small"
        ? `${issue.inclusive ? "at least" : "above"} ${issue.minimum}`
        : `${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
    return one(
      `must be ${bound}, not ${describe(value)}.${issue.code === "too_big" ? causeOfExcess(path, value, Number(issue.maximum)) : ""}`,
    );
  }
  const wanted = [...new Set(expected(issue))];
  const isRule =
    typeof value === "number" && /^(projections\..+\.fishing|catchOptions\.interim)(\.\d+)?$/.test(path.join("."));
  return one(
    `must be ${wanted.join(" or ")}, not ${describe(value)}.${isRule ? ` For a catch, write { catch: ${value} }; for an F, { f: ${value} }.` : causeOfKind(value, wanted)}`,
  );
}

/** Removes the key that a complaint is about; or, for an element of a list, the key that holds the list. */
function prune(value: unknown, path: KeyPath): KeyPath {
  const cut = path.slice(0, path.findLastIndex((key) => typeof key === "string") + 1);
  const parent = cut.slice(0, -1).reduce(childOf, value);
  if (isMap(parent)) delete parent[cut[cut.length - 1]];
  return cut;
}

/** What an import writes where its user must give a value. */
export const PLACEHOLDER = "REQUIRED";

/** Far more than any list by year, age or length has. */
const LONGEST_LIST = 10_000;

/** What the schema would let pass, or would take too long over. */
function evidentFaults(value: unknown, path: KeyPath): Complaint[] {
  const one = (message: string): Complaint[] => [{ path, message }];
  if (value === PLACEHOLDER) return one(`is still ${PLACEHOLDER}. Give it a value, as the comment above it says.`);
  if (typeof value === "string" && path[0] !== "name" && path[0] !== "units" && /^[“‘„].*[”’“]$/.test(value))
    return one("is in curly quotes, as a word processor makes them, which count as part of the text. Remove them.");
  if (Array.isArray(value)) {
    const isRows = path[path.length - 1] === "data" && value.every(Array.isArray);
    const longest = value.reduce(
      (most, row) => Math.max(most, Array.isArray(row) ? row.length : 0),
      isRows ? 0 : value.length,
    );
    return longest > LONGEST_LIST ? one(`has a list of ${longest}, and the limit is ${LONGEST_LIST}. Shorten it.`) : [];
  }
  return isMap(value) ? Object.entries(value).flatMap(([key, child]) => evidentFaults(child, [...path, key])) : [];
}

/** Checks a value in place. `removed` are the paths that were cut out of it, after which it fits the schema. */
export function validate(
  schema: z.ZodMiniType,
  value: Record<string, unknown>,
): { complaints: Complaint[]; removed: KeyPath[] } {
  const complaints = evidentFaults(value, []);
  const removed = complaints.map(({ path }) => prune(value, path));
  for (let round = 0; round < 20; round++) {
    const { error } = z.safeParse(schema, value, { jitless: true });
    if (!error) break;
    const found = error.issues.flatMap((issue) => complaintsOf(issue, [], value));
    if (round === 0) for (const complaint of found.slice(0, 200)) complaints.push(complaint);
    for (const { path } of found) removed.push(prune(value, path));
  }
  return { complaints, removed: removed.slice(0, 1000) };
}
