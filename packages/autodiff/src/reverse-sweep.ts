import { Pairs } from "./buffers.js";
import { type Graph, MINUS_ONE, ONE, ZERO } from "./graph.js";
import { Op } from "./opcodes.js";
import { ProductSums } from "./product-sums.js";
import { firstDerivative } from "./rules.js";

/**
 * The symbolic derivatives of one output with respect to every node between some variables and it. Nodes older than
 * all the variables cannot matter, so arrays by node are shifted down by `base`.
 */
export class ReverseSweep {
  readonly base: number;
  /** How many nodes the arrays cover. */
  readonly span: number;
  /** 1 for a node that varies with the variables, and 2 for a variable. */
  readonly active: Uint8Array;
  /** The node of d(output)/d(node). */
  readonly adjoints: Int32Array;
  /** The pairs (active operand, partial derivative) of node n lie in `edges` from `ends[n + 1]` to `ends[n]`. */
  readonly edges: Pairs = new Pairs();
  readonly ends: Int32Array;

  constructor(
    readonly graph: Graph,
    output: number,
    variables: readonly number[],
  ) {
    this.base = variables.reduce((oldest, node) => Math.min(oldest, node), output);
    this.span = variables.reduce((youngest, node) => Math.max(youngest, node), output) + 1 - this.base;
    this.active = new Uint8Array(this.span);
    this.adjoints = new Int32Array(this.span);
    this.ends = new Int32Array(this.span + 1);
    for (const node of variables) this.active[node - this.base] = 2;
    this.markActive();
    this.sweep(output - this.base);
  }

  isActive(node: number): boolean {
    return node >= this.base && this.active[node - this.base] !== 0;
  }

  private markActive(): void {
    const { ops, left, right, terms } = this.graph;
    for (let n = 0; n < this.span; n++) {
      const node = n + this.base;
      const op = ops[node];
      if (op <= Op.Input || this.active[n] !== 0) continue;
      let varies = false;
      if (op >= Op.Sum) for (let i = left[node]; i < right[node] && !varies; i++) varies = this.isActive(terms.data[i]);
      else if (op < Op.Step) varies = this.isActive(right[node]) || (op !== Op.Gate && this.isActive(left[node]));
      if (varies) this.active[n] = 1;
    }
  }

  private sweep(output: number): void {
    const { edges, base } = this;
    const incoming = new ProductSums(this.graph, this.span, 1);
    if (this.active[output] !== 0) incoming.add(output, 0, ONE, ONE);
    for (let n = this.span - 1; n >= 0; this.ends[n--] = edges.length) {
      if (incoming.close(n) === 0 || incoming.sums[0] === ZERO) continue;
      const adjoint = incoming.sums[0];
      this.adjoints[n] = adjoint;
      if (this.active[n] === 2) continue;
      const from = edges.length;
      this.listPartials(n + base);
      for (let e = from; e < edges.length; e += 2) incoming.add(edges.data[e], 0, adjoint, edges.data[e + 1]);
    }
  }

  private listPartials(node: number): void {
    const { graph: g, edges, base } = this;
    const op = g.ops[node];
    const a = g.left[node];
    const b = g.right[node];
    if (op >= Op.Sum) {
      const terms = g.terms.data;
      for (let i = a; i < b; i++) if (this.isActive(terms[i])) edges.push(terms[i] - base, terms[i ^ 1]);
    } else if (op > Op.Gate) edges.push(a - base, firstDerivative(g, node));
    else if (op === Op.Gate) edges.push(b - base, g.apply(Op.Step, a));
    else {
      if (this.isActive(a)) edges.push(a - base, op === Op.Multiply ? b : op === Op.Divide ? g.divide(ONE, b) : ONE);
      if (!this.isActive(b)) return;
      if (op === Op.Divide) edges.push(b - base, g.multiply(node, g.negate(g.divide(ONE, b))));
      else edges.push(b - base, op === Op.Multiply ? a : op === Op.Add ? ONE : MINUS_ONE);
    }
  }
}
