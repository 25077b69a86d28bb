import { gradientAndHessian, type SparseSymmetric } from "./derivatives.js";
import type { Program, ProgramOptions } from "./program.js";
import type { Real, Vector } from "./real.js";
import { Trace } from "./trace.js";

/** A scalar function that has been traced, with its exact derivatives. */
export interface Differentiable {
  /** The function at x. */
  value(x: ArrayLike<number>): number;
  /** Its first derivatives at x. */
  gradient(x: ArrayLike<number>): Float64Array;
  /** Its second derivatives at x, without those that are always 0. */
  hessian(x: ArrayLike<number>): SparseSymmetric<Float64Array>;
}

/** Traces f once, at `start`, and gives its exact derivatives at any point. */
export function differentiate(
  f: (x: Vector) => Real,
  start: readonly number[],
  options: ProgramOptions = {},
): Differentiable {
  const trace = new Trace();
  const inputs = start.map((value) => trace.input(value));
  const output = f(inputs);
  const program = trace.compile([[output]], options);
  let second: { pattern: SparseSymmetric<Real[]>; program: Program } | undefined;

  const run = (which: Program, x: ArrayLike<number>): Float64Array => {
    if (x.length !== start.length) throw new RangeError(`Expected ${start.length} inputs, got ${x.length}`);
    which.inputs[0].values.set(x);
    which.forward();
    return which.outputs[0].values;
  };
  return {
    value: (x) => run(program, x)[0],
    gradient(x) {
      run(program, x);
      program.inputs[0].adjoints.fill(0);
      program.outputs[0].adjoints[0] = 1;
      program.reverse();
      return program.inputs[0].adjoints.slice();
    },
    hessian(x) {
      if (!second) {
        const { hessian } = gradientAndHessian(output, inputs);
        second = { pattern: hessian, program: trace.compile([hessian.values], options) };
      }
      return { ...second.pattern, values: run(second.program, x).slice() };
    },
  };
}
