import { makeCalls } from "./calls.js";
import type { Machine } from "./machine.js";
import { Op } from "./opcodes.js";
import { bend, evaluate, slope } from "./scalar.js";
import type { Schedule } from "./schedule.js";

type Visit = (op: Op, slot: number, from: number, to: number) => void;

/** One operation at a time in JavaScript: the oracle of the kernels' tests, and the fallback without WebAssembly. */
export function interpreter({ slotCount, operandCount, batches, stageStarts, emit }: Schedule): Machine {
  const [values, adjoints, tangents, adjointTangents] = [0, 0, 0, 0].map(() => new Float64Array(slotCount));
  const words = new Int32Array(operandCount);
  const calls = emit(values, words);
  const operand = (word: number): number => words[word] >> 3;

  /** Visits each operation of a batch with the range of its operand words. */
  function run(batch: number, visit: Visit): void {
    const op = batches[4 * batch];
    let word = batches[4 * batch + 3];
    for (let slot = batches[4 * batch + 1]; slot < batches[4 * batch + 2]; slot++) {
      const count = op >= Op.Sum ? words[word++] >> 2 : op <= Op.Gate ? 2 : 1;
      visit(op, slot, word, word + count);
      word += count;
    }
  }

  function partial(op: Op, slot: number, from: number, k: number): number {
    const other = (): number => values[operand(from + (k ^ 1))];
    if (op === Op.Add || op === Op.Sum) return 1;
    if (op === Op.Subtract) return k === 0 ? 1 : -1;
    if (op === Op.Multiply || op === Op.Dot) return other();
    if (op === Op.Divide) return (k === 0 ? 1 : -values[slot]) / values[operand(from + 1)];
    if (op === Op.Gate) return k === 1 && other() > 0 ? 1 : 0;
    return slope(op, values[operand(from)], values[slot]);
  }
  /** A closed gate or a step passes nothing, not even an infinity. */
  const weighted = (op: Op, derivative: number, x: number): number =>
    derivative === 0 && (op === Op.Gate || (op >= Op.Step && op < Op.Sum)) ? 0 : derivative * x;

  const forward: Visit = (op, slot, from, to) => {
    if (op === Op.Outside) return makeCalls(calls, values, slot, slot + 1);
    let total = 0;
    if (op === Op.Sum) for (let word = from; word < to; word++) total += values[operand(word)];
    else if (op === Op.Dot)
      for (let word = from; word < to; word += 2) total += values[operand(word)] * values[operand(word + 1)];
    else total = evaluate(op, values[operand(from)], values[operand(to - 1)]);
    values[slot] = total;
  };
  const handBack: Visit = (op, slot, from, to) => {
    for (let k = 0; k < to - from; k++)
      adjoints[operand(from + k)] += weighted(op, partial(op, slot, from, k), adjoints[slot]);
  };
  const reverse: Visit = (op, slot, from, to) => {
    handBack(op, slot, from, to);
    adjoints[slot] = 0;
  };
  const tangent: Visit = (op, slot, from, to) => {
    tangents[slot] = 0;
    for (let k = 0; k < to - from; k++)
      tangents[slot] += weighted(op, partial(op, slot, from, k), tangents[operand(from + k)]);
  };
  /** The tangent of a partial derivative. Tiny operands are divided by one at a time, since their squares may underflow. */
  function partialTangent(op: Op, slot: number, from: number, k: number): number {
    if (op === Op.Multiply || op === Op.Dot) return tangents[operand(from + (k ^ 1))];
    if (op === Op.Divide) {
      const b = operand(from + 1);
      const relative = tangents[b] / values[b];
      return (k === 0 ? -relative : values[slot] * relative - tangents[slot]) / values[b];
    }
    if (op <= Op.Gate || op >= Op.Step) return 0;
    const x = operand(from);
    return op === Op.Log ? -tangents[slot] / values[x] : bend(op, values[x], values[slot]) * tangents[x];
  }
  const reverseTangent: Visit = (op, slot, from, to) => {
    for (let k = 0; k < to - from; k++)
      adjointTangents[operand(from + k)] +=
        weighted(op, partial(op, slot, from, k), adjointTangents[slot]) +
        adjoints[slot] * partialTangent(op, slot, from, k);
    adjointTangents[slot] = 0;
  };

  function inOrder(visit: Visit, first: number, last: number): void {
    for (let batch = stageStarts[first]; batch < stageStarts[last + 1]; batch++) run(batch, visit);
  }
  function backwards(visit: Visit, first: number, last: number): void {
    for (let batch = stageStarts[last + 1] - 1; batch >= stageStarts[first]; batch--) run(batch, visit);
  }
  return {
    values,
    adjoints,
    tangents,
    adjointTangents,
    forward: (first, last) => inOrder(forward, first, last),
    tangent: (first, last) => inOrder(tangent, first, last),
    reverse: (first, last, keeps) => backwards(keeps ? handBack : reverse, first, last),
    // Its one lane is the machine's own arrays.
    lanes: (last) => ({
      width: 1,
      load() {},
      unload() {},
      tangent: () => inOrder(tangent, 0, last),
      reverse: () => backwards(reverseTangent, 0, last),
    }),
    reach: () => [],
  };
}
