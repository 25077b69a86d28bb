// The rules of calculus for operations of one operand, as new nodes of the graph. In each, y = op(x).
import { type Graph, MINUS_ONE, ONE, TWO, ZERO } from "./graph.js";
import { Op } from "./opcodes.js";
import { INVERSE_ROOT_TWO_PI } from "./special.js";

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
      return g.multiply(
        g.constant(INVERSE_ROOT_TWO_PI),
        g.apply(Op.Exp, g.multiply(g.constant(-0.5), g.multiply(x, x))),
      );
    case Op.LogGamma:
      return g.apply(Op.Digamma, x);
    case Op.Digamma:
      return g.apply(Op.Trigamma, x);
    default:
      throw new RangeError("lgamma can be differentiated symbolically only twice");
  }
}

/** `first` is the node of the first derivative. */
export function secondDerivative(g: Graph, y: number, first: number): number {
  switch (g.ops[y]) {
    case Op.Copy:
    case Op.Negate:
      return ZERO;
    case Op.Exp:
    case Op.Expm1:
      return first;
    case Op.Log:
    case Op.Log1p:
      return g.negate(g.multiply(first, first));
    case Op.Sqrt:
      return g.multiply(first, g.divide(g.constant(-0.5), g.left[y]));
    case Op.Logistic:
      return g.multiply(first, g.subtract(ONE, g.multiply(TWO, y)));
    case Op.NormalTail:
      return g.multiply(first, g.negate(g.left[y]));
    default:
      return firstDerivative(g, first);
  }
}
