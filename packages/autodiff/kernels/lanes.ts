// AssemblyScript: four directions at once, which share the loading of operands and values. A slot has four tangents in
// a row in one zone, and the four tangents of its adjoint in another. `word` is the address of an operand's slot.
import { VALUES } from "./memory";

/** Which directions a batch matters to: those before `moved` can change it, and those before `wanted` need its adjoint. */
@unmanaged
export class Mark {
  moved: i32;
  wanted: i32;
}

export function lanesOf(zone: usize, slot: usize): usize {
  return zone + (slot << 2);
}

export function operandLanes(zone: usize, word: usize): usize {
  return lanesOf(zone, load<usize>(word));
}

export function low(lanes: usize): v128 {
  return v128.load(lanes);
}

export function high(lanes: usize): v128 {
  return v128.load(lanes, 16);
}

export function put(lanes: usize, first: v128, second: v128): void {
  v128.store(lanes, first);
  v128.store(lanes, second, 16);
}

export function addTo(lanes: usize, first: v128, second: v128): void {
  put(lanes, f64x2.add(low(lanes), first), f64x2.add(high(lanes), second));
}

/** A value or an adjoint, in both lanes. */
export function spread(slot: usize): v128 {
  return v128.load64_splat(slot, VALUES);
}

/** a x + b y */
export function combine(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

/** Copies a run of slots between an ordinary zone and one lane. Each stride is 8 or 32 bytes. */
export function copyLane(from: usize, fromStride: usize, to: usize, toStride: usize, count: i32): void {
  for (let k = 0; k < count; k++, from += fromStride, to += toStride) store<f64>(to, load<f64>(from));
}
