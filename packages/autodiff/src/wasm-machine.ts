import { type Calls, makeCalls } from "./calls.js";
import { HelperThread, type Job, nodeThreads } from "./helper-thread.js";
import type { Carried, Lanes, Machine, Narrowing, Span } from "./machine.js";
import { Op } from "./opcodes.js";
import { cutBatch, mostPieces, Reach } from "./reach.js";
import type { Schedule } from "./schedule.js";
import { type Instance, instantiate } from "./wasm-memory.js";

/** The module's own constants lie below this address. It is `VALUES` in kernels/memory.ts. */
const VALUES = 16384;
/** The directions that one thread sweeps at once. */
const LANES = 4;
const BATCH_BYTES = 16;
/** Below so many operands, a thread costs more to start than it saves. */
const THREADS_PAY_FROM = 4e6;
/** Below so many operands times inputs, finding what each input reaches costs more than it saves. */
const REACH_PAYS_FROM = 1e7;
const MOST_BYTES = 2 ** 32;

/** Addresses in the memory. It never grows, since that would detach the views, but pages cost nothing until they are used. */
interface Layout {
  /** The size of one number for every slot. The values, adjoints, tangents and adjoint tangents each have so much. */
  readonly zone: number;
  readonly operands: number;
  readonly table: number;
  readonly pieces: number;
  readonly marks: number;
  /** For each thread. */
  readonly lanes: readonly Record<Carried, number>[];
  readonly bytes: number;
}

function layOut({ slotCount, operandCount, batches }: Schedule, threads: number): Layout {
  let bytes = VALUES;
  const reserve = (size: number): number => {
    const address = bytes;
    bytes += 64 * Math.ceil(size / 64);
    return address;
  };
  const zone = 8 * slotCount;
  const pieceCount = mostPieces(batches.length / 4, slotCount);
  reserve(4 * zone);
  const [operands, table, pieces, marks] = [
    4 * operandCount,
    4 * batches.length,
    BATCH_BYTES * pieceCount,
    8 * pieceCount,
  ].map(reserve);
  const lanes = Array.from({ length: threads }, () => ({
    tangents: reserve(LANES * zone),
    adjointTangents: reserve(LANES * zone),
  }));
  return { zone, operands, table, pieces, marks, lanes, bytes };
}

class WasmMachine implements Machine {
  readonly values: Float64Array;
  readonly adjoints: Float64Array;
  readonly tangents: Float64Array;
  readonly adjointTangents: Float64Array;
  private readonly words: Uint32Array;
  private readonly inputs: readonly Span[];
  /** The address of each stage's first batch, and of the end of the last. */
  private readonly starts: readonly number[];
  private readonly calls: Calls;
  /** The addresses of the batches that hold their results. */
  private readonly callBatches: number[] = [];
  private readonly helpers: readonly HelperThread[];
  /** With the same addresses among the pieces. */
  private followed?: { readonly reach: Reach; readonly starts: readonly number[] };
  private readonly reachPays: boolean;

  constructor(
    { slotCount, operandCount, batches, stageStarts, inputs, emit }: Schedule,
    private readonly layout: Layout,
    private readonly instance: Instance,
  ) {
    const { zone, operands, table } = layout;
    const { buffer } = instance.memory;
    [this.values, this.adjoints, this.tangents, this.adjointTangents] = [0, 1, 2, 3].map(
      (k) => new Float64Array(buffer, VALUES + k * zone, slotCount),
    );
    this.calls = emit(this.values, new Int32Array(buffer, operands, operandCount));
    const words = new Uint32Array(buffer);
    for (let i = 0, at = table / 4; i < batches.length; i += 4, at += 4) {
      if (batches[i] === Op.Outside) this.callBatches.push(4 * at);
      words[at] = batches[i];
      words[at + 1] = 8 * batches[i + 1];
      words[at + 2] = 8 * batches[i + 2];
      words[at + 3] = operands + 4 * batches[i + 3];
    }
    this.words = words;
    this.inputs = inputs;
    this.starts = stageStarts.map((batch) => table + BATCH_BYTES * batch);
    this.helpers = layout.lanes.slice(1).map(() => new HelperThread(instance));
    this.reachPays = (batches[4 * stageStarts[inputs.length] + 3] ?? operandCount) * inputs[0].size > REACH_PAYS_FROM;
  }

  forward(first: number, last: number): void {
    const { words } = this;
    const { forward } = this.instance.kernels;
    const end = this.starts[last + 1];
    let from = this.starts[first];
    for (const batch of this.callBatches) {
      if (batch < from || batch >= end) continue;
      forward(from, batch);
      makeCalls(this.calls, this.values, words[batch / 4 + 1] / 8, words[batch / 4 + 2] / 8);
      from = batch;
    }
    forward(from, end);
  }

  reverse(first: number, last: number, keeps: boolean): void {
    this.instance.kernels.reverse(this.starts[first], this.starts[last + 1], this.layout.zone, keeps);
  }

  tangent(first: number, last: number): void {
    this.instance.kernels.tangent(this.starts[first], this.starts[last + 1], 2 * this.layout.zone);
  }

