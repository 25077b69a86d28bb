// The rules of calculus for operations of one operand, as new nodes of the graph. In each, y = op(x).
import { type Graph, MINUS_ONE, ONE, TWO, ZERO } from "./graph.js";
import { Op } from "./opcodes.js";

export function firstDerivative(g: Graph, y: number): number {
  const x = g.left[y];
  switch (g.ops[y]) {
    case Op.Copy:
      return ONE;
    case Op.Negate:
      return MINUS_ONE;
    case Op.Exp:
      return y;
    case Op.Log:
      return g.divide(ONE, x);
    case Op.Sqrt:
      return g.divide(g.constant(0.5), y);
    case Op.Logistic:
      return g.multiply(y, g.subtract(ONE, y));
    case Op.Log1p:
      return g.divide(ONE, g.add(ONE, x));
    case Op.Expm1:
      return g.apply(Op.Exp, x);
    case Op.NormalTail:
      return g.apply(Op.NormalDensity, x);
    case Op.NormalDensity:
      return g.multiply(y, g.negate(x));
    case Op.LogGamma:
      return g.apply(Op.Digamma, x);
    case Op.Digamma:
      return g.apply(Op.Trigamma, x);
    default:
      throw new RangeError("lgamma can be differentiated symbolically only twice");
  }
}

/** The second derivative times `weight`. `first` is the node of the first, whose product with it the gradient has made. */
export function weightedSecondDerivative(g: Graph, y: number, first: number, weight: number): number {
  const x = g.left[y];
  const timesFirst = (ratio: number): number => g.multiply(g.multiply(weight, first), ratio);
  switch (g.ops[y]) {
    case Op.Copy:
    case Op.Negate:
      return ZERO;
    case Op.Exp:
    case Op.Expm1:
      return timesFirst(ONE);
    case Op.Log:
    case Op.Log1p:
      return timesFirst(g.negate(first));
    case Op.Sqrt:
      return timesFirst(g.divide(g.constant(-0.5), x));
    case Op.Logistic:
      return timesFirst(g.subtract(ONE, g.multiply(TWO, y)));
    case Op.NormalTail:
      return timesFirst(g.negate(x));
    case Op.NormalDensity:
      return g.multiply(g.multiply(weight, y), g.subtract(g.multiply(x, x), ONE));
    default:
      return g.multiply(weight, firstDerivative(g, first));
  }
}
