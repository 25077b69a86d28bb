// Orders the live nodes of a graph for running: by stage, then by level, and within a level in batches of one operation.
import { type Calls, placeCalls } from "./calls.js";
import type { Graph } from "./graph.js";
import type { Span } from "./machine.js";
import { Op } from "./opcodes.js";

/** What a back end needs in order to run a graph. Values go by their *slots* in one array. */
export interface Schedule {
  readonly slotCount: number;
  /** Four numbers for each batch: the operation, its first slot, the slot after its last, and where its operands start. */
  readonly batches: readonly number[];
  /** The first batch of each stage, and the end of the last. */
  readonly stageStarts: readonly number[];
  readonly inputs: readonly Span[];
  readonly outputs: readonly Span[];
  readonly operandCount: number;
  /**
   * Writes the leaves' values, and the operands of every batch as byte offsets of slots. Those of a sum or a dot
   * product follow their own length in bytes. Returns the calls, by slots.
   */
  emit(values: Float64Array, operands: Int32Array): Calls;
}

const DEAD = 255;
/** Levels start afresh after this much work, so that operands are still in the cache when they are used. */
const WINDOW = 1 << 15;
/** Short sums and dot products are batched by length too, which makes their loops predictable. */
const LENGTHS = 8;
const KINDS = Op.Sum + 2 * LENGTHS;

/** A node of a lower tier goes in that tier's stage; any other in the stage of the first output that needs it. */
function assignStages(graph: Graph, topTier: number, outputs: readonly Int32Array[]): Uint8Array {
  const { ops, left, right, tiers } = graph;
  const terms = graph.terms.data;
  const stages = new Uint8Array(graph.size).fill(DEAD);
  for (let k = outputs.length - 1; k >= 0; k--) for (const node of outputs[k]) stages[node] = topTier - 1 + k;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (stages[node] === DEAD || ops[node] <= Op.Input) continue;
    if (tiers[node] < topTier) stages[node] = tiers[node] - 1;
    const stage = stages[node];
    if (ops[node] >= Op.Sum) {
      for (let i = left[node]; i < right[node]; i++) if (stage < stages[terms[i]]) stages[terms[i]] = stage;
    } else {
      if (stage < stages[left[node]]) stages[left[node]] = stage;
      if (stage < stages[right[node]]) stages[right[node]] = stage;
    }
  }
  return stages;
}

/** A node's level is above those of its operands in the same stage. */
function assignLevels(
  graph: Graph,
  stages: Uint8Array,
  stageCount: number,
): { levels: Int32Array; depths: Int32Array } {
  const { ops, left, right } = graph;
  const terms = graph.terms.data;
  const levels = new Int32Array(graph.size);
  const [depths, floors, work] = [0, 0, 0].map(() => new Int32Array(stageCount));
  for (let node = 0; node < graph.size; node++) {
    const stage = stages[node];
    if (stage === DEAD || ops[node] <= Op.Input) continue;
    const a = left[node];
    const b = right[node];
    let level = floors[stage];
    if (ops[node] >= Op.Sum) {
      for (let i = a; i < b; i++) if (levels[terms[i]] > level && stages[terms[i]] === stage) level = levels[terms[i]];
      work[stage] += (b - a) >> 1;
    } else {
      if (levels[a] > level && stages[a] === stage) level = levels[a];
      if (levels[b] > level && stages[b] === stage) level = levels[b];
    }
    levels[node] = ++level;
    if (level > depths[stage]) depths[stage] = level;
    if (++work[stage] > WINDOW) {
      work[stage] = 0;
      floors[stage] = depths[stage];
    }
  }
  return { levels, depths };
}

/** The batch of each live operation, and for each batch its numbers of results and of operand words. */
interface Bins {
  readonly binOf: Int32Array;
  readonly results: Int32Array;
  readonly words: Int32Array;
  readonly firstBins: readonly number[];
}

