import { enlarged } from "./buffers.js";
import type { Graph } from "./graph.js";

const NEXT = 0;
const KEY = 1;
const FACTORS = 2;
const CELL = 4;

/**
 * Sums of products that arrive in any order. Each product belongs to a list and has a key. Closing a list makes one
 * dot node for each of its keys, which is far cheaper to run and to differentiate than a chain of additions.
 */
export class ProductSums {
  /** The keys of the list last closed, and the nodes of their sums. */
  readonly keys: Int32Array;
  readonly sums: Int32Array;
  private readonly heads: Int32Array;
  private readonly cursor: Int32Array;
  private cells: Int32Array = new Int32Array(1 << 14);
  private used = CELL;
  private free = 0;
  private pairs: Int32Array = new Int32Array(1024);

  constructor(
    private readonly graph: Graph,
    lists: number,
    keys: number,
  ) {
    this.heads = new Int32Array(lists);
    this.keys = new Int32Array(keys);
    this.sums = new Int32Array(keys);
    this.cursor = new Int32Array(keys);
  }

  add(list: number, key: number, a: number, b: number): void {
    let cell = this.free;
    if (cell === 0) {
      cell = this.used;
      this.used += CELL;
      if (cell === this.cells.length) this.cells = enlarged(this.cells, 0);
    } else this.free = this.cells[cell + NEXT];
    const { cells } = this;
    cells[cell + NEXT] = this.heads[list];
    cells[cell + KEY] = key;
    cells[cell + FACTORS] = a;
    cells[cell + FACTORS + 1] = b;
    this.heads[list] = cell;
  }

  /** Empties the list into `keys` and `sums`, and returns their length. */
  close(list: number): number {
    const head = this.heads[list];
    if (head === 0) return 0;
    const { cells, keys, cursor } = this;
    this.heads[list] = 0;

    // A counting sort by key.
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

    for (let k = 0, from = 0; k < count; k++) {
      const to = cursor[keys[k]];
      cursor[keys[k]] = 0;
      this.sums[k] = this.graph.dot(pairs, from, to);
      from = to;
    }
    return count;
  }
}
