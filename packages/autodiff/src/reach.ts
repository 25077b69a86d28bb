// Which inputs each part of a program follows, so that a sweep can pass over the parts that its directions leave alone.
import type { Narrowing } from "./machine.js";
import { Op } from "./opcodes.js";

/** Batches are cut into pieces of so many results, since the results of a long one follow different inputs. */
const PIECE = 64;
const ALWAYS = 2 ** 31 - 1;

export const mostPieces = (batches: number, slots: number): number => batches + Math.ceil(slots / PIECE);

/** Writes the pieces of the batch at `words[batch]` from `words[to]` on, in the same form. Returns where they end. */
export function cutBatch(words: Uint32Array, batch: number, to: number): number {
  const op = words[batch];
  const end = words[batch + 2];
  let address = words[batch + 3];
  for (let first = words[batch + 1]; first < end; first += 8 * PIECE, to += 4) {
    words[to] = op;
    words[to + 1] = first;
    words[to + 2] = Math.min(end, first + 8 * PIECE);
    words[to + 3] = address;
    if (op < Op.Sum) address += PIECE * (op <= Op.Gate ? 8 : 4);
    else if (words[to + 2] < end) for (let k = 0; k < PIECE; k++) address += 4 + words[address / 4];
  }
  return to;
}

/** For each of some pieces, a bit for each input of the lowest tier, and one more for all those of the higher tiers. */
export class Reach {
  /** For each input, the number of pieces that follow it. */
  readonly sizes: Int32Array;
  /** By 64 inputs, two words for each piece. */
  private readonly bits: Int32Array[] = [];

  /** `follow` is given the first of 64 inputs, and finds the bits of every piece. */
  constructor(
    private readonly inputs: number,
    private readonly pieces: number,
    follow: (first: number) => Int32Array,
  ) {
    this.sizes = new Int32Array(inputs + 1);
    for (let first = 0; first <= inputs; first += 64) {
      const bits = follow(first);
      this.bits.push(bits);
      for (let word = 0; word < bits.length; word++) {
        const last = first + 32 * (word & 1) + 31;
        for (let rest = bits[word]; rest !== 0; rest &= rest - 1) this.sizes[last - Math.clz32(rest & -rest)]++;
      }
    }
  }

  /** Fills in the `Mark` of kernels/lanes.ts for each piece. Any beyond those that were followed are always swept. */
  mark(marks: Int32Array, { order, movesHigherTiers }: Narrowing): void {
    marks.fill(ALWAYS);
    for (let piece = 0; piece < this.pieces; piece++) {
      const isHigher = this.has(piece, this.inputs);
      if (isHigher && movesHigherTiers) continue;
      let moved = order.length;
      while (moved > 0 && !this.has(piece, order[moved - 1])) moved--;
      marks[2 * piece] = moved;
      if (!isHigher) marks[2 * piece + 1] = moved;
    }
  }

  private has(piece: number, input: number): boolean {
    return (this.bits[input >> 6][2 * piece + ((input >> 5) & 1)] & (1 << input)) !== 0;
  }
}
