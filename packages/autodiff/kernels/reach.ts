// AssemblyScript: which of 64 inputs each slot can follow, as a bit for each. The bits lie `d` bytes beyond the values.
import { Op } from "../src/opcodes";
import { Batch, VALUES } from "./memory";

function run(batch: Batch, d: usize): u64 {
  const op = batch.op;
  let all: u64 = 0;
  for (let y = batch.first, w = batch.operands; y < batch.end; y += 8) {
    const stop = w + (op >= Op.Sum ? 4 + load<usize>(w) : op <= Op.Gate ? 8 : 4);
    let bits: u64 = 0;
    // The first word of a sum is its length, and that of a gate is its condition.
    if (op >= Op.Sum || op === Op.Gate) w += 4;
    if (op >= Op.Sum || op < Op.Step) for (; w < stop; w += 4) bits |= load<u64>(load<usize>(w) + d, VALUES);
    w = stop;
    store<u64>(y + d, bits, VALUES);
    all |= bits;
  }
  return all;
}

/** Leaves the bits of each whole batch in `found`. */
export function reach(first: usize, end: usize, distance: usize, found: usize): void {
  for (let batch = first; batch < end; batch += offsetof<Batch>(), found += 8)
    store<u64>(found, run(changetype<Batch>(batch), distance));
}
