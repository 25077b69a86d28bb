// AssemblyScript: the reverse sweep differentiated along four directions. The adjoints lie `d` bytes beyond the values,
// the tangents in the zone `t`, and the adjoints' tangents in the zone `z`.
import { Op } from "../src/opcodes";
import { bend, slope } from "../src/scalar";
import { addTo, combine, high, lanesOf, low, Mark, operandLanes, put, spread } from "./lanes";
import { Batch, operand, operandPair, read } from "./memory";
import { normalDensity } from "./simd";

function clear(lanes: usize): void {
  put(lanes, f64x2.splat(0), f64x2.splat(0));
}

/** Adds a times one set of lanes and b times another. */
function addCombined(to: usize, a: v128, first: v128, second: v128, b: v128, lanes: usize): void {
  addTo(to, combine(a, first, b, low(lanes)), combine(a, second, b, high(lanes)));
}

/** For y = f(x), where the slope f′ changes by `factor` times the tangent at `lanes`. */
function addUnary(to: usize, from: usize, firstSlope: f64, factor: f64, lanes: usize): void {
  addCombined(to, f64x2.splat(firstSlope), low(from), high(from), f64x2.splat(factor), lanes);
}

function run(batch: Batch, d: usize, t: usize, z: usize): void {
  const op = batch.op;
  const end = batch.end;
  let y = batch.first;
  let w = batch.operands;
  switch (op) {
    case Op.Add:
    case Op.Subtract: {
      const sign = f64x2.splat(op === Op.Add ? 1 : -1);
      for (; y < end; y += 8, w += 8) {
        const first = low(lanesOf(z, y));
        const second = high(lanesOf(z, y));
        clear(lanesOf(z, y));
        addTo(operandLanes(z, w), first, second);
        addTo(operandLanes(z, w + 4), f64x2.mul(sign, first), f64x2.mul(sign, second));
      }
      break;
    }
    case Op.Multiply:
      for (; y < end; y += 8, w += 8) {
        const first = low(lanesOf(z, y));
        const second = high(lanesOf(z, y));
        clear(lanesOf(z, y));
        const adjoint = spread(y + d);
        const i = load<usize>(w);
        const j = load<usize>(w, 4);
        addCombined(lanesOf(z, i), spread(j), first, second, adjoint, lanesOf(t, j));
        addCombined(lanesOf(z, j), spread(i), first, second, adjoint, lanesOf(t, i));
      }
      break;
    case Op.Divide:
      for (; y < end; y += 8, w += 8) {
        const j = load<usize>(w, 4);
        const minusShare = f64x2.splat(-read(y + d) / read(j));
        const first = f64x2.div(f64x2.add(low(lanesOf(z, y)), f64x2.mul(minusShare, low(lanesOf(t, j)))), spread(j));
        const second = f64x2.div(f64x2.add(high(lanesOf(z, y)), f64x2.mul(minusShare, high(lanesOf(t, j)))), spread(j));
        clear(lanesOf(z, y));
        addTo(operandLanes(z, w), first, second);
        addCombined(lanesOf(z, j), f64x2.splat(-read(y)), first, second, minusShare, lanesOf(t, y));
      }
      break;
    case Op.Gate:
      for (; y < end; y += 8, w += 8) {
        if (operand(w) > 0) addTo(operandLanes(z, w + 4), low(lanesOf(z, y)), high(lanesOf(z, y)));
        clear(lanesOf(z, y));
      }
      break;
    case Op.Copy:
    case Op.Negate: {
      const sign = f64x2.splat(op === Op.Copy ? 1 : -1);
      for (; y < end; y += 8, w += 4) {
        addTo(operandLanes(z, w), f64x2.mul(sign, low(lanesOf(z, y))), f64x2.mul(sign, high(lanesOf(z, y))));
        clear(lanesOf(z, y));
      }
      break;
    }
    case Op.Exp:
    case Op.Log:
      // The change in the slope goes by the result's tangent, so that no square of a tiny operand is formed.
      for (; y < end; y += 8, w += 4) {
        const firstSlope = op === Op.Exp ? read(y) : 1 / operand(w);
        const factor = op === Op.Exp ? read(y + d) : -read(y + d) * firstSlope;
        addUnary(operandLanes(z, w), lanesOf(z, y), firstSlope, factor, lanesOf(t, y));
        clear(lanesOf(z, y));
      }
      break;
    case Op.NormalTail: {
      let density = f64x2.splat(0);
      for (let isFirst = true; y < end; y += 8, w += 4, isFirst = !isFirst) {
        if (isFirst) density = normalDensity(operandPair(w, y + 8 < end));
        const firstSlope = isFirst ? f64x2.extract_lane(density, 0) : f64x2.extract_lane(density, 1);
        addUnary(operandLanes(z, w), lanesOf(z, y), firstSlope, -read(y + d) * operand(w), lanesOf(t, y));
        clear(lanesOf(z, y));
      }
      break;
    }
    case Op.NormalDensity:
      for (; y < end; y += 8, w += 4) {
        const x = operand(w);
        addUnary(
          operandLanes(z, w),
          lanesOf(z, y),
          -x * read(y),
          read(y + d) * read(y) * (x * x - 1),
          operandLanes(t, w),
        );
        clear(lanesOf(z, y));
      }
      break;
    case Op.Step:
    case Op.Floor:
    case Op.Detach:
    case Op.Outside:
      // Nothing reads their adjoints, so these need not even be cleared.
      break;
    case Op.Sum:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        const first = low(lanesOf(z, y));
        const second = high(lanesOf(z, y));
        clear(lanesOf(z, y));
        for (w += 4; w < stop; w += 4) addTo(operandLanes(z, w), first, second);
      }
      break;
    case Op.Dot:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        const first = low(lanesOf(z, y));
        const second = high(lanesOf(z, y));
        clear(lanesOf(z, y));
        const adjoint = spread(y + d);
        for (w += 4; w < stop; w += 8) {
          const i = load<usize>(w);
          const j = load<usize>(w, 4);
          addCombined(lanesOf(z, i), spread(j), first, second, adjoint, lanesOf(t, j));
          addCombined(lanesOf(z, j), spread(i), first, second, adjoint, lanesOf(t, i));
        }
      }
      break;
    default:
      for (; y < end; y += 8, w += 4) {
        const x = operand(w);
        const factor = read(y + d) * bend(op, x, read(y));
        addUnary(operandLanes(z, w), lanesOf(z, y), slope(op, x, read(y)), factor, operandLanes(t, w));
        clear(lanesOf(z, y));
      }
  }
}

/** `direction` is the number of the first of the four. With `marks`, a batch that they do not want is passed over. */
export function laneReverse(
  first: usize,
  end: usize,
  marks: usize,
  direction: i32,
  t: usize,
  z: usize,
  d: usize,
): void {
  for (let k = <i32>((end - first) / offsetof<Batch>()) - 1; k >= 0; k--) {
    if (marks === 0 || changetype<Mark>(marks + k * offsetof<Mark>()).wanted > direction)
      run(changetype<Batch>(first + k * offsetof<Batch>()), d, t, z);
  }
}
