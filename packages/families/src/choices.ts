// The choices of a family file, and the clashes between them.
import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "@wham-ts/model/documents";
import { isMap } from "@wham-ts/model/lists";
import type { Changes, Design } from "./family.js";

export interface Option {
  readonly choice: string;
  readonly name: string;
  readonly changes: Changes;
}

export interface Choice {
  readonly name: string;
  readonly options: readonly Option[];
}

export const pathOf = ({ choice, name }: Option): KeyPath => ["choices", choice, name];
export const isEmpty = ({ changes }: Option): boolean => Object.keys(changes).length === 0;

const EXAMPLE = "mortality: { low: { stocks: { cod: { naturalMortality: 0.15 } } } }";
/** The keys of a model file under which come names of the user's. */
const COLLECTIONS = ["stocks", "fleets", "indices", "covariates", "selectivity"];

/** A map's entries in the order in which they were written. An object puts names such as 2024 first, which would reorder a bridge. */
function inOrder(reader: Reader, path: KeyPath, map: object, lines: readonly string[]): [string, unknown][] {
  const entries = Object.entries(map);
  if (lines.length === 0 || !entries.some(([name]) => /^\d+$/.test(name))) return entries;
  const placeOf = (name: string): [number, number] => {
    const { line = 0 } = reader.place([...path, name]);
    return [line, (lines[line - 1] ?? "").replace(/["']/g, "").replace(/[{,]/g, " ").indexOf(` ${name}:`)];
  };
  return entries.sort(([a], [b]) => placeOf(a)[0] - placeOf(b)[0] || placeOf(a)[1] - placeOf(b)[1]);
}

function readOption(reader: Reader, choice: string, name: string, changes: unknown): Option[] {
  const path = ["choices", choice, name];
  const inner = isMap(changes) ? Object.keys(changes) : [];
  if (changes !== null && !isMap(changes))
    reader.fault(path, `must be a map of a model file's keys, under a name for the option, as in "${EXAMPLE}".`);
  else if (COLLECTIONS.includes(name) && inner.length > 0 && !inner.some((key) => COLLECTIONS.includes(key)))
    reader.fault(
      path,
      `is a key of a model file, but the name of an option belongs here. Put the changes under a name of your own, such as "low" in "${EXAMPLE}".`,
    );
  else if (inner.includes("extends"))
    reader.fault([...path, "extends"], 'cannot be in an option, which always extends "model". Write the changes here.');
  else return [{ choice, name, changes: changes ?? {} }];
  return [];
}

export function readChoices(reader: Reader, written: unknown, text = ""): Choice[] {
  const lines = text ? text.split("\n") : [];
  if (!isMap(written) || Object.keys(written).length === 0) {
    const remedy = `Name at least one choice with its options, as in "${EXAMPLE}".`;
    if (written === undefined) reader.need(["choices"], written, remedy);
    else reader.fault(["choices"], `must be a map by name. ${remedy}`);
    return [];
  }
  return inOrder(reader, ["choices"], written, lines).map(([name, options]) => {
    const path = ["choices", name];
    const given = isMap(options) ? inOrder(reader, path, options, lines) : [];
    if (given.length === 0) reader.fault(path, `must be a map of one or more options by name, as in "${EXAMPLE}".`);
    return { name, options: given.flatMap(([option, changes]) => readOption(reader, name, option, changes)) };
  });
}

interface Clash {
  readonly path: KeyPath;
  readonly remedy: string;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const ONE_CHOICE = "Make them options of one choice, with an option for each combination that you want.";

/** The keys at which `later` would undo `earlier`. A bridge's steps may do that, unless they drop entries from a list of maps. */
function clashesOf(earlier: unknown, later: unknown, path: KeyPath, isBridge: boolean): Clash[] {
  if (isSame(earlier, later) || (path.length === 1 && ["name", "acknowledge"].includes(String(path[0])))) return [];
  if (isMap(earlier) && isMap(later)) {
    const forgets = !isBridge && ("value" in later || "form" in later);
    const forgotten = ["value", "estimate"].some((key) => forgets && key in earlier && !(key in later));
    if (forgotten)
      return [
        {
          path,
          remedy: `The later option gives a value or a form, which drops the earlier option's value and estimate. ${ONE_CHOICE}`,
        },
      ];
    return Object.keys(later)
      .filter((key) => Object.hasOwn(earlier, key))
      .flatMap((key) => clashesOf(earlier[key], later[key], [...path, key], isBridge));
  }
  const areLists = Array.isArray(earlier) && Array.isArray(later);
  if (isBridge)
    return areLists && earlier.some((entry) => isMap(entry) && !later.some((each) => isSame(each, entry)))
      ? [
          {
            path,
            remedy:
              "The later list replaces the earlier one. Repeat the earlier entries in it to keep them. If you mean to drop them, put both steps in one choice.",
          },
        ]
      : [];
  if (areLists) return [{ path, remedy: `A list replaces a list, and is not added to it. ${ONE_CHOICE}` }];
  const bare = [earlier, later].find((each) => typeof each === "number");
  return bare !== undefined && [earlier, later].some((each) => isMap(each) && !("value" in each))
    ? [{ path, remedy: `To combine them, write the ${bare} as { value: ${bare}, estimate: false }.` }]
    : [{ path, remedy: ONE_CHOICE }];
}

/** A fault for each key on which two choices disagree, at the first options that do. */
export function checkClashes(reader: Reader, choices: readonly Choice[], design: Design): void {
  if (design === "one-at-a-time") return;
  const told = new Set<string>();
  choices.forEach(({ options }, c) => {
    for (const later of options)
      for (const earlier of choices.slice(0, c).flatMap((choice) => choice.options))
        for (const { path, remedy } of clashesOf(earlier.changes, later.changes, [], design === "cumulative")) {
          const id = JSON.stringify([earlier.choice, later.choice, path]);
          if (told.has(id)) continue;
          told.add(id);
          const { line } = reader.place([...pathOf(earlier), ...path]);
          reader.fault(
            pathOf(later),
            `clashes with ${pathOf(earlier).join(".")}${line ? ` on line ${line}` : ""}, since both set ${path.join(".")}. ${remedy}`,
            reader.place([...pathOf(later), ...path]),
          );
        }
  });
}
