// AssemblyScript: the values of a run of batches.
import { Op } from "../src/opcodes";
import { evaluate } from "../src/scalar";
import { Batch, operand, operandPair, write, writePair } from "./memory";
import { exp, log, logistic, normalDensity, normalTail } from "./simd";

function inPairs(batch: Batch): void {
  const op = batch.op;
  const end = batch.end;
  for (let y = batch.first, w = batch.operands; y < end; y += 16, w += 8) {
    const both = y + 8 < end;
    const x = operandPair(w, both);
    if (op === Op.Exp) writePair(y, exp(x), both);
    else if (op === Op.Log) writePair(y, log(x), both);
    else if (op === Op.Logistic) writePair(y, logistic(x), both);
    else writePair(y, op === Op.NormalTail ? normalTail(x) : normalDensity(x), both);
  }
}

function run(batch: Batch): void {
  const end = batch.end;
  let y = batch.first;
  let w = batch.operands;
  switch (batch.op) {
    case Op.Add:
      for (; y < end; y += 8, w += 8) write(y, operand(w) + operand(w + 4));
      break;
    case Op.Subtract:
      for (; y < end; y += 8, w += 8) write(y, operand(w) - operand(w + 4));
      break;
    case Op.Multiply:
      for (; y < end; y += 8, w += 8) write(y, operand(w) * operand(w + 4));
      break;
    case Op.Divide:
      for (; y < end; y += 8, w += 8) write(y, operand(w) / operand(w + 4));
      break;
    case Op.Gate:
      for (; y < end; y += 8, w += 8) write(y, operand(w) > 0 ? operand(w + 4) : 0);
      break;
    case Op.Copy:
      for (; y < end; y += 8, w += 4) write(y, operand(w));
      break;
    case Op.Negate:
      for (; y < end; y += 8, w += 4) write(y, -operand(w));
      break;
    case Op.Step:
      for (; y < end; y += 8, w += 4) write(y, <f64>(operand(w) > 0));
      break;
    case Op.Exp:
    case Op.Log:
    case Op.Logistic:
    case Op.NormalTail:
    case Op.NormalDensity:
      inPairs(batch);
      break;
    case Op.Outside:
      break;
    case Op.Sum:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        let total: f64 = 0;
        for (w += 4; w < stop; w += 4) total += operand(w);
        write(y, total);
      }
      break;
    case Op.Dot:
      for (; y < end; y += 8) {
        const stop = w + 4 + load<usize>(w);
        let total: f64 = 0;
        for (w += 4; w < stop; w += 8) total += operand(w) * operand(w + 4);
        write(y, total);
      }
      break;
    default:
      for (; y < end; y += 8, w += 4) write(y, evaluate(batch.op, operand(w), 0));
  }
}

export function forward(first: usize, end: usize): void {
  for (let batch = first; batch < end; batch += offsetof<Batch>()) run(changetype<Batch>(batch));
}
