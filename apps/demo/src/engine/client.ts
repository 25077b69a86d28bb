import { type Fault, InputError } from "@wham-ts/formats";
import type { Progress } from "../types.js";
import type { jobs } from "./jobs.js";

type Jobs = typeof jobs;

interface Waiting {
  resolve(result: never): void;
  reject(error: Error): void;
  onProgress?(progress: Progress): void;
}

class Cancelled extends Error {}

/** The page's end of one worker. It is started when first needed, and again after it has been cancelled. */
class Engine {
  private worker?: Worker;
  private readonly waiting = new Map<number, Waiting>();
  private count = 0;

  /** Rejects with an `InputError`, or with `Cancelled`. */
  run<Job extends keyof Jobs>(
    job: Job,
    input: Parameters<Jobs[Job]>[0],
    onProgress?: (progress: Progress) => void,
  ): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    const id = ++this.count;
    this.worker ??= this.start();
    this.worker.postMessage({ id, job, input });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject, onProgress }));
  }

  cancel(reason: Error = new Cancelled()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onerror = () =>
      this.cancel(
        new InputError({
          message:
            "The browser stopped the calculation, or could not start it. Reload the page. If it happens again, memory may be short: download the model, and use the command line.",
        }),
      );
    worker.onmessage = ({
      data,
    }: MessageEvent<{ id: number; progress?: Progress; faults?: Fault[]; result: never }>) => {
      const waiting = this.waiting.get(data.id);
      if (data.progress) return waiting?.onProgress?.(data.progress);
      this.waiting.delete(data.id);
      if (data.faults) waiting?.reject(new InputError(data.faults));
      else waiting?.resolve(data.result);
    };
    return worker;
  }
}

/** For fits and diagnostics, which can be cancelled. */
export const fitter = new Engine();
/** For quick work, which goes on during a fit. */
export const helper = new Engine();

export const faultsOf = (error: unknown): readonly Fault[] =>
  error instanceof Cancelled ? [] : error instanceof InputError ? error.faults : [{ message: String(error) }];
