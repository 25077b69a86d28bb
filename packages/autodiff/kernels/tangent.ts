// AssemblyScript: the tangents of a run of batches. They lie `d` bytes beyond the values.
import { Op } from "../src/opcodes";
import { slope } from "../src/scalar";
import { Batch, operand, read, write } from "./memory";

function ofProduct(w: usize, d: usize): f64 {
  return operand(w, d) * operand(w + 4) + operand(w) * operand(w + 4, d);
}

function run(batch: Batch, d: usize): void {
  const end = batch.end;
  let y = batch.first;
  let w = batch.operands;
  switch (batch.op) {
    case Op.Add:
      for (; y < end; y += 8, w += 8) write(y + d, operand(w, d) + operand(w + 4, d));
      break;
    case Op.Subtract:
      for (; y < end; y += 8, w += 8) write(y + d, operand(w, d) - operand(w + 4, d));
      break;
    case Op.Multiply:
      for (; y < end; y += 8, w += 8) write(y + d, ofProduct(w, d));
      break;
    case Op.Divide:
      for (; y < end; y += 8, w += 8) write(y + d, (operand(w, d) - read(y) * operand(w + 4, d)) / operand(w + 4));
      break;
    case Op.Gate:
      for (; y < end; y += 8, w += 8) write(y + d, operand(w) > 0 ? operand(w + 4, d) : 0);
      break;
    case Op.Copy:
      for (; y < end; y += 8, w += 4) write(y + d, operand(w, d));
      break;
    case Op.Negate:
      for (; y < end; y += 8, w += 4) write(y + d, -operand(w, d));
      break;
    case Op.Exp:
      for (; y < end; y += 8, w += 4) write(y + d, operand(w, d) * read(y));
      break;
    case Op.Step:
    case Op.Floor:
    case Op.Detach:
    case Op.Outside:
      break;
    case Op.Sum:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        let total: f64 = 0;
        for (w += 4; w < stop; w += 4) total += operand(w, d);
        write(y + d, total);
      }
      break;
    case Op.Dot:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        let total: f64 = 0;
        for (w += 4; w < stop; w += 8) total += ofProduct(w, d);
        write(y + d, total);
      }
      break;
    default:
      // Most directions leave most nodes alone, and these slopes are the costly ones.
      for (; y < end; y += 8, w += 4) {
        const change = operand(w, d);
        write(y + d, change === 0 ? 0 : change * slope(batch.op, operand(w), read(y)));
      }
  }
}

export function tangent(first: usize, end: usize, distance: usize): void {
  for (let batch = first; batch < end; batch += offsetof<Batch>()) run(changetype<Batch>(batch), distance);
}
