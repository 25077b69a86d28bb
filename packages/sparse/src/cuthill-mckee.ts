import type { Adjacency } from "./pattern.js";

/**
 * The reverse Cuthill–McKee order, which suits time series and other banded patterns. Rows that touch much of the
 * matrix would join every level of the search, so they are set aside and come last.
 */
export function reverseCuthillMcKee(adjacency: Adjacency): number[] {
  const crowded = Math.max(50, adjacency.length / 4);
  const placed = adjacency.map((neighbours) => neighbours.length > crowded);
  const backwards = [...placed.keys()].filter((row) => placed[row]);
  const visitedIn = new Int32Array(adjacency.length);
  let searches = 0;

  const breadthFirst = (root: number): number[] => {
    const reached = [root];
    visitedIn[root] = ++searches;
    for (let head = 0; head < reached.length; head++) {
      const found: number[] = [];
      for (const row of adjacency[reached[head]]) {
        if (placed[row] || visitedIn[row] === searches) continue;
        visitedIn[row] = searches;
        found.push(row);
      }
      for (const row of found.sort((a, b) => adjacency[a].length - adjacency[b].length)) reached.push(row);
    }
    return reached;
  };
  const farthestFrom = (root: number): number => breadthFirst(root).pop() ?? root;

  for (let seed = 0; seed < adjacency.length; seed++) {
    if (placed[seed]) continue;
    for (const row of breadthFirst(farthestFrom(farthestFrom(seed)))) {
      placed[row] = true;
      backwards.push(row);
    }
  }
  return backwards.reverse();
}
