import { Damaged, TooLarge } from "./values.js";

/** Part of a reading. It yields nothing when it waits for bytes, and another step to have that run first. */
export type Step<T> = Generator<Step<unknown> | undefined, T, unknown>;

/** Runs a step off the call stack, which objects that nest deeply would overflow. */
export function* nested<T>(step: Step<T>): Step<T> {
  return (yield step) as T;
}

const DEEPEST = 100_000;

/** Big-endian bytes that arrive in pieces, and the reading that waits for them. */
export class Source {
  private piece: Uint8Array = new Uint8Array(0);
  private view = new DataView(this.piece.buffer);
  private at = 0;
  private arrived = 0;
  private steps: Step<unknown>[] = [];
  private result: unknown;

  constructor(private readonly limit: number) {}

  begin(reading: Step<unknown>): void {
    this.steps = [reading];
  }

  /** Reads as far as these bytes allow. */
  push(piece: Uint8Array): void {
    this.arrived += piece.length;
    [this.piece, this.view, this.at] = [piece, new DataView(piece.buffer, piece.byteOffset, piece.length), 0];
    this.expect(piece.length);
    const { steps } = this;
    while (steps.length > 0) {
      const { done, value } = steps[steps.length - 1].next(this.result);
      this.result = done ? value : undefined;
      if (done) steps.pop();
      else if (!value) return;
      else if (steps.push(value) > DEEPEST) throw new Damaged(`its objects nest more than ${DEEPEST} deep`);
    }
  }

  /** What the reading returned. */
  end(): unknown {
    if (this.steps.length > 0) throw new Damaged(this.arrived === 0 ? "it is empty" : "it ends too soon");
    return this.result;
  }

  /** Refuses at once what would pass the limit, without expanding it. */
  expect(bytes: number): void {
    if (this.arrived - this.piece.length + this.at + bytes > this.limit)
      throw new TooLarge(`expands to more than ${this.limit / 1e6} MB`);
  }

  *skip(count: number): Step<void> {
    this.expect(count);
    let left = count;
    while (left > this.piece.length - this.at) {
      left -= this.piece.length - this.at;
      yield;
    }
    this.at += left;
  }

  *bytes(count: number): Step<Uint8Array<ArrayBuffer>> {
    this.expect(count);
    const bytes = new Uint8Array(count);
    for (let filled = 0; ; yield) {
      const part = this.piece.subarray(this.at, this.at + count - filled);
      bytes.set(part, filled);
      this.at += part.length;
      filled += part.length;
      if (filled === count) return bytes;
    }
  }

  *integer(): Step<number> {
    if (this.at + 4 > this.piece.length) return new DataView((yield* this.bytes(4)).buffer).getInt32(0);
    this.at += 4;
    return this.view.getInt32(this.at - 4);
  }

  *count(): Step<number> {
    const count = yield* this.integer();
    if (count < 0) throw new Damaged("it has a negative length");
    return count;
  }

  /** Of a vector, which may have more than 2³¹ elements. */
  *length(): Step<number> {
    const short = yield* this.integer();
    if (short < -1) throw new Damaged("it has a negative length");
    return short >= 0 ? short : (yield* this.count()) * 2 ** 32 + ((yield* this.integer()) >>> 0);
  }
}
