type Buffer = Uint8Array | Int32Array | Float64Array;

/** A copy with room for at least `length` elements, and some to spare. */
export function enlarged<T extends Buffer>(buffer: T, length: number): T {
  const larger = new (buffer.constructor as new (length: number) => T)(Math.max(length, 2 * buffer.length));
  larger.set(buffer);
  return larger;
}

/** A growing list of pairs of integers, stored flat. */
export class Pairs {
  data: Int32Array = new Int32Array(1024);
  /** Twice the number of pairs. */
  length = 0;

  push(first: number, second: number): void {
    if (this.length === this.data.length) this.data = enlarged(this.data, 0);
    this.data[this.length++] = first;
    this.data[this.length++] = second;
  }
}
