// Roots of equations, with the derivatives of the implicit function. From a root held constant, k Newton steps leave
// the value as it is and make its derivatives exact up to the order 2ᵏ − 1.
import { gradient, valueAndSlope } from "./derivatives.js";
import { add, detach, div, sub } from "./functions.js";
import { Graph } from "./graph.js";
import { column, leftDivide, transpose } from "./matrices.js";
import { currentValue, type Matrix, type Real, Traced, type Vector } from "./real.js";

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

/** Newton's method, with a bisection whenever a step would leave the bracket or has stopped shrinking. `at` gives the value and the slope. */
function search(at: (x: number) => readonly number[], lower: number, upper: number): number | undefined {
  // Signs are compared, since the product of two tiny values is 0.
  const lowerSign = Math.sign(at(lower)[0]);
  if (!(lowerSign * Math.sign(at(upper)[0]) <= 0)) return undefined;
  let [low, high, x, lastStep] = [lower, upper, (lower + upper) / 2, upper - lower];
  for (let k = 0; k < 200; k++) {
    const [value, slope] = at(x);
    if (Number.isNaN(value)) return undefined;
    if (value === 0 || Math.abs(value / slope) < 1e-12 * (1 + Math.abs(x)) || high - low < 1e-15) break;
    if (Math.sign(value) === lowerSign) low = x;
    else high = x;
    const newton = x - value / slope;
    const next = newton > low && newton < high && Math.abs(newton - x) < lastStep ? newton : (low + high) / 2;
    lastStep = Math.abs(next - x);
    x = next;
  }
  return x;
}

/** f traced once, on unknowns that a search can then move without tracing it again. */
class Unknowns {
  readonly x: Traced[];
  private readonly graph: Graph;
  private readonly isPlain: boolean;

  constructor(probe: Vector, start: readonly number[]) {
    const traced = probe.find((value) => typeof value !== "number");
    this.isPlain = !traced;
    this.graph = traced?.graph ?? new Graph();
    this.x = start.map((value) => new Traced(this.graph, this.graph.input(value, 1)));
  }

  at(values: readonly number[], outputs: Vector): number[] {
    this.x.forEach(({ node }, i) => void this.graph.setInput(node, values[i]));
    return outputs.map(currentValue);
  }

  /** One Newton step from a solution, with a constant Jacobian. It carries the implicit first derivatives. */
  solved(solution: readonly number[], residuals: Vector, jacobian: Matrix): Real[] {
    const constant = jacobian.map((row) => this.at(solution, row));
    const steps = leftDivide(constant, transpose([residuals]));
    return solution.map((x, i) => (this.isPlain ? x : add(x, sub(detach(steps[i][0]), steps[i][0]))));
  }
}

/**
 * The root between two bounds, or `undefined` if `residual` has one sign at both. The search runs once, while tracing,
 * so the result and its first derivatives hold only at the traced point. In a function that is replayed, such as a
 * likelihood, use `root`.
 */
export function bracketedRoot(residual: Residual, lower: number, upper: number): Real | undefined {
  const unknown = new Unknowns([residual(lower)], [lower]);
  const value = residual(unknown.x[0]);
  const [slope] = gradient(value, unknown.x);
  const solution = search((x) => unknown.at([x], [value, slope]), lower, upper);
  return solution === undefined ? undefined : unknown.solved([solution], [value], [[slope]])[0];
}

/**
 * Where f is greatest between two bounds, or `undefined` if that is at one of them. A scan of 33 points picks the
 * highest peak. With `local`, that peak is taken even if f is higher at a bound. The search runs once, while tracing,
 * so the result and its first derivatives hold only at the traced point.
 */
export function bracketedMaximum(
  f: (x: Real) => Real,
  lower: number,
  upper: number,
  { local = false }: { readonly local?: boolean } = {},
): Real | undefined {
  const points = 32;
  const unknown = new Unknowns([f(lower)], [lower]);
  const value = f(unknown.x[0]);
  const [slope] = gradient(value, unknown.x);
  const [curvature] = gradient(slope, unknown.x);
  const grid = Array.from({ length: points + 1 }, (_, k) => lower + ((upper - lower) * k) / points);
  const heights = grid
    .map((x) => unknown.at([x], [value])[0])
    .map((height) => (Number.isNaN(height) ? -Infinity : height));
  const peaks = local ? heights.filter((height, k) => height > heights[k - 1] && height > heights[k + 1]) : [];
  const top = heights.indexOf(Math.max(...(peaks.length > 0 ? peaks : heights)));
  // Where f has fallen to a flat floor, the peak lies to the left.
  const falling = (x: number): number[] =>
    unknown.at([x], [slope, curvature]).map((y, k) => (k === 0 && y === 0 && x > grid[top] ? -1 : y));
  const solution = search(falling, grid[Math.max(0, top - 1)], grid[Math.min(points, top + 1)]);
  if (solution === undefined || !(unknown.at([solution], [curvature])[0] < 0)) return undefined;
  return unknown.solved([solution], [slope], [[curvature]])[0];
}

/**
 * The x at which all the residuals are 0, or `undefined` if 100 Newton steps of at most 1 do not find it. Residual i
 * should depend chiefly on x[i]. The search runs once, while tracing, so the result and its first derivatives hold only
 * at the traced point.
 */
export function systemRoot(residuals: (x: Vector) => Vector, start: readonly number[]): Real[] | undefined {
  const unknowns = new Unknowns(residuals(start), start);
  const values = residuals(unknowns.x);
  const jacobian = values.map((value) => gradient(value, unknowns.x));
  for (let iteration = 0, x = start; iteration < 100; iteration++) {
    const slopes = jacobian.map((row) => unknowns.at(x, row));
    const step = column(leftDivide(slopes, transpose([unknowns.at(x, values)])), 0).map(currentValue);
    const size = Math.max(0, ...step.map(Math.abs));
    if (!Number.isFinite(size)) break;
    x = x.map((value, i) => value - step[i] / Math.max(1, size));
    if (size < 1e-9) return unknowns.solved(x, values, jacobian);
  }
  return undefined;
}
