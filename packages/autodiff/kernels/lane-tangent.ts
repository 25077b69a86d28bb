// AssemblyScript: the tangents of a run of batches, along four directions. They lie in the zone `t`.
import { Op } from "../src/opcodes";
import { slope } from "../src/scalar";
import { combine, high, lanesOf, low, Mark, operandLanes, put, spread } from "./lanes";
import { Batch, operand, operandPair, read } from "./memory";
import { normalDensity } from "./simd";

/** A lane that stands still stays so, even where the slope is infinite. */
function putScaled(y: usize, x: usize, factor: v128): void {
  const zero = f64x2.splat(0);
  put(
    y,
    v128.and(f64x2.mul(factor, low(x)), f64x2.ne(low(x), zero)),
    v128.and(f64x2.mul(factor, high(x)), f64x2.ne(high(x), zero)),
  );
}

function run(batch: Batch, t: usize): void {
  const op = batch.op;
  const end = batch.end;
  let y = batch.first;
  let w = batch.operands;
  switch (op) {
    case Op.Add:
    case Op.Subtract: {
      const sign = f64x2.splat(op === Op.Add ? 1 : -1);
      for (; y < end; y += 8, w += 8) {
        const a = operandLanes(t, w);
        const b = operandLanes(t, w + 4);
        put(lanesOf(t, y), f64x2.add(low(a), f64x2.mul(sign, low(b))), f64x2.add(high(a), f64x2.mul(sign, high(b))));
      }
      break;
    }
    case Op.Multiply:
      for (; y < end; y += 8, w += 8) {
        const i = load<usize>(w);
        const j = load<usize>(w, 4);
        const a = spread(i);
        const b = spread(j);
        const da = lanesOf(t, i);
        const db = lanesOf(t, j);
        put(lanesOf(t, y), combine(b, low(da), a, low(db)), combine(b, high(da), a, high(db)));
      }
      break;
    case Op.Divide:
      for (; y < end; y += 8, w += 8) {
        const da = operandLanes(t, w);
        const db = operandLanes(t, w + 4);
        const b = spread(load<usize>(w, 4));
        put(
          lanesOf(t, y),
          f64x2.div(f64x2.sub(low(da), f64x2.mul(spread(y), low(db))), b),
          f64x2.div(f64x2.sub(high(da), f64x2.mul(spread(y), high(db))), b),
        );
      }
      break;
    case Op.Gate:
      for (; y < end; y += 8, w += 8) {
        const x = operand(w) > 0 ? operandLanes(t, w + 4) : t;
        put(lanesOf(t, y), low(x), high(x));
      }
      break;
    case Op.Copy:
    case Op.Negate: {
      const sign = f64x2.splat(op === Op.Copy ? 1 : -1);
      for (; y < end; y += 8, w += 4) {
        const x = operandLanes(t, w);
        put(lanesOf(t, y), f64x2.mul(sign, low(x)), f64x2.mul(sign, high(x)));
      }
      break;
    }
    case Op.Exp:
      for (; y < end; y += 8, w += 4) putScaled(lanesOf(t, y), operandLanes(t, w), spread(y));
      break;
    case Op.Log:
      for (; y < end; y += 8, w += 4) putScaled(lanesOf(t, y), operandLanes(t, w), f64x2.splat(1 / operand(w)));
      break;
    case Op.NormalTail:
      for (; y < end; y += 16, w += 8) {
        const both = y + 8 < end;
        const density = normalDensity(operandPair(w, both));
        putScaled(lanesOf(t, y), operandLanes(t, w), f64x2.splat(f64x2.extract_lane(density, 0)));
        if (both) putScaled(lanesOf(t, y + 8), operandLanes(t, w + 4), f64x2.splat(f64x2.extract_lane(density, 1)));
      }
      break;
    case Op.NormalDensity:
      for (; y < end; y += 8, w += 4) putScaled(lanesOf(t, y), operandLanes(t, w), f64x2.splat(-read(y) * operand(w)));
      break;
    case Op.Step:
    case Op.Floor:
    case Op.Detach:
    case Op.Outside:
      break;
    case Op.Sum:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        let first = f64x2.splat(0);
        let second = first;
        for (w += 4; w < stop; w += 4) {
          const x = operandLanes(t, w);
          first = f64x2.add(first, low(x));
          second = f64x2.add(second, high(x));
        }
        put(lanesOf(t, y), first, second);
      }
      break;
    case Op.Dot:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        let first = f64x2.splat(0);
        let second = first;
        for (w += 4; w < stop; w += 8) {
          const i = load<usize>(w);
          const j = load<usize>(w, 4);
          const a = spread(i);
          const b = spread(j);
          const da = lanesOf(t, i);
          const db = lanesOf(t, j);
          first = f64x2.add(first, combine(b, low(da), a, low(db)));
          second = f64x2.add(second, combine(b, high(da), a, high(db)));
        }
        put(lanesOf(t, y), first, second);
      }
      break;
    default:
      for (; y < end; y += 8, w += 4)
        putScaled(lanesOf(t, y), operandLanes(t, w), f64x2.splat(slope(op, operand(w), read(y))));
  }
}

/**
 * `direction` is the number of the first of the four, and `previous` that of the four before them in this zone. With
 * `marks`, a batch that they cannot move is passed over, and cleared the first time.
 */
export function laneTangent(first: usize, end: usize, marks: usize, direction: i32, t: usize, previous: i32): void {
  for (let at = first, mark = marks; at < end; at += offsetof<Batch>(), mark += offsetof<Mark>()) {
    const batch = changetype<Batch>(at);
    if (marks === 0 || changetype<Mark>(mark).moved > direction) run(batch, t);
    else if (changetype<Mark>(mark).moved >= previous)
      memory.fill(lanesOf(t, batch.first), 0, (batch.end - batch.first) << 2);
  }
}
