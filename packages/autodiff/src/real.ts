import type { Graph } from "./graph.js";
import { Op } from "./opcodes.js";

/** A value that depends on the inputs of a trace. It carries its graph, so any copy of this package can work on it. */
export class Traced {
  /** The graph that its operations are recorded in. */
  declare readonly graph: Graph;
  /** Its position in that graph. */
  declare readonly node: number;

  constructor(graph: Graph, node: number) {
    this.graph = graph;
    this.node = node;
  }

  /** Throws, so that an operator used by mistake is an error and not a NaN. */
  valueOf(): never {
    throw new TypeError("A traced value cannot be used with + - * / or <. Use add, sub, mul, div and select.");
  }
}

/** A plain number, which is computed on the spot, or a traced one, whose calculation is recorded. */
export type Real = number | Traced;
/** A list of numbers, any of which may be traced. */
export type Vector = readonly Real[];
/** A list of rows. */
export type Matrix = readonly Vector[];

export function nodeOf(graph: Graph, x: Real): number {
  if (typeof x === "number") return graph.constant(x);
  if (x.graph !== graph) throw new TypeError("Values from two different traces cannot be combined");
  return x.node;
}

/** A constant comes back as a plain number, so that a model can tell a structural zero by `x === 0`. */
export function realOf(graph: Graph, node: number): Real {
  return graph.ops[node] === Op.Constant ? graph.leaves[graph.left[node]] : new Traced(graph, node);
}

/**
 * The plain value of x at the point where it was traced. An `if` on it is decided once, and is not decided again when
 * the trace is replayed at other inputs: use `select` for that.
 */
export function currentValue(x: Real): number {
  return typeof x === "number" ? x : x.graph.valueAt(x.node);
}

/** Wraps f so that it runs once for each distinct list of arguments. Traced arguments must all come from one trace. */
export function memoize<T>(f: (values: Vector) => T): (values: Vector) => T {
  const results = new Map<string, T>();
  return (values) => {
    let key = "";
    for (const x of values) key += typeof x === "number" ? `${x} ` : `#${x.node} `;
    if (!results.has(key)) results.set(key, f(values));
    return results.get(key) as T;
  };
}
