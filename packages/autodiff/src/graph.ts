import { enlarged, Pairs } from "./buffers.js";
import { type Call, type Callee, makeCalls } from "./calls.js";
import { Op } from "./opcodes.js";
import { evaluate } from "./scalar.js";

/** Every graph starts with these constants. */
export const ZERO = 0;
export const ONE = 1;
export const MINUS_ONE = 2;
export const TWO = 3;

/** A repeat of a node is sought among this many of the latest users of its youngest operand. A miss is harmless. */
const SEARCH_DEPTH = 8;

/** A search for a root makes a small graph of its own, and a simulation makes thousands of those. */
const FIRST_SIZE = 2048;

/** Thrown before a graph takes more memory than its owner allows. */
export class GraphSizeError extends RangeError {
  constructor(
    /** The most that was allowed. */
    readonly limit: number,
    /** What there were too many of, in the plural. */
    readonly what = "operations",
  ) {
    super(`The calculation needs more than ${limit} ${what}`);
  }
}

/**
 * A calculation as a list of scalar operations, each after its operands. Nodes go by their positions. Constants are
 * folded and repeats are merged as the nodes arrive.
 */
export class Graph {
  size = 0;
  ops: Uint8Array = new Uint8Array(FIRST_SIZE);
  /** 0 for a constant; otherwise the highest tier of the inputs that the node depends on. */
  tiers: Uint8Array = new Uint8Array(FIRST_SIZE);
  /** The first operand. For a sum or a dot product, where its pairs start in `terms`; for a leaf, its place in `leaves`. */
  left: Int32Array = new Int32Array(FIRST_SIZE);
  /** The second operand, or ZERO. For a sum or a dot product, where its pairs end. */
  right: Int32Array = new Int32Array(FIRST_SIZE);
  /** The factors of dot products. A sum's second factors are all ONE. */
  readonly terms: Pairs = new Pairs();
  readonly leaves: number[] = [];
  readonly calls: Map<number, Call> = new Map();
  private latestUser: Int32Array = new Int32Array(FIRST_SIZE);
  private earlierUser: Int32Array = new Int32Array(FIRST_SIZE);
  private readonly constants = new Map<number, number>();
  private values: Float64Array = new Float64Array(0);
  private evaluated = 0;

  constructor(private readonly limit: number = Infinity) {
    for (const value of [0, 1, -1, 2]) this.constant(value);
  }

  constant(value: number): number {
    let node = this.constants.get(value);
    if (node === undefined) {
      node = this.append(Op.Constant, this.leaves.push(value) - 1, ZERO, 0);
      this.constants.set(value, node);
    }
    return node;
  }

  input(value: number, tier: number): number {
    return this.append(Op.Input, this.leaves.push(value) - 1, ZERO, tier);
  }

  /** A copy that is never merged or folded, so that derivatives can be taken with respect to it. */
  fresh(op: Op.Copy | Op.Detach, a: number): number {
    return this.append(op, a, ZERO, Math.max(1, this.tiers[a]));
  }

  /** The nodes of a callee's results. Whatever uses any of them must use the first. */
  call(callee: Callee, a: number, b: number, count: number): readonly number[] {
    const ready = this.apply(Op.Add, a, b);
    const results = Array.from({ length: count }, () => this.append(Op.Outside, ready, ZERO, this.tiers[ready]));
    this.calls.set(results[0], { callee, a, b, results });
    return results;
  }

  apply(op: Op, a: number, b: number = ZERO): number {
    const { ops, left, right, tiers, earlierUser } = this;
    const tier = Math.max(tiers[a], tiers[b]);
    if (tier === 0) return this.constant(evaluate(op, this.leaves[left[a]], this.leaves[left[b]]));
    const youngest = Math.max(a, b);
    let user = this.latestUser[youngest];
    for (let depth = 0; user !== 0 && depth < SEARCH_DEPTH; depth++, user = earlierUser[user]) {
      if (left[user] === a && right[user] === b && ops[user] === op) return user;
    }
    return this.usedBy(youngest, this.append(op, a, b, tier));
  }

  add(a: number, b: number): number {
    if (a === ZERO || b === ZERO) return a + b;
    return a < b ? this.apply(Op.Add, a, b) : this.apply(Op.Add, b, a);
  }

  subtract(a: number, b: number): number {
    if (a === b) return ZERO;
    if (b === ZERO) return a;
    return a === ZERO ? this.negate(b) : this.apply(Op.Subtract, a, b);
  }

  negate(a: number): number {
    return this.ops[a] === Op.Negate ? this.left[a] : this.apply(Op.Negate, a);
  }

  multiply(a: number, b: number): number {
    const older = Math.min(a, b);
    const younger = Math.max(a, b);
    if (older > MINUS_ONE) return this.apply(Op.Multiply, older, younger);
    return older === ZERO ? ZERO : older === ONE ? younger : this.negate(younger);
  }

  divide(a: number, b: number): number {
    if (a === b) return ONE;
    return a === ZERO || b === ONE ? a : this.apply(Op.Divide, a, b);
  }

  /** Takes exponentials out of the logarithm, so that a model may multiply and still be linear on the log scale. */
  log(a: number): number {
    const { ops, left, right } = this;
    if (ops[a] === Op.Exp) return left[a];
    if (ops[a] === Op.Multiply && (ops[left[a]] === Op.Exp || ops[right[a]] === Op.Exp)) {
      return this.add(this.log(left[a]), this.log(right[a]));
    }
    return this.apply(Op.Log, a);
  }

