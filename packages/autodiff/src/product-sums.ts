import { enlarged } from "./buffers.js";
import { type Graph, ONE } from "./graph.js";

const NEXT = 0;
const KEY = 1;
const FACTORS = 2;
const CELL = 4;

/** After so many products, those that have piled up are summed, while their factors are still in the cache. */
const GATHER_EVERY = 1 << 15;
/** A list is looked at if it has gained so many, and a key is summed if it has. */
const LONG_LIST = 32;
const LONG_SUM = 8;

/**
 * Sums of products that arrive in any order. Each product belongs to a list and has a key. Closing a list makes one
 * dot node for each of its keys, which is far cheaper to run and to differentiate than a chain of additions.
 */
export class ProductSums {
  /** The keys of the list last closed, and the nodes of their sums. */
  readonly keys: Int32Array;
  readonly sums: Int32Array;
  /** By list: the latest products, their number, and the earlier ones. */
  private readonly heads: Int32Array;
  private readonly lengths: Int32Array;
  private readonly settled: Int32Array;
  private readonly longLists: number[] = [];
  private added = 0;
  private readonly cursor: Int32Array;
  private cells: Int32Array = new Int32Array(1024);
  private used = CELL;
  private free = 0;
  private pairs: Int32Array = new Int32Array(256);

  constructor(
    private readonly graph: Graph,
    lists: number,
    keys: number,
  ) {
    this.heads = new Int32Array(lists);
    this.lengths = new Int32Array(lists);
    this.settled = new Int32Array(lists);
    this.keys = new Int32Array(keys);
    this.sums = new Int32Array(keys);
    this.cursor = new Int32Array(keys);
  }

  add(list: number, key: number, a: number, b: number): void {
    this.heads[list] = this.link(this.heads[list], key, a, b);
    if (++this.lengths[list] === LONG_LIST) this.longLists.push(list);
    this.added++;
  }

  /** Empties the list into `keys` and `sums`, and returns their length. */
  close(list: number): number {
    let head = this.heads[list];
    const earlier = this.settled[list];
    if (earlier !== 0) {
      const { cells } = this;
      let tail = earlier;
      while (cells[tail + NEXT] !== 0) tail = cells[tail + NEXT];
      cells[tail + NEXT] = head;
      head = earlier;
      this.settled[list] = 0;
    }
    if (head === 0) return 0;
    const count = this.sort(list, head);
    const { keys, cursor, pairs } = this;
    for (let k = 0, from = 0; k < count; k++) {
      const to = cursor[keys[k]];
      cursor[keys[k]] = 0;
      this.sums[k] = this.graph.dot(pairs, from, to);
      from = to;
    }
    return count;
  }

  /**
   * Now and then, makes partial sums of the long lists. One sum over all the years would fetch each factor from memory
   * again, at several times the cost of its product. It overwrites `keys`.
   */
  gather(): void {
    if (this.added < GATHER_EVERY) return;
    this.added = 0;
    const { keys, cursor, settled } = this;
    for (const list of this.longLists.splice(0)) {
      if (this.lengths[list] < LONG_LIST) continue;
      const count = this.sort(list, this.heads[list]);
      const { pairs } = this;
      for (let k = 0, from = 0; k < count; k++) {
        const key = keys[k];
        const to = cursor[key];
        cursor[key] = 0;
        if (to - from >= 2 * LONG_SUM)
          settled[list] = this.link(settled[list], key, this.graph.dot(pairs, from, to), ONE);
        else for (; from < to; from += 2) settled[list] = this.link(settled[list], key, pairs[from], pairs[from + 1]);
        from = to;
      }
    }
  }

  /** A new cell, ahead of `next`. */
  private link(next: number, key: number, a: number, b: number): number {
    let cell = this.free;
    if (cell === 0) {
      cell = this.used;
      this.used += CELL;
      if (cell === this.cells.length) this.cells = enlarged(this.cells, 0);
    } else this.free = this.cells[cell + NEXT];
    const { cells } = this;
    cells[cell + NEXT] = next;
    cells[cell + KEY] = key;
    cells[cell + FACTORS] = a;
    cells[cell + FACTORS + 1] = b;
    return cell;
  }

  /** A counting sort of the cells from `head` into `pairs`, which frees them. `cursor` is left at the end of each key. */
  private sort(list: number, head: number): number {
    const { cells, keys, cursor } = this;
    this.heads[list] = 0;
    this.lengths[list] = 0;
    let count = 0;
    let tail = head;
    for (let cell = head; cell !== 0; cell = cells[cell + NEXT]) {
      const key = cells[cell + KEY];
      if (cursor[key] === 0) keys[count++] = key;
      cursor[key] += 2;
      tail = cell;
    }
    let length = 0;
    for (let k = 0; k < count; k++) {
      length += cursor[keys[k]];
      cursor[keys[k]] = length - cursor[keys[k]];
    }
    if (length > this.pairs.length) this.pairs = new Int32Array(2 * length);
    const { pairs } = this;
    for (let cell = head; cell !== 0; cell = cells[cell + NEXT]) {
      const key = cells[cell + KEY];
      pairs[cursor[key]++] = cells[cell + FACTORS];
      pairs[cursor[key]++] = cells[cell + FACTORS + 1];
    }
    cells[tail + NEXT] = this.free;
    this.free = head;
    return count;
  }
}
