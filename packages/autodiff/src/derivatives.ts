import { pushEdges } from "./edge-pushing.js";
import { Graph } from "./graph.js";
import { Op } from "./opcodes.js";
import { currentValue, nodeOf, type Real, realOf, Traced } from "./real.js";
import { ReverseSweep } from "./reverse-sweep.js";

/** One triangle of a symmetric matrix, without its structural zeros. */
export interface SparseSymmetric<T> {
  /** The number of rows, and of columns. */
  readonly size: number;
  /**
   * The row of each entry, from 0. An entry may lie on either side of the diagonal, and its mirror image is left out.
   */
  readonly rows: Int32Array;
  /** The column of each entry, from 0. */
  readonly columns: Int32Array;
  /** The value of each entry, in the order of `rows` and `columns`. */
  readonly values: T;
}

function sweepOf(f: Traced, variables: readonly Traced[]): { sweep: ReverseSweep; gradient: Real[] } {
  const nodes = variables.map((x) => nodeOf(f.graph, x));
  const sweep = new ReverseSweep(f.graph, f.node, nodes);
  return { sweep, gradient: nodes.map((node) => realOf(f.graph, sweep.adjoints[node - sweep.base])) };
}

/** The partial derivatives of f, as traced values that can be differentiated in their turn. */
export function gradient(f: Real, variables: readonly Traced[]): Real[] {
  return typeof f === "number" ? variables.map(() => 0) : sweepOf(f, variables).gradient;
}

/** The first and second derivatives of f, as traced values. */
export function gradientAndHessian(
  f: Real,
  variables: readonly Traced[],
): { gradient: Real[]; hessian: SparseSymmetric<Real[]> } {
  const size = variables.length;
  if (typeof f === "number" || size === 0) {
    const none = new Int32Array(0);
    return { gradient: variables.map(() => 0), hessian: { size, rows: none, columns: none, values: [] } };
  }
  const { sweep, gradient } = sweepOf(f, variables);
  const { between, weights } = pushEdges(sweep);
  const index = new Int32Array(sweep.span);
  for (let i = 0; i < size; i++) index[variables[i].node - sweep.base] = i;
  const [rows, columns] = [0, 1].map(() => new Int32Array(weights.length));
  for (let k = 0; k < weights.length; k++) {
    rows[k] = index[between.data[2 * k]];
    columns[k] = index[between.data[2 * k + 1]];
  }
  return { gradient, hessian: { size, rows, columns, values: weights.map((node) => realOf(f.graph, node)) } };
}

/** f(x) and f′(x), for a plain or a traced x. f may use other traced values. */
export function valueAndSlope(f: (x: Real) => Real, x: Real): { value: Real; slope: Real } {
  const probe = typeof x === "number" ? f(x) : x;
  const traced = typeof probe === "number" ? undefined : probe.graph;
  const graph = traced ?? new Graph();
  const variable = new Traced(graph, graph.fresh(Op.Copy, nodeOf(graph, x)));
  const value = f(variable);
  const [slope] = gradient(value, [variable]);
  return traced ? { value, slope } : { value: currentValue(value), slope: currentValue(slope) };
}
