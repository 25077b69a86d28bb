import { reverseCuthillMcKee } from "./cuthill-mckee.js";
import { minimumDegree } from "./minimum-degree.js";
import type { Adjacency } from "./pattern.js";

/** The shape of the factor L under one order of the rows. Everything but `order` and `position` is in that order. */
export interface Elimination {
  readonly order: readonly number[];
  readonly position: Int32Array;
  /** The first row below the diagonal in each column, or −1. */
  readonly parent: Int32Array;
  /** The number of entries in each column, the diagonal included. */
  readonly count: Int32Array;
  /** The sum of the squared counts, which is about twice the multiplications of a factorisation. */
  readonly work: number;
}

/** Below this much work a factorisation takes microseconds, and a better order would never repay the search. */
const NEGLIGIBLE_WORK = 5e5;

function eliminate(adjacency: Adjacency, order: readonly number[]): Elimination {
  const size = order.length;
  const position = new Int32Array(size);
  for (let i = 0; i < size; i++) position[order[i]] = i;
  const parent = new Int32Array(size).fill(-1);
  const count = new Int32Array(size).fill(1);
  const lastRow = new Int32Array(size).fill(-1);
  // Row i of L holds the columns on the paths from the entries of row i of A up the elimination tree.
  for (let i = 0; i < size; i++) {
    const neighbours = adjacency[order[i]];
    for (let k = 0; k < neighbours.length; k++) {
      for (let j = position[neighbours[k]]; j < i && lastRow[j] !== i; j = parent[j]) {
        lastRow[j] = i;
        count[j]++;
        if (parent[j] < 0) parent[j] = i;
      }
    }
  }
  return { order, position, parent, count, work: count.reduce((work, entries) => work + entries * entries, 0) };
}

/** The same factor with every column directly after its descendants, which brings similar columns together. */
function postorder({ order, parent }: Elimination): number[] {
  const children: number[][] = order.map(() => []);
  const stack: number[] = [];
  for (let j = 0; j < order.length; j++) (children[parent[j]] ?? stack).push(j);
  const backwards: number[] = [];
  for (let j = stack.pop(); j !== undefined; j = stack.pop()) {
    backwards.push(order[j]);
    for (const child of children[j]) stack.push(child);
  }
  return backwards.reverse();
}

/** The cheapest of the given order, reverse Cuthill–McKee and minimum degree. */
export function bestElimination(adjacency: Adjacency): Elimination {
  const given = eliminate(adjacency, [...adjacency.keys()]);
  const unavoidable = adjacency.reduce((entries, neighbours) => entries + 1 + neighbours.length / 2, 0);
  let best = given;
  for (const ordering of [reverseCuthillMcKee, minimumDegree]) {
    if (best.work < NEGLIGIBLE_WORK || best.count.reduce((a, b) => a + b) <= unavoidable) break;
    const candidate = eliminate(adjacency, ordering(adjacency));
    if (candidate.work < best.work) best = candidate;
  }
  return best === given ? given : eliminate(adjacency, postorder(best));
}
