// A thread that runs one kernel at a time on a shared memory. It knows nothing else, so it needs no file to start from.
import type { Instance } from "./wasm-memory.js";

/** The words by which the two threads agree. The kernel's arguments follow them. */
enum Word {
  State,
  IsAlive,
  Kernel,
  Arguments,
}

enum State {
  Idle,
  Offered,
  Taken,
  Failed,
}

const KERNELS = ["laneTangent", "laneReverse"] as const;
export type Job = readonly [kernel: (typeof KERNELS)[number], ...addresses: number[]];

/** A thread that is left alone for this long ends, and so lets go of the memory. */
const IDLE_MS = 5000;

const SOURCE = `
const { module, memory, words } = require("node:worker_threads").workerData;
const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
for (;;) {
  const state = Atomics.compareExchange(words, ${Word.State}, ${State.Offered}, ${State.Taken});
  if (state !== ${State.Offered}) {
    if (Atomics.wait(words, ${Word.State}, state, ${IDLE_MS}) === "timed-out") break;
    continue;
  }
  let outcome = ${State.Failed};
  try {
    kernels[${JSON.stringify(KERNELS)}[words[${Word.Kernel}]]](...words.subarray(${Word.Arguments}));
    outcome = ${State.Idle};
  } finally {
    Atomics.store(words, ${Word.State}, outcome);
    Atomics.notify(words, ${Word.State});
  }
}
Atomics.store(words, ${Word.IsAlive}, 0);
`;

interface NodeThreads {
  Worker: new (source: string, options: object) => { unref(): void; on(event: "error", listener: () => void): void };
}

/** Asked for at run time, so that bundles for the browser need not know of them. They are there from Node 20.16. */
export const nodeThreads = (): NodeThreads | undefined =>
  (globalThis as { process?: { getBuiltinModule?(name: string): unknown } }).process?.getBuiltinModule?.(
    "node:worker_threads",
  ) as NodeThreads | undefined;

/** A job that it has not taken up is done by the caller, so a thread that starts late or never costs only time. */
export class HelperThread {
  private readonly words = new Int32Array(new SharedArrayBuffer(64));

  constructor(private readonly instance: Instance) {}

  offer([kernel, ...addresses]: Job): void {
    const { words } = this;
    words[Word.Kernel] = KERNELS.indexOf(kernel);
    words.set(addresses, Word.Arguments);
    Atomics.store(words, Word.State, State.Offered);
    Atomics.notify(words, Word.State);
    if (Atomics.exchange(words, Word.IsAlive, 1) === 0) this.start();
  }

  /** Waits for the job that was offered. False if it was never taken up, and is now withdrawn. */
  finish(): boolean {
    const { words } = this;
    if (Atomics.compareExchange(words, Word.State, State.Offered, State.Idle) === State.Offered) return false;
    while (Atomics.load(words, Word.State) === State.Taken) Atomics.wait(words, Word.State, State.Taken);
    if (Atomics.load(words, Word.State) === State.Failed) throw new Error("A thread stopped in the middle of a sweep");
    return true;
  }

  private start(): void {
    const { module, memory } = this.instance;
    const { Worker } = nodeThreads() as NodeThreads;
    try {
      const worker = new Worker(SOURCE, {
        eval: true,
        execArgv: [],
        workerData: { module, memory, words: this.words },
        resourceLimits: { codeRangeSizeMb: 16 },
      });
      worker.on("error", () => {});
      worker.unref();
    } catch {
      // Threads may be forbidden, or too many. The caller then does every job.
    }
  }
}
