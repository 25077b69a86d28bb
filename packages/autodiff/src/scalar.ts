// Each operation and its slopes on plain numbers. The kernels import this file for the operations that they do not
// vectorise, so it keeps to what TypeScript and AssemblyScript share.
import { Op } from "./opcodes";
import { digamma, logGamma, normalDensity, normalTail, pentagamma, tetragamma, trigamma } from "./special";

/** An operation of one operand ignores b. */
export function evaluate(op: Op, a: number, b: number): number {
  switch (op) {
    case Op.Add:
      return a + b;
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.Gate:
      return a > 0 ? b : 0;
    case Op.Negate:
      return -a;
    case Op.Exp:
      return Math.exp(a);
    case Op.Log:
      return Math.log(a);
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Logistic:
      return 1 / (1 + Math.exp(-a));
    case Op.Log1p:
      return Math.log1p(a);
    case Op.Expm1:
      return Math.expm1(a);
    case Op.NormalTail:
      return normalTail(a);
    case Op.NormalDensity:
      return normalDensity(a);
    case Op.LogGamma:
      return logGamma(a);
    case Op.Digamma:
      return digamma(a);
    case Op.Trigamma:
      return trigamma(a);
    case Op.Step:
      return a > 0 ? 1 : 0;
    case Op.Floor:
      return Math.floor(a);
    default:
      return a;
  }
}

/** dy/da, where y = op(a). */
export function slope(op: Op, a: number, y: number): number {
  switch (op) {
    case Op.Copy:
      return 1;
    case Op.Negate:
      return -1;
    case Op.Exp:
      return y;
    case Op.Log:
      return 1 / a;
    case Op.Sqrt:
      return 0.5 / y;
    case Op.Logistic:
      return y * (1 - y);
    case Op.Log1p:
      return 1 / (1 + a);
    case Op.Expm1:
      return Math.exp(a);
    case Op.NormalTail:
      return normalDensity(a);
    case Op.NormalDensity:
      return -a * y;
    case Op.LogGamma:
      return digamma(a);
    case Op.Digamma:
      return trigamma(a);
    case Op.Trigamma:
      return tetragamma(a);
    default:
      return 0;
  }
}

/** d²y/da², where y = op(a). */
export function bend(op: Op, a: number, y: number): number {
  switch (op) {
    case Op.Exp:
      return y;
    case Op.Log:
      return -1 / (a * a);
    case Op.Sqrt:
      return -0.25 / (a * y);
    case Op.Logistic:
      return y * (1 - y) * (1 - 2 * y);
    case Op.Log1p:
      return -1 / ((1 + a) * (1 + a));
    case Op.Expm1:
      return Math.exp(a);
    case Op.NormalTail:
      return -a * normalDensity(a);
    case Op.NormalDensity:
      return (a * a - 1) * y;
    case Op.LogGamma:
      return trigamma(a);
    case Op.Digamma:
      return tetragamma(a);
    case Op.Trigamma:
      return pentagamma(a);
    default:
      return 0;
  }
}
