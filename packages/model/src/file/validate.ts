// Turns the schema's complaints into sentences, and cuts out what they are about, so that the rest can be checked too.
import { type KeyPath, quote } from "@wham-ts/formats";
import { distance } from "fastest-levenshtein";
import * as z from "zod/mini";
import { isMap } from "../lists.js";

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
    ? issue.values.map(quote)
    : issue.code === "invalid_type"
      ? [KINDS[issue.expected] ?? issue.expected]
      : [];
}

function complaintsOf(issue: Issue, base: KeyPath, parent: unknown): Complaint[] {
  const path = [...base, ...(issue.path as KeyPath)];
  const value = issue.path.reduce(childOf, parent);
  const one = (message: string): Complaint[] => [{ path, message }];
  if (issue.code === "unrecognized_keys") {
    const commaHint = (key: string): string =>
      /^\d+$/.test(key) ? "If a comma is a decimal mark here, write a point." : suggest(key, issue.message.split(" "));
    return issue.keys.map((key) => ({ path: [...path, key], message: `is not a key here. ${commaHint(key)}` }));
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
    if (issue.origin === "array") return one("must be a range of two: [first, last].");
    const bound =
      issue.code === "too_small"
        ? `${issue.inclusive ? "at least" : "above"} ${issue.minimum}`
        : `${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
    return one(`must be ${bound}, not ${describe(value)}.`);
  }
  const hint =
    typeof value === "string" && /^-?\d+,\d+$/.test(value)
      ? " Write numbers with a decimal point and no thousands mark."
      : "";
  return one(`must be ${[...new Set(expected(issue))].join(" or ")}, not ${describe(value)}.${hint}`);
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

function placeholdersIn(value: unknown, path: KeyPath): Complaint[] {
  if (value === PLACEHOLDER)
    return [{ path, message: `is still ${PLACEHOLDER}. Give it a value, as the comment above it says.` }];
  return isMap(value) ? Object.entries(value).flatMap(([key, child]) => placeholdersIn(child, [...path, key])) : [];
}

/** Checks a value in place. `removed` are the paths that were cut out of it, after which it fits the schema. */
export function validate(
  schema: z.ZodMiniType,
  value: Record<string, unknown>,
): { complaints: Complaint[]; removed: KeyPath[] } {
  const complaints = placeholdersIn(value, []);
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
