import { Pairs } from "./buffers.js";
import { ONE } from "./graph.js";
import { ProductSums } from "./product-sums.js";
import type { ReverseSweep } from "./reverse-sweep.js";

/** A node does not become a hub if it depends on one hub, on two variables, or on few hubs while it has few users. */
const FEW_HUBS = 3;
const FEW_USERS = 6;
/** A node that depends on more hubs than this is restated in terms of those hubs' own hubs, if they are fewer. */
const WIDE = 8;

/**
 * The differential of each node as a short weighted list of *hubs*: the variables, and the nodes where several paths
 * meet. Passing over the nodes between hubs keeps the Hessian's graph small: a whole row of an age-length matrix
 * becomes a function of one mean length. Nodes are numbered as in the sweep.
 */
export class Differentials {
  /** The pairs (hub, weight) of node n lie in `terms` from `starts[n]` to `starts[n + 1]`. */
  readonly terms: Pairs = new Pairs();
  readonly starts: Int32Array;
  /** The nodes, each after all the hubs of its differential. The variables come first. */
  readonly order: Int32Array;
  private readonly isHub: Uint8Array;
  /** The hub after which a hub is ordered: itself, unless it was restated. */
  private readonly anchor: Int32Array;
  private readonly seenBy: Int32Array;
  private readonly collected: ProductSums;

  /** `wanted` marks the nodes whose differentials are needed. Their ancestors get marked too. */
  constructor(
    private readonly sweep: ReverseSweep,
    wanted: Uint8Array,
  ) {
    const { span } = sweep;
    this.starts = new Int32Array(span + 1);
    this.isHub = new Uint8Array(span);
    this.anchor = new Int32Array(span);
    this.seenBy = new Int32Array(span);
    this.collected = new ProductSums(sweep.graph, 1, span);
    const users = this.countUsers(wanted);
    for (let n = 0; n < span; this.starts[++n] = this.terms.length) {
      if (sweep.active[n] === 2) this.isHub[n] = 1;
      else if (wanted[n] !== 0) this.derive(n, users[n]);
    }
    this.order = this.sorted(wanted);
  }

  private countUsers(wanted: Uint8Array): Int32Array {
    const { span, ends, edges } = this.sweep;
    const users = new Int32Array(span);
    for (let n = span - 1; n >= 0; n--) {
      if (wanted[n] === 0) continue;
      for (let e = ends[n + 1]; e < ends[n]; e += 2) {
        wanted[edges.data[e]] = 1;
        users[edges.data[e]]++;
      }
    }
    return users;
  }

  private derive(n: number, users: number): void {
    const { collected } = this;
    const { active, ends, edges } = this.sweep;
    for (let e = ends[n + 1]; e < ends[n]; e += 2) {
      const operand = edges.data[e];
      if (this.isHub[operand] !== 0) collected.add(0, operand, edges.data[e + 1], ONE);
      else this.collectThrough(operand, edges.data[e + 1]);
    }
    let count = collected.close(0);
    const isSimple = count <= 1 || (count === 2 && active[collected.keys[0]] === 2 && active[collected.keys[1]] === 2);
    this.isHub[n] = isSimple || (count <= FEW_HUBS && users <= FEW_USERS) ? 0 : 1;
    this.anchor[n] = n;
    if (count > WIDE) count = this.restated(n, count);
    for (let k = 0; k < count; k++) this.terms.push(collected.keys[k], collected.sums[k]);
  }

  private collectThrough(n: number, weight: number): void {
    const { data } = this.terms;
    for (let t = this.starts[n]; t < this.starts[n + 1]; t += 2) this.collected.add(0, data[t], weight, data[t + 1]);
  }

  /**
   * The total over a hundred length bins depends on fewer quantities than there are bins. It is restated in those,
   * and ordered ahead of the bins; otherwise scaling a composition to 1 would couple every bin with every other.
   */
  private restated(n: number, count: number): number {
    const { collected, starts, seenBy } = this;
    const { active } = this.sweep;
    const { data } = this.terms;
    let distinct = 0;
    let anchor = 0;
    for (let k = 0; k < count; k++) {
      const hub = collected.keys[k];
      if (active[hub] === 2) distinct++;
      for (let t = starts[hub]; t < starts[hub + 1]; t += 2) {
        if (seenBy[data[t]] === n) continue;
        seenBy[data[t]] = n;
        distinct++;
        anchor = Math.max(anchor, this.anchor[data[t]]);
      }
    }
    if (distinct >= count) return count;
    this.anchor[n] = anchor;
    for (let k = 0; k < count; k++) {
      if (active[collected.keys[k]] === 2) collected.add(0, collected.keys[k], collected.sums[k], ONE);
      else this.collectThrough(collected.keys[k], collected.sums[k]);
    }
    return collected.close(0);
  }

  /** A stable counting sort: the variables, the hubs by their anchors, and then the rest. */
  private sorted(wanted: Uint8Array): Int32Array {
    const { span, active } = this.sweep;
    const rank = new Int32Array(span);
    const next = new Int32Array(span + 3);
    for (let n = 0; n < span; n++) {
      if (wanted[n] === 0) continue;
      rank[n] = active[n] === 2 ? 0 : this.isHub[n] !== 0 ? 1 + this.anchor[n] : span + 1;
      next[rank[n] + 1]++;
    }
    for (let r = 1; r < next.length; r++) next[r] += next[r - 1];
    const order = new Int32Array(next[span + 2]);
    for (let n = 0; n < span; n++) if (wanted[n] !== 0) order[next[rank[n]]++] = n;
    return order;
  }
}
