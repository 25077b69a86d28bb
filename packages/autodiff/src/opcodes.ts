// The kernels import this file too, so it keeps to what TypeScript and AssemblyScript share.

/** What a node computes. The order matters: leaves, then two operands, then one, then any number. */
export enum Op {
  Constant,
  Input,
  Add,
  Subtract,
  Multiply,
  Divide,
  /** The second operand where the first is positive, and otherwise exactly 0. */
  Gate,
  Copy,
  Negate,
  Exp,
  Log,
  Sqrt,
  Logistic,
  Log1p,
  Expm1,
  /** Φ(x) less the step at 0, which keeps its precision in both tails. */
  NormalTail,
  NormalDensity,
  LogGamma,
  Digamma,
  Trigamma,
  /** This and the next three have no derivative. */
  Step,
  Floor,
  Detach,
  /** A result of a `Call`. Its operand only makes it wait for the arguments. */
  Outside,
  Sum,
  Dot,
}
