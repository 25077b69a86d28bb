import type { Machine } from "./machine.js";
import { Op } from "./opcodes.js";
import { evaluate, slope } from "./scalar.js";
import type { Schedule } from "./schedule.js";

type Visit = (op: Op, slot: number, from: number, to: number) => void;

/** One operation at a time in JavaScript: the oracle of the kernels' tests, and the fallback without WebAssembly. */
export function interpreter({ slotCount, operandCount, batches, emit }: Schedule): Machine {
  const [values, adjoints, tangents] = [0, 0, 0].map(() => new Float64Array(slotCount));
  const words = new Int32Array(operandCount);
  emit(values, words);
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
    let total = 0;
    if (op === Op.Sum) for (let word = from; word < to; word++) total += values[operand(word)];
    else if (op === Op.Dot)
      for (let word = from; word < to; word += 2) total += values[operand(word)] * values[operand(word + 1)];
    else total = evaluate(op, values[operand(from)], values[operand(to - 1)]);
    values[slot] = total;
  };
  const reverse: Visit = (op, slot, from, to) => {
    for (let k = 0; k < to - from; k++)
      adjoints[operand(from + k)] += weighted(op, partial(op, slot, from, k), adjoints[slot]);
    adjoints[slot] = 0;
  };
  const tangent: Visit = (op, slot, from, to) => {
    tangents[slot] = 0;
    for (let k = 0; k < to - from; k++)
      tangents[slot] += weighted(op, partial(op, slot, from, k), tangents[operand(from + k)]);
  };
  const inOrder = (visit: Visit) => (from: number, to: number) => {
    for (let batch = from; batch < to; batch++) run(batch, visit);
  };
  return {
    values,
    adjoints,
    tangents,
    forward: inOrder(forward),
    tangent: inOrder(tangent),
    reverse(from, to) {
      for (let batch = to - 1; batch >= from; batch--) run(batch, reverse);
    },
  };
}