function sortIntoBins(graph: Graph, stages: Uint8Array, stageCount: number): Bins {
  const { ops, left, right } = graph;
  const { levels, depths } = assignLevels(graph, stages, stageCount);
  const firstBins = [0];
  for (let stage = 0; stage < stageCount; stage++) firstBins.push(firstBins[stage] + depths[stage] * KINDS);
  const results = new Int32Array(firstBins[stageCount]);
  const words = new Int32Array(results.length);
  for (let node = 0; node < graph.size; node++) {
    const op = ops[node];
    if (stages[node] === DEAD || op <= Op.Input) continue;
    const length = (right[node] - left[node]) >> 1;
    const kind = op < Op.Sum ? op : op + 2 * Math.min(length - 2, LENGTHS - 1);
    const bin = firstBins[stages[node]] + (levels[node] - 1) * KINDS + kind;
    levels[node] = bin;
    results[bin]++;
    words[bin] += op <= Op.Gate ? 2 : op < Op.Sum ? 1 : op === Op.Sum ? 1 + length : 1 + 2 * length;
  }
  return { binOf: levels, results, words, firstBins };
}

/** `results` and `words` now hold each batch's next free slot and operand word. */
function emitNodes(graph: Graph, stages: Uint8Array, bins: Bins, slots: Int32Array, operands: Int32Array): void {
  const { ops, left, right } = graph;
  const { binOf, results, words } = bins;
  const terms = graph.terms.data;
  for (let node = 0; node < stages.length; node++) {
    const op = ops[node];
    if (stages[node] === DEAD || op <= Op.Input) continue;
    let word = words[binOf[node]];
    slots[node] = results[binOf[node]]++;
    if (op < Op.Sum) {
      operands[word++] = 8 * slots[left[node]];
      if (op <= Op.Gate) operands[word++] = 8 * slots[right[node]];
    } else {
      const stride = op === Op.Sum ? 2 : 1;
      operands[word++] = (4 * (right[node] - left[node])) / stride;
      for (let i = left[node]; i < right[node]; i += stride) operands[word++] = 8 * slots[terms[i]];
    }
    words[binOf[node]] = word;
  }
}

/** `inputs` are by tier, lowest first. Each group of inputs and of outputs gets consecutive slots. */
export function schedule(
  graph: Graph,
  inputs: readonly (readonly number[])[],
  outputs: readonly Int32Array[],
): Schedule {
  const hoisted = inputs.length - 1;
  const stageCount = hoisted + outputs.length;
  const stages = assignStages(graph, inputs.length, outputs);
  const bins = sortIntoBins(graph, stages, stageCount);

  const slots = new Int32Array(graph.size);
  const leaves = inputs.flat();
  const inputSpans = inputs.map(({ length }, tier) => ({
    slot: 1 + inputs.slice(0, tier).flat().length,
    size: length,
  }));
  let slotCount = 1;
  for (const node of leaves) slots[node] = slotCount++;
  for (let node = 0; node < graph.size; node++) {
    if (graph.ops[node] > Op.Input || stages[node] === DEAD || slots[node] !== 0) continue;
    slots[node] = slotCount++;
    leaves.push(node);
  }

  const batches: number[] = [];
  const stageStarts = [0];
  const copies: { slot: number; word: number }[] = [];
  let operandCount = 0;
  const addBatch = (op: Op, results: number, words: number): void => {
    batches.push(op, slotCount, slotCount + results, operandCount);
    slotCount += results;
    operandCount += words;
  };
  for (let stage = 0; stage < stageCount; stage++) {
    for (let bin = bins.firstBins[stage]; bin < bins.firstBins[stage + 1]; bin++) {
      const results = bins.results[bin];
      if (results === 0) continue;
      const words = bins.words[bin];
      const kind = bin % KINDS;
      bins.results[bin] = slotCount;
      bins.words[bin] = operandCount;
      addBatch(kind < Op.Sum ? kind : Op.Sum + ((kind - Op.Sum) % 2), results, words);
    }
    if (stage >= hoisted) {
      copies.push({ slot: slotCount, word: operandCount });
      addBatch(Op.Copy, outputs[stage - hoisted].length, outputs[stage - hoisted].length);
    }
    stageStarts.push(batches.length / 4);
  }

  const emit = (values: Float64Array, operands: Int32Array): Calls => {
    for (const node of leaves) values[slots[node]] = graph.leaves[graph.left[node]];
    emitNodes(graph, stages, bins, slots, operands);
    outputs.forEach((nodes, k) => {
      for (let i = 0; i < nodes.length; i++) operands[copies[k].word + i] = 8 * slots[nodes[i]];
    });
    return placeCalls(graph.calls, slots);
  };
  const outputSpans = copies.map(({ slot }, k) => ({ slot, size: outputs[k].length }));
  return { slotCount, batches, stageStarts, inputs: inputSpans, outputs: outputSpans, operandCount, emit };
}
