import { Graph } from "./graph.js";
import { Program, type ProgramOptions } from "./program.js";
import { nodeOf, Traced, type Vector } from "./real.js";
import { schedule } from "./schedule.js";

/** The settings of a `Trace`. */
export interface TraceOptions {
  /** How many tiers of inputs there are. By default 1. Put inputs that change less often in lower tiers. */
  readonly tiers?: number;
  /** Roughly the most operations to allow. Beyond it a `GraphSizeError` is thrown. */
  readonly limit?: number;
}

/** A recording of whatever is calculated from its inputs. */
export class Trace {
  /** By tier, in the order declared. */
  readonly inputs: readonly Traced[][];
  private readonly graph: Graph;

  constructor({ tiers = 1, limit }: TraceOptions = {}) {
    this.graph = new Graph(limit);
    this.inputs = Array.from({ length: tiers }, () => []);
  }

  /** Adds an input to a tier, with the value that it has while the function is traced. */
  input(value: number, tier = 0): Traced {
    const input = new Traced(this.graph, this.graph.input(value, tier + 1));
    this.inputs[tier].push(input);
    return input;
  }

  /** A program for these groups of outputs, its inputs set to their traced values. Work that they do not need is dropped. */
  compile(outputs: readonly Vector[], options: ProgramOptions = {}): Program {
    const inputNodes = this.inputs.map((tier) => tier.map(({ node }) => node));
    const outputNodes = outputs.map((group) => new Int32Array(group.map((x) => nodeOf(this.graph, x))));
    return new Program(schedule(this.graph, inputNodes, outputNodes), options);
  }
}