  /** The sum of the products of the pairs in `pairs[from, to)`, which it rearranges. */
  dot(pairs: Int32Array, from: number, to: number): number {
    if (to - from === 2) return this.multiply(pairs[from], pairs[from + 1]);
    const { tiers } = this;
    let end = from;
    let top = 0;
    for (let i = from; i < to; i += 2) {
      const a = pairs[i];
      const b = pairs[i + 1];
      if (a === ZERO || b === ZERO) continue;
      pairs[end++] = Math.max(a, b);
      pairs[end++] = Math.min(a, b);
      top = Math.max(top, tiers[a], tiers[b]);
    }
    // The terms of lower tiers are added up on their own, since they change less often.
    let lower = from;
    for (let i = from; i < end; i += 2) {
      const a = pairs[i];
      const b = pairs[i + 1];
      if (tiers[a] < top && tiers[b] < top) continue;
      pairs[i] = pairs[lower];
      pairs[i + 1] = pairs[lower + 1];
      pairs[lower++] = a;
      pairs[lower++] = b;
    }
    if (lower < end) {
      pairs[lower] = this.dot(pairs, lower, end);
      pairs[lower + 1] = ONE;
      end = pairs[lower] === ZERO ? lower : lower + 2;
    }
    return this.manyTerms(pairs, from, end, top);
  }

  /** The node's value at the inputs' values. Nodes are interpreted in order, once, when a value is first asked for. */
  valueAt(node: number): number {
    if (this.values.length < this.size) this.values = enlarged(this.values, this.size);
    const { ops, left, right, values } = this;
    const terms = this.terms.data;
    for (; this.evaluated <= node; this.evaluated++) {
      const n = this.evaluated;
      if (ops[n] <= Op.Input) values[n] = this.leaves[left[n]];
      else if (ops[n] === Op.Outside) makeCalls(this.calls, values, n, n + 1);
      else if (ops[n] < Op.Sum) values[n] = evaluate(ops[n], values[left[n]], values[right[n]]);
      else {
        let total = 0;
        for (let i = left[n]; i < right[n]; i += 2) total += values[terms[i]] * values[terms[i + 1]];
        values[n] = total;
      }
    }
    return values[node];
  }

  setInput(node: number, value: number): void {
    this.leaves[this.left[node]] = value;
    this.evaluated = Math.min(this.evaluated, node);
  }

  private manyTerms(pairs: Int32Array, from: number, to: number, tier: number): number {
    const length = to - from;
    if (length === 0) return ZERO;
    if (length === 2) return this.multiply(pairs[from], pairs[from + 1]);
    if (tier === 0) {
      let total = 0;
      for (let i = from; i < to; i += 2)
        total += this.leaves[this.left[pairs[i]]] * this.leaves[this.left[pairs[i + 1]]];
      return this.constant(total);
    }
    if (length === 4) {
      const first = pairs[from + 1];
      const second = pairs[from + 3];
      if (first === ONE && second === ONE) return this.add(pairs[from], pairs[from + 2]);
      if (first === ONE && second === MINUS_ONE) return this.subtract(pairs[from], pairs[from + 2]);
      if (first === MINUS_ONE && second === ONE) return this.subtract(pairs[from + 2], pairs[from]);
    }
    const { terms } = this;
    const start = terms.length;
    if (start + length > terms.data.length) {
      if (start > 2 * this.limit) throw new GraphSizeError(this.limit);
      terms.data = enlarged(terms.data, start + length);
    }
    const { data } = terms;
    let op = Op.Sum;
    let youngest = 0;
    for (let i = 0; i < length; i += 2) {
      data[start + i] = pairs[from + i];
      data[start + i + 1] = pairs[from + i + 1];
      if (pairs[from + i + 1] !== ONE) op = Op.Dot;
      if (pairs[from + i] > youngest) youngest = pairs[from + i];
    }
    let user = this.latestUser[youngest];
    for (let depth = 0; user !== 0 && depth < SEARCH_DEPTH; depth++, user = this.earlierUser[user]) {
      const other = this.left[user];
      if (this.ops[user] !== op || this.right[user] - other !== length) continue;
      let same = 0;
      while (same < length && data[other + same] === data[start + same]) same++;
      if (same === length) return user;
    }
    terms.length += length;
    return this.usedBy(youngest, this.append(op, start, terms.length, tier));
  }

  private usedBy(operand: number, node: number): number {
    this.earlierUser[node] = this.latestUser[operand];
    this.latestUser[operand] = node;
    return node;
  }

  private append(op: Op, left: number, right: number, tier: number): number {
    const node = this.size++;
    if (node === this.ops.length) this.enlarge();
    this.ops[node] = op;
    this.left[node] = left;
    this.right[node] = right;
    this.tiers[node] = tier;
    return node;
  }

  private enlarge(): void {
    if (this.size > this.limit) throw new GraphSizeError(this.limit);
    const length = this.ops.length * (this.size < 1e5 ? 4 : 2);
    this.ops = enlarged(this.ops, length);
    this.tiers = enlarged(this.tiers, length);
    this.left = enlarged(this.left, length);
    this.right = enlarged(this.right, length);
    this.latestUser = enlarged(this.latestUser, length);
    this.earlierUser = enlarged(this.earlierUser, length);
  }
}