  reach(): ArrayLike<number> {
    return this.follow()?.reach.sizes ?? [];
  }

  lanes(last: number, isSecondOrder: boolean, narrowing?: Narrowing): Lanes {
    const { layout, words } = this;
    const { kernels, memory } = this.instance;
    const followed = narrowing && this.follow();
    const starts = followed?.starts ?? this.starts;
    const sweep = [starts[0], starts[last + 1], followed ? layout.marks : 0];
    if (narrowing && followed) {
      const pieces = (starts[last + 1] - starts[0]) / BATCH_BYTES;
      followed.reach.mark(new Int32Array(memory.buffer, layout.marks, 2 * pieces), narrowing);
    }
    // What was passed over, or left in a lane that went unused, has piled up there.
    const swept = last + 2 < starts.length ? words[this.starts[last + 1] / 4 + 1] : layout.zone;
    if (isSecondOrder) for (const { adjointTangents: at } of layout.lanes) words.fill(0, at / 4, at / 4 + swept);
    const width = LANES * layout.lanes.length;
    const own = (carried: Carried, { slot }: Span): number =>
      VALUES + (carried === "tangents" ? 2 : 3) * layout.zone + 8 * slot;
    const inLane = (carried: Carried, { slot }: Span, lane: number): number => {
      const zones = layout.lanes[Math.floor(lane / LANES)];
      return (carried === "tangents" ? zones.tangents : zones.adjointTangents) + 8 * (LANES * slot + (lane % LANES));
    };
    const used = (count: number): Layout["lanes"] => layout.lanes.slice(0, Math.ceil(count / LANES));
    return {
      width,
      load: (carried, span, lane) =>
        kernels.copyLane(own(carried, span), 8, inLane(carried, span, lane), 8 * LANES, span.size),
      unload: (carried, span, lane) =>
        kernels.copyLane(inLane(carried, span, lane), 8 * LANES, own(carried, span), 8, span.size),
      tangent: (direction, count) =>
        this.share(
          used(count).map(({ tangents }, k) => {
            const first = direction + LANES * k;
            return ["laneTangent", ...sweep, first, tangents, first - width];
          }),
        ),
      reverse: (direction, count) =>
        this.share(
          used(count).map(({ tangents, adjointTangents }, k) => [
            "laneReverse",
            ...sweep,
            direction + LANES * k,
            tangents,
            adjointTangents,
            layout.zone,
          ]),
        ),
    };
  }

  /** One job for each thread. */
  private share([own, ...others]: readonly Job[]): void {
    const run = ([kernel, ...addresses]: Job): void => this.instance.kernels[kernel](...addresses);
    others.forEach((job, k) => void this.helpers[k].offer(job));
    run(own);
    others.forEach((job, k) => void (this.helpers[k].finish() || run(job)));
  }

  /**
   * Where the higher tiers have few inputs, it follows each through every stage. Otherwise it stops after the first
   * outputs, since the later stages hold derivatives in those inputs, which nearly any direction moves.
   */
  private follow(): WasmMachine["followed"] {
    if (this.followed || !this.reachPays) return this.followed;
    const { layout, words, inputs, tangents } = this;
    const { kernels, memory } = this.instance;
    const starts = [layout.pieces];
    for (let stage = 0, to = layout.pieces / 4; stage + 1 < this.starts.length; stage++) {
      for (let batch = this.starts[stage]; batch < this.starts[stage + 1]; batch += BATCH_BYTES)
        to = cutBatch(words, batch / 4, to);
      starts.push(4 * to);
    }
    const lowest = inputs[0].size;
    const all = inputs.reduce((count, span) => count + span.size, 0);
    const isFew = 2 * (all - lowest) <= lowest;
    const end = starts[isFew ? starts.length - 1 : inputs.length];
    const pieces = (end - starts[0]) / BATCH_BYTES;
    const reach = new Reach({ lowest, all, lastBit: isFew ? all - 1 : lowest }, pieces, (seeds) => {
      // The slots' bits borrow the room of the tangents, and the pieces' bits that of their marks.
      words.set(seeds, tangents.byteOffset / 4 + 2 * inputs[0].slot);
      kernels.reach(starts[0], end, 2 * layout.zone, layout.marks);
      return new Int32Array(memory.buffer, layout.marks, 2 * pieces).slice();
    });
    tangents.fill(0, 0, words[end / 4 - 2] / 8);
    this.followed = { reach, starts };
    return this.followed;
  }
}

/** The SIMD kernels on a memory of their own, or nothing where WebAssembly is missing, forbidden or out of room. */
export function wasmMachine(schedule: Schedule, threads: number): Machine | undefined {
  let wanted = threads > 1 && schedule.operandCount > THREADS_PAY_FROM && nodeThreads() ? Math.floor(threads) : 1;
  while (wanted > 1 && layOut(schedule, wanted).bytes > MOST_BYTES) wanted--;
  for (const count of new Set([wanted, 1])) {
    const layout = layOut(schedule, count);
    const instance = instantiate(layout.bytes, count > 1);
    if (instance) return new WasmMachine(schedule, layout, instance);
  }
  return undefined;
}
