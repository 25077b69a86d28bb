import type { Elimination } from "./elimination.js";
import type { Adjacency } from "./pattern.js";

/** Consecutive columns of L that share their rows (a supernode), stored as a dense block by columns. */
export interface Panel {
  readonly first: number;
  readonly width: number;
  /** Ascending. The panel's own columns come first. */
  readonly rows: Int32Array;
  readonly offset: number;
}

export interface Layout {
  readonly panels: readonly Panel[];
  /** The panel of each column. */
  readonly owner: Int32Array;
  /** The numbers that the panels hold in all. */
  readonly length: number;
}

/** Column j joins the panel before it if that pads the panel with few zeros. */
function joins({ parent, count }: Elimination, first: number, j: number): boolean {
  if (parent[j - 1] !== j) return false;
  const padding = j - first + count[j] - count[first];
  return padding <= 2 + count[first] / 6;
}

export function layOut(adjacency: Adjacency, elimination: Elimination): Layout {
  const { order, position, parent } = elimination;
  const size = order.length;
  const panels: Panel[] = [];
  const owner = new Int32Array(size);
  const inherited: Int32Array[][] = order.map(() => []);
  const seenBy = new Int32Array(size).fill(-1);
  let length = 0;
  for (let first = 0, end = 1; first < size; first = end++) {
    while (end < size && joins(elimination, first, end)) end++;
    const found: number[] = [];
    const include = (row: number): void => {
      if (row >= first && seenBy[row] !== first) found.push(row);
      seenBy[row] = first;
    };
    for (let j = first; j < end; j++) {
      owner[j] = panels.length;
      include(j);
      for (const neighbour of adjacency[order[j]]) include(position[neighbour]);
      for (const rows of inherited[j]) rows.forEach(include);
    }
    const rows = Int32Array.from(found).sort();
    const width = end - first;
    inherited[parent[end - 1]]?.push(rows.subarray(width));
    panels.push({ first, width, rows, offset: length });
    length += width * rows.length;
  }
  return { panels, owner, length };
}

/** Where entry (i, j) of L is stored, for i ≥ j. */
export function locate({ panels, owner }: Layout, i: number, j: number): number {
  const { first, width, rows, offset } = panels[owner[j]];
  let low = Math.min(i - first, width);
  for (let high = rows.length - 1; rows[low] < i; ) {
    const middle = (low + high) >> 1;
    if (rows[middle] < i) low = middle + 1;
    else high = middle;
  }
  return offset + (j - first) * rows.length + low;
}
