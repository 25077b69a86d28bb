import { runHere } from "./inline.js";
import type { Request } from "./serve.js";
import { type Outcome, type Runner, RunnerError } from "./task.js";

/** One worker, which is asked one thing at a time. */
export interface Channel {
  /** Rejects if the worker dies. */
  ask(request: Request): Promise<Outcome<unknown>>;
  close(): void;
}

export interface PoolOptions {
  /** The most workers. */
  readonly size: number;
  /** Starts on the calling thread, and calls in workers only when the work left would take this many seconds there. */
  readonly paysFrom?: number;
}

/** A runner on workers that are started for each batch and ended after it. */
export function pool(open: () => Channel, { size: wanted, paysFrom }: PoolOptions): Runner {
  // With no worker, as from "one fewer than the cores" on a machine with one, a batch would end with nothing done.
  const size = wanted >= 1 ? Math.floor(wanted) : 1;
  return {
    async run(batch, listener) {
      const { items } = batch;
      const started = performance.now();
      const pays = (done: number): boolean =>
        done > 0 &&
        items.length - done > 1 &&
        ((performance.now() - started) / done) * (items.length - done) > 1000 * (paysFrom ?? 0);
      let next = paysFrom === undefined ? 0 : await runHere(batch, listener, (done) => size > 1 && pays(done));
      const shared = JSON.stringify(batch.shared ?? null);
      const channels = Array.from({ length: Math.min(size, items.length - next) }, open);
      const drain = async (channel: Channel): Promise<void> => {
        for (let isFirst = true; next < items.length; isFirst = false) {
          const index = next++;
          const outcome = await channel.ask({
            task: batch.task.name,
            shared: isFirst ? shared : undefined,
            item: JSON.stringify(items[index]),
          });
          listener.onOutcome(index, outcome as Outcome<never>);
        }
      };
      const finished = new AbortController();
      const aborted = new Promise<never>((_resolve, reject) =>
        listener.signal?.addEventListener("abort", () => reject(listener.signal?.reason), { signal: finished.signal }),
      );
      try {
        listener.signal?.throwIfAborted();
        await Promise.race([Promise.all(channels.map(drain)), aborted]);
      } finally {
        next = items.length;
        finished.abort();
        for (const channel of channels) channel.close();
      }
    },
  };
}

/** A channel to anything that takes messages and reports answers and deaths. */
export function channelTo(worker: {
  post(request: Request): void;
  listen(answer: (outcome: Outcome<unknown>) => void, die: (why: string) => void): void;
  close(): void;
}): Channel {
  let waiting: { resolve(outcome: Outcome<unknown>): void; reject(error: Error): void } | undefined;
  let death: RunnerError | undefined;
  worker.listen(
    (outcome) => waiting?.resolve(outcome),
    (why) => {
      death ??= new RunnerError(`A worker stopped: ${why}`);
      waiting?.reject(death);
    },
  );
  return {
    ask: (request) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        if (death) reject(death);
        else worker.post(request);
      }),
    close() {
      waiting = undefined;
      worker.close();
    },
  };
}

/** A runner on up to `size` web workers, and at least one. Each must answer a message with `serve`. */
export function webWorkers(create: () => Worker, size: number): Runner {
  const open = (): Channel => {
    const worker = create();
    return channelTo({
      post: (request) => worker.postMessage(request),
      listen(answer, die) {
        worker.onmessage = ({ data }) => answer(data);
        worker.onerror = ({ message }) => die(message ?? "its script could not be loaded.");
      },
      close: () => worker.terminate(),
    });
  };
  return pool(open, { size });
}
