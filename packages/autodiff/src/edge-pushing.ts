// The sparse Hessian as new nodes of the graph, by edge pushing (Gower and Mello 2012). Each nonlinear node starts a
// second derivative between its operands. These are pushed back along the differentials until they join two variables.
import { Pairs } from "./buffers.js";
import { Differentials } from "./differentials.js";
import { ONE, TWO, ZERO } from "./graph.js";
import { Op } from "./opcodes.js";
import { ProductSums } from "./product-sums.js";
import type { ReverseSweep } from "./reverse-sweep.js";
import { weightedSecondDerivative } from "./rules.js";

/** Symmetric second derivatives: the pairs of nodes, numbered as in the sweep, and the node of each pair's weight. */
export interface Curvatures {
  readonly between: Pairs;
  readonly weights: number[];
}

function localCurvatures(sweep: ReverseSweep): Curvatures {
  const { graph: g, base, span, adjoints, active, edges, ends } = sweep;
  const between = new Pairs();
  const weights: number[] = [];
  const record = (a: number, b: number, weight: number): void => {
    if (weight === ZERO) return;
    between.push(a - base, b - base);
    weights.push(weight);
  };
  const product = (a: number, b: number, weight: number): void => {
    if (sweep.isActive(a) && sweep.isActive(b)) record(a, b, a === b ? g.multiply(TWO, weight) : weight);
  };
  for (let n = 0; n < span; n++) {
    const adjoint = adjoints[n];
    if (adjoint === ZERO || active[n] === 2) continue;
    const node = n + base;
    const op = g.ops[node];
    const a = g.left[node];
    const b = g.right[node];
    if (op === Op.Multiply) product(a, b, adjoint);
    else if (op === Op.Dot) for (let i = a; i < b; i += 2) product(g.terms.data[i], g.terms.data[i + 1], adjoint);
    else if (op === Op.Divide && sweep.isActive(b)) {
      const reciprocal = g.divide(ONE, b);
      const mixed = g.multiply(g.multiply(adjoint, reciprocal), g.negate(reciprocal));
      product(a, b, mixed);
      record(b, b, g.multiply(g.multiply(mixed, node), g.constant(-2)));
    } else if (op > Op.Gate && op < Op.Step) {
      record(a, a, weightedSecondDerivative(g, node, edges.data[ends[n + 1] + 1], adjoint));
    }
  }
  return { between, weights };
}

/** One triangle of the Hessian of the sweep's output in its variables. */
export function pushEdges(sweep: ReverseSweep): Curvatures {
  const { graph: g, span, active } = sweep;
  const local = localCurvatures(sweep);
  const wanted = new Uint8Array(span);
  for (let i = 0; i < local.between.length; i++) wanted[local.between.data[i]] = 1;
  const { order, starts, terms } = new Differentials(sweep, wanted);
  const differential = terms.data;
  const place = new Int32Array(span);
  for (let k = 0; k < order.length; k++) place[order[k]] = k;

  // A second derivative waits with whichever of its two nodes is eliminated first.
  const waiting = new ProductSums(g, span, span);
  const push = (i: number, j: number, a: number, b: number): void => {
    if (place[i] > place[j]) waiting.add(i, j, a, b);
    else waiting.add(j, i, a, b);
  };
  for (let k = 0; k < local.weights.length; k++) {
    push(local.between.data[2 * k], local.between.data[2 * k + 1], local.weights[k], ONE);
  }

  const hessian: Curvatures = { between: new Pairs(), weights: [] };
  const eliminate = (n: number): void => {
    const count = waiting.close(n);
    for (let k = 0; k < count; k++) {
      const other = waiting.keys[k];
      const weight = waiting.sums[k];
      if (weight === ZERO) continue;
      if (active[n] === 2) {
        hessian.between.push(n, other);
        hessian.weights.push(weight);
      }
      for (let t = starts[n]; t < starts[n + 1]; t += 2) {
        const hub = differential[t];
        if (other !== n) push(hub, other, hub === other ? g.multiply(TWO, weight) : weight, differential[t + 1]);
        else {
          const half = g.multiply(weight, differential[t + 1]);
          for (let s = starts[n]; s <= t; s += 2) push(hub, differential[s], half, differential[s + 1]);
        }
      }
    }
    waiting.gather();
  };
  for (let k = order.length - 1; k >= 0; k--) eliminate(order[k]);
  return hessian;
}
