/** Every number, word and gap in something, by its path. */
export function leavesOf(value, path = "", leaves = new Map()) {
  if (typeof value === "object" && value !== null)
    for (const [key, inner] of Object.entries(value)) leavesOf(inner, path ? `${path}.${key}` : key, leaves);
  else if (value !== undefined && typeof value !== "function") leaves.set(path, value);
  return leaves;
}

export const isClose = (a, b, tolerance, floor = 0) =>
  a === b ||
  (typeof a === "number" &&
    typeof b === "number" &&
    Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b), floor));

export class Failure extends Error {}

export function must(holds, complaint) {
  if (!holds) throw new Failure(complaint);
}

/** `factor` gives what each leaf of `expected` is multiplied by, or nothing for one that is not compared. */
export function mustAgree(what, found, expected, { tolerance = 1e-8, floor = () => 0, factor = () => 1 } = {}) {
  const [ours, theirs] = [leavesOf(found), leavesOf(expected)];
  for (const path of new Set([...ours.keys(), ...theirs.keys()])) {
    const times = factor(path);
    if (times === undefined) continue;
    const wanted = typeof theirs.get(path) === "number" ? times * theirs.get(path) : theirs.get(path);
    must(
      isClose(ours.get(path), wanted, tolerance, floor(path)),
      `${what}${path && ` at ${path}`} is ${ours.get(path)}, and not ${wanted}`,
    );
  }
}

/** A gap must be `null`, which is what becomes of neither NaN nor infinity until it is written. */
export function mustBeNumbers(what, value) {
  for (const [path, leaf] of leavesOf(value))
    must(
      typeof leaf === "number" ? Number.isFinite(leaf) : !/\b(NaN|undefined|Infinity)\b/.test(String(leaf)),
      `${what} has ${String(leaf).slice(0, 200)} at ${path}`,
    );
}
