import { interpreter } from "./interpreter.js";
import type { Machine, Span } from "./machine.js";
import type { Schedule } from "./schedule.js";
import { wasmMachine } from "./wasm-machine.js";

/** How a compiled trace is run. */
export interface ProgramOptions {
  /** By default WebAssembly, wherever it is allowed. */
  readonly backend?: "webassembly" | "javascript";
  /** The most threads that a large program may use for many directions, in Node. By default 1. Results do not depend on it. */
  readonly threads?: number;
}

/** Live views of a group of inputs or outputs. */
export interface Port {
  /** Set those of the inputs before `forward`, and read those of the outputs after it. */
  readonly values: Float64Array;
  /**
   * Set those of the outputs to their weights before `reverse`. It adds the weighted sum's derivatives to those of the
   * inputs.
   */
  readonly adjoints: Float64Array;
  /**
   * Set those of the inputs to a direction before `tangent`. Those of the outputs are then their derivatives along it.
   */
  readonly tangents: Float64Array;
  /** The derivatives of the adjoints along a direction. See `Program.along`. */
  readonly adjointTangents: Float64Array;
}

/** A list of directions. Several are swept at once, so the calls for one may be interleaved with those for its neighbours. */
export interface Directions {
  /** How many directions there are. The callbacks get their numbers, from 0. */
  readonly count: number;
  /** The last stage to sweep. By default the last of all. */
  readonly last?: number;
  /**
   * Inputs, by their positions among those of all the tiers. It promises that direction k moves none but those from
   * `order[k]` on, and that no others' adjoint tangents are wanted of it. The rest of the graph is then passed over.
   */
  readonly order?: readonly number[];
  /** Excepts the inputs of the higher tiers from that promise: all are wanted, or both moved and wanted. */
  readonly higherTiers?: "moved" | "wanted";
  /** Sets the inputs' tangents, which are 0 beforehand. */
  seed(k: number): void;
  /** Reads the outputs' tangents. It may set their adjoint tangents, which are 0 beforehand. */
  onTangents?(k: number): void;
  /** Reads the inputs' adjoint tangents: second derivatives. They need the adjoints that `withAdjoints` keeps. */
  onAdjointTangents?(k: number): void;
}

/**
 * A trace made ready to replay, in *stages*. First comes a stage for each tier of inputs but the highest, with the work
 * that depends on nothing higher. Then comes one for each group of outputs, with what it needs beyond those before it.
 * Sweeps take a first and a last stage, and by default run them all.
 */
export class Program {
  /** By tier. */
  readonly inputs: readonly Port[];
  /** One for each vector that was given to `compile`, in that order. */
  readonly outputs: readonly Port[];
  /** The number of operands that a whole sweep reads, as a measure of its cost. */
  readonly work: number;
  private readonly machine: Machine;
  private readonly spans: Pick<Schedule, "inputs" | "outputs">;
  private readonly lastStage: number;
  private readonly works: readonly number[];

  constructor(schedule: Schedule, { backend, threads = 1 }: ProgramOptions) {
    const machine = (backend !== "javascript" && wasmMachine(schedule, threads)) || interpreter(schedule);
    const port = ({ slot, size }: Span): Port => ({
      values: machine.values.subarray(slot, slot + size),
      adjoints: machine.adjoints.subarray(slot, slot + size),
      tangents: machine.tangents.subarray(slot, slot + size),
      adjointTangents: machine.adjointTangents.subarray(slot, slot + size),
    });
    const { inputs, outputs } = schedule;
    this.inputs = inputs.map(port);
    this.outputs = outputs.map(port);
    this.spans = { inputs, outputs };
    this.work = schedule.operandCount;
    this.works = schedule.stageStarts.slice(1).map((batch) => schedule.batches[4 * batch + 3] ?? this.work);
    this.machine = machine;
    this.lastStage = schedule.stageStarts.length - 2;
  }

  /** The same as `work`, for the stages up to `last`. */
  workUpTo(last: number): number {
    return this.works[last];
  }

  /** Works out the values from the inputs. Give `first` and `last` to run only those stages. */
  forward(first = 0, last: number = this.lastStage): void {
    this.machine.forward(first, last);
  }

  /** Uses up the adjoints of the outputs, and *adds* their derivatives to those of the inputs. Needs `forward` first. */
  reverse(first = 0, last: number = this.lastStage): void {
    this.machine.reverse(first, last, false);
  }

  /** The derivatives of the outputs along the inputs' tangents. Needs `forward` first. */
  tangent(first = 0, last: number = this.lastStage): void {
    this.machine.tangent(first, last);
  }

  /** Sweeps in reverse from the stage `last`, and keeps every adjoint while `work` runs. Then it clears them all. */
  withAdjoints<T>(last: number, work: () => T): T {
    this.machine.reverse(0, last, true);
    try {
      return work();
    } finally {
      const { slot, size } = this.sweptOutputs(last).at(-1) ?? { slot: 0, size: Infinity };
      this.machine.adjoints.fill(0, 0, slot + size);
    }
  }

  /** The exact derivatives of the outputs, and if asked of the adjoints, along many directions. Needs `forward` first. */
  along(directions: Directions): void {
    const { count, last = this.lastStage, order, higherTiers, seed, onTangents, onAdjointTangents } = directions;
    if (count === 0) return;
    const { machine } = this;
    const { inputs } = this.spans;
    const outputs = this.sweptOutputs(last);
    const lanes = machine.lanes(last, !!onAdjointTangents, order && { order, higherTiers });
    const clear = (array: Float64Array, spans: readonly Span[]): void => {
      for (const { slot, size } of spans) array.fill(0, slot, slot + size);
    };
    const ports = [...inputs, ...outputs];
    for (let first = 0; first < count; first += lanes.width) {
      const used = Math.min(lanes.width, count - first);
      for (let lane = 0; lane < used; lane++) {
        clear(machine.tangents, inputs);
        seed(first + lane);
        for (const span of inputs) lanes.load("tangents", span, lane);
      }
      lanes.tangent(first, used);
      for (let lane = 0; lane < used; lane++) {
        if (onAdjointTangents) clear(machine.adjointTangents, ports);
        if (onTangents) for (const span of outputs) lanes.unload("tangents", span, lane);
        onTangents?.(first + lane);
        if (onAdjointTangents) for (const span of ports) lanes.load("adjointTangents", span, lane);
      }
      if (!onAdjointTangents) continue;
      lanes.reverse(first, used);
      for (let lane = 0; lane < used; lane++) {
        for (const span of inputs) lanes.unload("adjointTangents", span, lane);
        onAdjointTangents(first + lane);
      }
    }
    clear(machine.tangents, inputs);
  }

  /** These inputs, those that most of the graph follows first: the `order` that saves most. */
  byReach(positions: readonly number[]): number[] {
    const reach = this.machine.reach();
    return reach.length > 0 ? positions.toSorted((i, j) => reach[j] - reach[i]) : [...positions];
  }

  private sweptOutputs(last: number): readonly Span[] {
    return this.spans.outputs.slice(0, Math.max(0, last + 2 - this.inputs.length));
  }
}
