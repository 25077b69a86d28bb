import type { Graph } from "./graph.js";
import { Op } from "./opcodes.js";
import { nodeOf, type Real, realOf, Traced } from "./real.js";
import { evaluate } from "./scalar.js";

const graphOf = (x: Real, y: Real): Graph => (typeof x === "number" ? (y as Traced) : x).graph;

/** x + y. */
export function add(x: Real, y: Real): Real {
  if (typeof x === "number" && typeof y === "number") return x + y;
  if (x === 0 || y === 0) return x === 0 ? y : x;
  const graph = graphOf(x, y);
  return realOf(graph, graph.add(nodeOf(graph, x), nodeOf(graph, y)));
}

/** x − y. */
export function sub(x: Real, y: Real): Real {
  if (typeof x === "number" && typeof y === "number") return x - y;
  if (y === 0) return x;
  const graph = graphOf(x, y);
  return realOf(graph, graph.subtract(nodeOf(graph, x), nodeOf(graph, y)));
}

/** x × y. */
export function mul(x: Real, y: Real): Real {
  if (typeof x === "number" && typeof y === "number") return x * y;
  if (x === 1 || y === 1) return x === 1 ? y : x;
  const graph = graphOf(x, y);
  return realOf(graph, graph.multiply(nodeOf(graph, x), nodeOf(graph, y)));
}

/** x ÷ y. */
export function div(x: Real, y: Real): Real {
  if (typeof y === "number") return typeof x === "number" ? x / y : mul(x, 1 / y);
  return realOf(y.graph, y.graph.divide(nodeOf(y.graph, x), y.node));
}

/** −x. */
export function neg(x: Real): Real {
  return typeof x === "number" ? -x : new Traced(x.graph, x.graph.negate(x.node));
}

/** The natural logarithm. */
export function log(x: Real): Real {
  return typeof x === "number" ? Math.log(x) : realOf(x.graph, x.graph.log(x.node));
}

function unary(op: Op, x: Real): Real {
  return typeof x === "number" ? evaluate(op, x, 0) : new Traced(x.graph, x.graph.apply(op, x.node));
}

/** eˣ. */
export const exp = (x: Real): Real => unary(Op.Exp, x);
/** √x. Its derivative is infinite at 0. */
export const sqrt = (x: Real): Real => unary(Op.Sqrt, x);
/** log(1 + x), accurate where x is near 0. */
export const log1p = (x: Real): Real => unary(Op.Log1p, x);
/** eˣ − 1, accurate where x is near 0. */
export const expm1 = (x: Real): Real => unary(Op.Expm1, x);
/** 1 / (1 + e⁻ˣ), finite with all its derivatives for every x. */
export const logistic = (x: Real): Real => unary(Op.Logistic, x);
/** log Γ(x), for x > 0. */
export const lgamma = (x: Real): Real => unary(Op.LogGamma, x);
/** 1 where x > 0, and otherwise 0. */
export const step = (x: Real): Real => unary(Op.Step, x);
/** The greatest whole number that is not above x. Its derivative is taken as 0. */
export const floor = (x: Real): Real => unary(Op.Floor, x);
/** x itself, but treated as a constant by every derivative. */
export const detach = (x: Real): Real => unary(Op.Detach, x);

/** x². */
export const square = (x: Real): Real => mul(x, x);
/** log(p / (1 − p)), the inverse of `logistic`. */
export const logit = (p: Real): Real => sub(log(p), log1p(neg(p)));

/** xʸ. Unless y is the plain number 0, 1 or 2, x must be positive. */
export function pow(x: Real, y: Real): Real {
  if (typeof x === "number" && typeof y === "number") return x ** y;
  if (y === 0 || y === 1) return y === 0 ? 1 : x;
  return y === 2 ? square(x) : exp(mul(y, log(x)));
}

/** The standard normal distribution function Φ. */
export const normalCdf = (x: Real): Real => add(step(x), unary(Op.NormalTail, x));

/** The standard normal probabilities below, between and above ascending cuts, accurate in both tails. */
export function normalIntervals(cuts: readonly Real[]): Real[] {
  const tails = [0, ...cuts.map((z) => unary(Op.NormalTail, z)), 0];
  const steps = [0, ...cuts.map(step), 1];
  return tails.slice(1).map((tail, k) => add(sub(tail, tails[k]), sub(steps[k + 1], steps[k])));
}

function gate(condition: Traced, x: Real): Real {
  const { graph } = condition;
  return x === 0 ? 0 : new Traced(graph, graph.apply(Op.Gate, condition.node, nodeOf(graph, x)));
}

/**
 * `ifPositive` where `condition` > 0, and `otherwise` elsewhere. Both sides are computed. The side not taken may have
 * any value, but its derivatives must be finite, so give it a safe argument: `log(select(x, x, 1))`.
 */
export function select(condition: Real, ifPositive: Real, otherwise: Real): Real {
  if (typeof condition === "number") return condition > 0 ? ifPositive : otherwise;
  return add(gate(condition, ifPositive), gate(sub(1, step(condition)) as Traced, otherwise));
}

/** The greater of the two. The choice is made afresh each time that a traced function runs. */
export const max = (x: Real, y: Real): Real => select(sub(x, y), x, y);
/** The lesser of the two. The choice is made afresh each time that a traced function runs. */
export const min = (x: Real, y: Real): Real => select(sub(x, y), y, x);
/** |x|. It has a corner at 0, where a search may stall. */
export const abs = (x: Real): Real => mul(x, sub(mul(2, step(x)), 1));

/** log(1 + eˣ), finite for every finite x. Its derivative is the logistic function. */
export const softplus = (x: Real): Real => add(mul(x, step(x)), log1p(exp(neg(abs(x)))));
