import type { Arithmetic } from "./arithmetic.js";
import { bestElimination, type Elimination } from "./elimination.js";
import { type Layout, layOut, locate } from "./panels.js";
import { adjacencyOf, isDense, type Pattern } from "./pattern.js";
import { plainArithmetic } from "./plain-arithmetic.js";
import { wasmArithmetic } from "./wasm-arithmetic.js";

/** How the factorization is run. */
export interface CholeskyOptions {
  /** By default WebAssembly, wherever it is allowed. */
  readonly backend?: "webassembly" | "javascript";
}

/** A dense matrix is one panel, and needs no search for an order. */
function analyse(pattern: Pattern): Pick<Elimination, "order" | "position" | "count"> & { layout: Layout } {
  const { size } = pattern;
  if (!isDense(pattern)) {
    const adjacency = adjacencyOf(pattern);
    const elimination = bestElimination(adjacency);
    return { ...elimination, layout: layOut(adjacency, elimination) };
  }
  const rows = new Int32Array(size).map((_, i) => i);
  const panels = [{ first: 0, width: size, rows, offset: 0 }];
  const layout = { panels, owner: new Int32Array(size), length: size * size };
  return { order: [...rows], position: rows, count: rows.map((i) => size - i), layout };
}

/** A = L Lᵀ, up to an ordering, for any number of matrices with one pattern. */
export class Cholesky {
  /** The number of rows of the matrix. */
  readonly size: number;
  /** The number of entries of L. */
  readonly entries: number;
  /** After an `update` that failed, the row at which the matrix proved not to be positive definite; otherwise −1. */
  failedRow = -1;
  private readonly order: readonly number[];
  private readonly diagonal: Int32Array;
  private readonly arithmetic: Arithmetic;
  private factorized = false;

  constructor(pattern: Pattern, { backend }: CholeskyOptions = {}) {
    const { order, position, count, layout } = analyse(pattern);
    this.size = pattern.size;
    this.entries = count.reduce((a, b) => a + b, 0);
    this.order = order;
    const entries = new Int32Array(pattern.rows.length);
    for (let entry = 0; entry < entries.length; entry++) {
      const i = position[pattern.rows[entry]];
      const j = position[pattern.columns[entry]];
      entries[entry] = i < j ? locate(layout, j, i) : locate(layout, i, j);
    }
    const places = { entries, rows: position };
    this.diagonal = position.map((j) => locate(layout, j, j));
    this.arithmetic = (backend !== "javascript" && wasmArithmetic(layout, places)) || plainArithmetic(layout, places);
  }

  /** Factorizes A + ridge · I, A's values being in the order of the pattern. False if that is not positive definite. */
  update(values: ArrayLike<number>, ridge = 0): boolean {
    const { diagonal } = this;
    const { factor, entries } = this.arithmetic;
    if (values.length !== entries.length)
      throw new RangeError(`Expected ${entries.length} values, got ${values.length}`);
    entries.set(values);
    this.arithmetic.assemble();
    if (ridge !== 0) for (let row = 0; row < diagonal.length; row++) factor[diagonal[row]] += ridge;
    const column = this.arithmetic.factorize();
    this.failedRow = column < 0 ? -1 : this.order[column];
    this.factorized = column < 0;
    return this.factorized;
  }

  /** A⁻¹ b. `result` may be `b` itself. */
  solve(b: ArrayLike<number>, result: Float64Array = new Float64Array(this.size)): Float64Array {
    return this.substitute(b, result, true, true);
  }

  /** L⁻ᵀ z, which has the covariance A⁻¹ if z is standard normal. */
  correlate(z: ArrayLike<number>, result: Float64Array = new Float64Array(this.size)): Float64Array {
    return this.substitute(z, result, false, true);
  }

  /** L⁻¹ b, the transpose of `correlate`. Its squared length is bᵀ A⁻¹ b. */
  whiten(b: ArrayLike<number>, result: Float64Array = new Float64Array(this.size)): Float64Array {
    return this.substitute(b, result, true, false);
  }

  /** The log of the determinant of the matrix that was last factored. */
  logDeterminant(): number {
    const { factor } = this.ready();
    let total = 0;
    for (let row = 0; row < this.size; row++) total += Math.log(factor[this.diagonal[row]]);
    return 2 * total;
  }

  /** The entries of A⁻¹ at the places of the pattern, in its order. It costs about two factorisations. */
  selectedInverse(result: Float64Array = new Float64Array(this.arithmetic.entries.length)): Float64Array {
    this.ready().invert();
    result.set(this.arithmetic.entries);
    return result;
  }

  private ready(): Arithmetic {
    if (!this.factorized) throw new Error("There is no factor: the last update must have returned true");
    return this.arithmetic;
  }

  private substitute(b: ArrayLike<number>, result: Float64Array, lower: boolean, upper: boolean): Float64Array {
    const { vector } = this.ready();
    if (b.length !== this.size) throw new RangeError(`Expected a vector of ${this.size}, got ${b.length}`);
    vector.set(b);
    this.arithmetic.solve(lower, upper);
    result.set(vector);
    return result;
  }
}
