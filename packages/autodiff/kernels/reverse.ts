// AssemblyScript: the adjoints of a run of batches. They lie `d` bytes beyond the values.
import { Op } from "../src/opcodes";
import { slope } from "../src/scalar";
import { Batch, credit, creditFactors, operand, operandPair, read, take } from "./memory";
import { normalDensity } from "./simd";

function run(batch: Batch, d: usize, kept: i64): void {
  const end = batch.end;
  let y = batch.first;
  let w = batch.operands;
  switch (batch.op) {
    case Op.Add:
    case Op.Subtract: {
      const sign: f64 = batch.op === Op.Add ? 1 : -1;
      for (; y < end; y += 8, w += 8) {
        const adjoint = take(y + d, kept);
        credit(w, d, adjoint);
        credit(w + 4, d, sign * adjoint);
      }
      break;
    }
    case Op.Multiply:
      for (; y < end; y += 8, w += 8) creditFactors(w, d, take(y + d, kept));
      break;
    case Op.Divide:
      for (; y < end; y += 8, w += 8) {
        const share = take(y + d, kept) / operand(w + 4);
        credit(w, d, share);
        credit(w + 4, d, -share * read(y));
      }
      break;
    case Op.Gate:
      for (; y < end; y += 8, w += 8) {
        const adjoint = take(y + d, kept);
        if (operand(w) > 0) credit(w + 4, d, adjoint);
      }
      break;
    case Op.Copy:
      for (; y < end; y += 8, w += 4) credit(w, d, take(y + d, kept));
      break;
    case Op.Negate:
      for (; y < end; y += 8, w += 4) credit(w, d, -take(y + d, kept));
      break;
    case Op.Exp:
      for (; y < end; y += 8, w += 4) credit(w, d, take(y + d, kept) * read(y));
      break;
    case Op.Log:
      for (; y < end; y += 8, w += 4) credit(w, d, take(y + d, kept) / operand(w));
      break;
    case Op.NormalTail:
      for (; y < end; y += 16, w += 8) {
        const both = y + 8 < end;
        const density = normalDensity(operandPair(w, both));
        credit(w, d, take(y + d, kept) * f64x2.extract_lane(density, 0));
        if (both) credit(w + 4, d, take(y + 8 + d, kept) * f64x2.extract_lane(density, 1));
      }
      break;
    case Op.NormalDensity:
      for (; y < end; y += 8, w += 4) credit(w, d, -take(y + d, kept) * read(y) * operand(w));
      break;
    case Op.Step:
    case Op.Floor:
    case Op.Detach:
    case Op.Outside:
      for (; y < end; y += 8) take(y + d, kept);
      break;
    case Op.Sum:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        const adjoint = take(y + d, kept);
        for (w += 4; w < stop; w += 4) credit(w, d, adjoint);
      }
      break;
    case Op.Dot:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        const adjoint = take(y + d, kept);
        for (w += 4; w < stop; w += 8) creditFactors(w, d, adjoint);
      }
      break;
    default:
      for (; y < end; y += 8, w += 4) credit(w, d, take(y + d, kept) * slope(batch.op, operand(w), read(y)));
  }
}

export function reverse(first: usize, end: usize, distance: usize, keeps: bool): void {
  for (let batch = end; batch > first; ) {
    batch -= offsetof<Batch>();
    run(changetype<Batch>(batch), distance, keeps ? -1 : 0);
  }
}
