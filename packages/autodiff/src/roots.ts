// Roots of equations, with the derivatives of the implicit function. From a root held constant, k Newton steps leave
// the value as it is and make its derivatives exact up to the order 2ᵏ − 1.
import { gradient, graphReachedBy, valueAndSlope } from "./derivatives.js";
import { detach, div, sub } from "./functions.js";
import { Graph } from "./graph.js";
import { currentValue, type Real, Traced } from "./real.js";

type Residual = (x: Real) => Real;

function newtonStep(residual: Residual, x: Real): Real {
  const { value, slope } = valueAndSlope(residual, x);
  return sub(x, div(value, slope));
}

/**
 * The x at which `residual` is 0, by a fixed number of Newton steps that are part of the trace. It can be replayed at
 * other inputs, as inside a likelihood, and is exact to third derivatives. Check the residual where Newton may fail.
 */
export function root(residual: Residual, start: Real, { iterations = 8 }: { iterations?: number } = {}): Real {
  let x = start;
  for (let k = 0; k < iterations; k++) x = newtonStep(residual, x);
  return newtonStep(residual, newtonStep(residual, detach(x)));
}

/** Newton's method, with a bisection whenever a step would leave the bracket or has stopped shrinking. */
function search(at: (x: number) => [value: number, slope: number], lower: number, upper: number): number | undefined {
  const [atLower] = at(lower);
  if (!(atLower * at(upper)[0] <= 0)) return undefined;
  let [low, high, x, lastStep] = [lower, upper, (lower + upper) / 2, upper - lower];
  for (let k = 0; k < 200; k++) {
    const [value, slope] = at(x);
    if (Number.isNaN(value)) return undefined;
    if (value === 0 || Math.abs(value / slope) < 1e-12 * (1 + Math.abs(x)) || high - low < 1e-15) break;
    if (value * atLower > 0) low = x;
    else high = x;
    const newton = x - value / slope;
    const next = newton > low && newton < high && Math.abs(newton - x) < lastStep ? newton : (low + high) / 2;
    lastStep = Math.abs(next - x);
    x = next;
  }
  return x;
}

/**
 * The root between two bounds, or `undefined` if `residual` has one sign at both. The search runs now, to convergence,
 * and is not part of the trace: the result and its first derivatives hold at the traced point only.
 */
export function bracketedRoot(residual: Residual, lower: number, upper: number): Real | undefined {
  const traced = graphReachedBy(residual, lower);
  const graph = traced ?? new Graph();
  const x = new Traced(graph, graph.input(lower, 1));
  const value = residual(x);
  const [slope] = gradient(value, [x]);
  const solution = search(
    (trial) => {
      graph.setInput(x.node, trial);
      return [currentValue(value), currentValue(slope)];
    },
    lower,
    upper,
  );
  if (solution === undefined) return undefined;
  graph.setInput(x.node, solution);
  const result = sub(x, div(value, currentValue(slope)));
  return traced ? result : currentValue(result);
}
