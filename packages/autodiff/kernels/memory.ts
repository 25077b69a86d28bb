// AssemblyScript: the memory that src/wasm-machine.ts lays out. A slot is a byte offset from VALUES. Its adjoint or its
// tangent lies a fixed distance further on. `word` is the address of an operand's slot.

export const VALUES: usize = 16384;

@unmanaged
export class Batch {
  op: i32;
  first: usize;
  end: usize;
  operands: usize;
}

export function read(slot: usize): f64 {
  return load<f64>(slot, VALUES);
}

export function write(slot: usize, value: f64): void {
  store<f64>(slot, value, VALUES);
}

export function operand(word: usize, distance: usize = 0): f64 {
  return read(load<usize>(word) + distance);
}

/** Two operands as lanes. The last of an odd batch is given twice. */
export function operandPair(word: usize, both: bool): v128 {
  return v128.load64_lane(load<usize>(both ? word + 4 : word), v128.load64_zero(load<usize>(word), VALUES), 1, VALUES);
}

export function writePair(slot: usize, lanes: v128, both: bool): void {
  if (both) v128.store(slot, lanes, VALUES);
  else write(slot, f64x2.extract_lane(lanes, 0));
}

/** Adds to an operand's adjoint. */
export function credit(word: usize, distance: usize, amount: f64): void {
  const slot = load<usize>(word) + distance;
  write(slot, read(slot) + amount);
}

/** Hands the adjoint of a product to its two factors. */
export function creditFactors(word: usize, distance: usize, adjoint: f64): void {
  const a = load<usize>(word);
  const b = load<usize>(word, 4);
  write(a + distance, read(a + distance) + adjoint * read(b));
  write(b + distance, read(b + distance) + adjoint * read(a));
}

/** Reads an adjoint, and leaves only the bits that are `kept`: all of them, or none, which clears it for the next sweep. */
export function take(slot: usize, kept: i64): f64 {
  const adjoint = read(slot);
  store<i64>(slot, load<i64>(slot, VALUES) & kept, VALUES);
  return adjoint;
}
