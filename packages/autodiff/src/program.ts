import { interpreter } from "./interpreter.js";
import type { Machine } from "./machine.js";
import type { Schedule } from "./schedule.js";
import { wasmMachine } from "./wasm-machine.js";

export interface ProgramOptions {
  /** By default WebAssembly, wherever it is allowed. */
  readonly backend?: "webassembly" | "javascript";
}

/** Live views of a group of inputs or outputs. */
export interface Port {
  readonly values: Float64Array;
  readonly adjoints: Float64Array;
  readonly tangents: Float64Array;
}

/**
 * A trace made ready to replay, in *stages*. First comes a stage for each tier of inputs but the highest, with the work
 * that depends on nothing higher. Then comes one for each group of outputs, with what it needs beyond those before it.
 * Sweeps take a first and a last stage, and by default run them all.
 */
export class Program {
  /** By tier. */
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** The number of operands that a whole sweep reads, as a measure of its cost. */
  readonly work: number;
  private readonly machine: Machine;
  private readonly starts: readonly number[];

  constructor(
    schedule: Schedule,
    inputSizes: readonly number[],
    outputSizes: readonly number[],
    { backend }: ProgramOptions,
  ) {
    const machine = (backend !== "javascript" && wasmMachine(schedule)) || interpreter(schedule);
    const port = (slot: number, size: number): Port => ({
      values: machine.values.subarray(slot, slot + size),
      adjoints: machine.adjoints.subarray(slot, slot + size),
      tangents: machine.tangents.subarray(slot, slot + size),
    });
    this.inputs = schedule.inputSlots.map((slot, k) => port(slot, inputSizes[k]));
    this.outputs = schedule.outputSlots.map((slot, k) => port(slot, outputSizes[k]));
    this.work = schedule.operandCount;
    this.machine = machine;
    this.starts = schedule.stageStarts;
  }

  forward(first = 0, last: number = this.starts.length - 2): void {
    this.machine.forward(this.starts[first], this.starts[last + 1]);
  }

  /** Uses up the adjoints of the outputs, and *adds* their derivatives to those of the inputs. Needs `forward` first. */
  reverse(first = 0, last: number = this.starts.length - 2): void {
    this.machine.reverse(this.starts[first], this.starts[last + 1]);
  }

  /** The derivatives of the outputs along the inputs' tangents. Needs `forward` first. */
  tangent(first = 0, last: number = this.starts.length - 2): void {
    this.machine.tangent(this.starts[first], this.starts[last + 1]);
  }
}
