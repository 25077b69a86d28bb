import { enlarged } from "./buffers.js";
import { add, detach, div, exp, log, max, mul, sub } from "./functions.js";
import { type Graph, ONE } from "./graph.js";
import { nodeOf, type Real, realOf, type Traced, type Vector } from "./real.js";

let pairs: Int32Array = new Int32Array(256);

function weightedSum(x: Vector, weights: Vector | undefined): Real {
  if (pairs.length < 2 * x.length + 2) pairs = enlarged(pairs, 2 * x.length + 2);
  let graph: Graph | undefined;
  let constant = 0;
  let length = 0;
  for (let i = 0; i < x.length; i++) {
    const a = x[i];
    const b = weights ? weights[i] : 1;
    if (a === 0 || b === 0) continue;
    if (typeof a === "number" && typeof b === "number") constant += a * b;
    else {
      graph ??= (typeof a === "number" ? (b as Traced) : a).graph;
      pairs[length++] = nodeOf(graph, a);
      pairs[length++] = b === 1 ? ONE : nodeOf(graph, b);
    }
  }
  if (!graph) return constant;
  if (constant !== 0) {
    pairs[length++] = graph.constant(constant);
    pairs[length++] = ONE;
  }
  return realOf(graph, graph.dot(pairs, 0, length));
}

/** One operation for the whole sum. Use it in place of `add` in a loop, which makes far larger derivatives. */
export const sum = (x: Vector): Real => weightedSum(x, undefined);

/** Σ xᵢ yᵢ. Throws if the lengths differ. */
export function dot(x: Vector, y: Vector): Real {
  if (x.length !== y.length)
    throw new RangeError(`dot needs two lists of the same length, but was given ${x.length} and ${y.length} elements`);
  return weightedSum(x, y);
}

/** The arithmetic mean. */
export const mean = (x: Vector): Real => div(sum(x), x.length);
/** Each element times the factor. */
export const scale = (x: Vector, factor: Real): Real[] => x.map((element) => mul(element, factor));
/** The product element by element. */
export const times = (x: Vector, y: Vector): Real[] => x.map((element, i) => mul(element, y[i]));
/** x scaled to sum to 1. */
export const normalize = (x: Vector): Real[] => scale(x, div(1, sum(x)));

/** log Σ exp(x), without overflow. */
export function logSumExp(x: Vector): Real {
  const top = detach(x.reduce((a, b) => max(a, b)));
  return add(top, log(sum(x.map((element) => exp(sub(element, top))))));
}
