// Plain vectors, for the optimisers.

/** The greatest absolute value, or NaN if any is NaN. */
export function largest(x: Float64Array): number {
  let size = 0;
  for (let i = 0; i < x.length; i++) size = Math.max(size, Math.abs(x[i]));
  return size;
}

/** The inner product. It is kept in four sums, which the processor can work on at once. */
export function inner(x: Float64Array, y: Float64Array, from = 0, to: number = x.length): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = from;
  for (; i + 3 < to; i += 4) {
    a += x[i] * y[i];
    b += x[i + 1] * y[i + 1];
    c += x[i + 2] * y[i + 2];
    d += x[i + 3] * y[i + 3];
  }
  for (; i < to; i++) a += x[i] * y[i];
  return a + b + (c + d);
}

/** x + t d, into `result`, which may be x or d. */
export function along(
  x: Float64Array,
  t: number,
  d: Float64Array,
  result: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let i = 0; i < x.length; i++) result[i] = x[i] + t * d[i];
  return result;
}

/** Scales x in place. */
export function rescale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

export function unit(length: number, at: number): Float64Array {
  const x = new Float64Array(length);
  x[at] = 1;
  return x;
}

export function replaced(x: Float64Array, at: number, value: number): Float64Array {
  const copy = x.slice();
  copy[at] = value;
  return copy;
}

/** The lower triangle of a square matrix, row by row, as `densePattern` wants it. */
export function lowerTriangle(rows: readonly Float64Array[]): Float64Array {
  const values = new Float64Array((rows.length * (rows.length + 1)) / 2);
  for (let i = 0, at = 0; i < rows.length; at += ++i) values.set(rows[i].subarray(0, i + 1), at);
  return values;
}

/** The product element by element, into `result`, which may be x or y. */
export function multiplyEach(x: Float64Array, y: Float64Array, result: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) result[i] = x[i] * y[i];
  return result;
}
