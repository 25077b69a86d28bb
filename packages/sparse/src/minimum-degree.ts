import type { Adjacency } from "./pattern.js";

/** Rows by degree. A row is pushed again whenever its degree changes, and its older entries are skipped. */
class DegreeQueue {
  private readonly buckets: number[][] = [];
  private readonly degree: Int32Array;
  private lowest = 0;

  constructor(size: number) {
    this.degree = new Int32Array(size).fill(-1);
  }

  set(row: number, degree: number): void {
    if (this.degree[row] === degree) return;
    this.degree[row] = degree;
    while (this.buckets.length <= degree) this.buckets.push([]);
    this.buckets[degree].push(row);
    this.lowest = Math.min(this.lowest, degree);
  }

  takeLowest(): number {
    for (;;) {
      const row = this.buckets[this.lowest].pop();
      if (row === undefined) this.lowest++;
      else if (this.degree[row] === this.lowest) {
        this.degree[row] = -1;
        return row;
      }
    }
  }
}

/**
 * An approximate minimum degree order (Amestoy, Davis and Duff 1996), which suits grids, trees and crossed effects.
 * An eliminated row becomes a clique of its neighbours, kept as one list instead of as edges.
 */
export function minimumDegree(adjacency: Adjacency): number[] {
  const size = adjacency.length;
  const edges = adjacency.map((neighbours) => [...neighbours]);
  const cliquesOf: number[][] = adjacency.map(() => []);
  const members: number[][] = adjacency.map(() => []);
  const inClique = new Int32Array(size).fill(-1);
  const outside = new Int32Array(size);
  const countedAt = new Int32Array(size).fill(-1);
  const queue = new DegreeQueue(size);
  for (let row = 0; row < size; row++) queue.set(row, edges[row].length);

  const order: number[] = [];
  while (order.length < size) {
    const pivot = queue.takeLowest();
    order.push(pivot);
    const clique: number[] = [];
    inClique[pivot] = pivot;
    for (const list of [edges[pivot], ...cliquesOf[pivot].map((absorbed) => members[absorbed])]) {
      for (const row of list) {
        if (inClique[row] !== pivot) clique.push(row);
        inClique[row] = pivot;
      }
    }
    for (const absorbed of cliquesOf[pivot]) members[absorbed] = [];
    members[pivot] = clique;

    // How many members of each older clique lie outside the new one.
    for (const row of clique) {
      for (const older of cliquesOf[row]) {
        if (countedAt[older] !== pivot) outside[older] = members[older].length;
        countedAt[older] = pivot;
        outside[older]--;
      }
    }
    for (const row of clique) {
      edges[row] = edges[row].filter((other) => inClique[other] !== pivot);
      cliquesOf[row] = cliquesOf[row].filter((older) => outside[older] > 0);
      let degree = edges[row].length + clique.length - 1;
      for (const older of cliquesOf[row]) degree += outside[older];
      cliquesOf[row].push(pivot);
      queue.set(row, Math.min(degree, size - order.length));
    }
  }
  return order;
}
