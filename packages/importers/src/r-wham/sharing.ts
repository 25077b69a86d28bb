// The labels that several parameters have in common, as `shared` tags.
import type { KeyPath } from "@wham-ts/formats";
import type { Link } from "@wham-ts/laplace";
import { distinctNames } from "@wham-ts/model/documents";
import { groupBy } from "@wham-ts/model/lists";
import type { Cell } from "./cells.js";
import { type Draft, isSame, type Written } from "./draft.js";

/** A parameter that has been written. */
export interface Sharer {
  readonly path: KeyPath;
  readonly cells: readonly Cell[];
  readonly links: readonly Link[];
  readonly names: readonly (string | number)[];
  readonly isShareable: boolean;
}

const nodeAt = (file: Written, path: KeyPath): Written | undefined =>
  path.reduce((node: Written | undefined, key) => node?.[key] as Written | undefined, file);

const labelsOf = ({ cells }: Sharer): (string | null)[] => cells.map(({ label }) => label ?? null);

/** What the parameter is, without the names of its owners: `survival-sd`. */
function kindOf(path: KeyPath): string {
  const isName = (k: number): boolean => k === 1 || path[k - 1] === "regions" || path[k - 1] === "moves";
  const keys = path.filter(
    (key, k) => typeof key === "string" && !isName(k) && !["regions", "moves", "deviations"].includes(key),
  );
  return (keys.length > 1 && keys[0] !== "selectivity" ? keys.slice(1) : keys).join("-").replace(/[A-Z]/g, "-$&");
}

function tagShared(draft: Draft, file: Written): void {
  const uses = draft.parameters.flatMap((sharer) =>
    sharer.cells.flatMap((cell, k) => (cell.label ? [{ sharer, cell, k }] : [])),
  );
  const byLabel = groupBy(uses, ({ cell }) => cell.label);
  const sharersOf = (label: string): Sharer[] => [...new Set(byLabel.get(label)?.map(({ sharer }) => sharer))];
  const taken = new Set<string>();
  for (const [label = "", members] of byLabel) {
    const sharers = sharersOf(label);
    const [first] = sharers;
    const nodes = sharers.map(({ path }) => nodeAt(file, path) ?? {});
    if (sharers.length < 2 || typeof nodes[0].shared === "string") continue;
    const cells = members.map(({ cell }) => cell);
    if (sharers.some(({ isShareable }) => !isShareable)) {
      draft.refuseCells(
        cells,
        "ties initial numbers across stocks or regions",
        "A model file cannot share them. Give them labels of their own in the map.",
      );
      continue;
    }
    if (members.some(({ sharer, k }) => !isSame(sharer.links[k], first.links[members[0].k]))) {
      draft.refuseCells(cells, "ties cells whose links or bounds differ", "Give them labels of their own in the map.");
      continue;
    }
    const [tag] = distinctNames([kindOf(first.path)], () => "shared", taken);
    const areAlike = labelsOf(first).every(
      (each) =>
        !each ||
        sharersOf(each).every((other) => isSame([labelsOf(other), other.links], [labelsOf(first), first.links])),
    );
    sharers.forEach((sharer, s) => {
      const elements = members.filter((member) => member.sharer === sharer).map(({ k }) => sharer.names[k]);
      const isWhole = areAlike || sharer.cells.length === 1;
      nodes[s].shared = isWhole ? tag : { ...(nodes[s].shared as Written), [tag]: elements };
      if (!isWhole) nodes[s].estimate = Array.isArray(nodes[s].estimate) ? nodes[s].estimate : [...sharer.names];
    });
  }
}

/** Adds the tags, and makes a bare value of each known parameter that has no other keys. */
export function settleParameters(draft: Draft, file: Written): void {
  tagShared(draft, file);
  for (const { path } of draft.parameters) {
    const [parent, node] = [nodeAt(file, path.slice(0, -1)), nodeAt(file, path)];
    const keys = Object.values(node ?? {}).filter((each) => each !== undefined);
    if (parent && node?.estimate === false && keys.length === 2) parent[path[path.length - 1]] = node.value;
  }
}
