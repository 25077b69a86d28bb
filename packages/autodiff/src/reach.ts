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

/** For each of some pieces, a bit for each input. Where the higher tiers have many inputs, these share one bit. */
export class Reach {
  /** For each input, the number of pieces that follow it. */
  readonly sizes: Int32Array;
  /** By 64 bits, two words for each piece. */
  private readonly bits: Int32Array[] = [];
  /** Whether each piece follows any input of a higher tier. */
  private readonly isHigher: Uint8Array;

  /** `follow` is given two words of bits for each input, and finds those of every piece. */
  constructor(
    private readonly counts: { readonly lowest: number; readonly all: number; readonly lastBit: number },
    pieces: number,
    follow: (seeds: Int32Array) => Int32Array,
  ) {
    const { lowest, all, lastBit } = counts;
    const sizes = new Int32Array(lastBit + 1);
    this.isHigher = new Uint8Array(pieces);
    for (let first = 0; first <= lastBit; first += 64) {
      const seeds = new Int32Array(2 * all);
      for (let input = first; input < all; input++) {
        const bit = Math.min(input, lastBit) - first;
        if (bit < 64) seeds[2 * input + (bit >> 5)] = 1 << bit;
      }
      const bits = follow(seeds);
      this.bits.push(bits);
      for (let word = 0; word < bits.length; word++) {
        const last = first + 32 * (word & 1) + 31;
        for (let rest = bits[word]; rest !== 0; rest &= rest - 1) sizes[last - Math.clz32(rest & -rest)]++;
        if (bits[word] !== 0 && last - Math.clz32(bits[word]) >= lowest) this.isHigher[word >> 1] = 1;
      }
    }
    this.sizes = Int32Array.from({ length: all }, (_, input) => sizes[Math.min(input, lastBit)]);
  }

  /** Fills in the `Mark` of kernels/lanes.ts for each piece. Any beyond those that were followed are always swept. */
  mark(marks: Int32Array, { order, higherTiers }: Narrowing): void {
    const { isHigher } = this;
    const bits = order.map((input) => Math.min(input, this.counts.lastBit));
    marks.fill(ALWAYS);
    for (let piece = 0; piece < Math.min(isHigher.length, marks.length / 2); piece++) {
      if (isHigher[piece] && higherTiers === "moved") continue;
      let moved = bits.length;
      while (moved > 0 && !this.has(piece, bits[moved - 1])) moved--;
      marks[2 * piece] = moved;
      if (!(isHigher[piece] && higherTiers)) marks[2 * piece + 1] = moved;
    }
  }

  private has(piece: number, bit: number): boolean {
    return (this.bits[bit >> 6][2 * piece + ((bit >> 5) & 1)] & (1 << bit)) !== 0;
  }
}
