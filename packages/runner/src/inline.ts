import { attempt, type Batch, type Listener, type Outcome, type Runner, throughJson } from "./task.js";

/** Runs items in order on this thread until `isEnough` says so, and returns how many. */
export async function runHere<Shared, Item, Result, Environment>(
  { task, shared, items, environment }: Batch<Shared, Item, Result, Environment>,
  { onOutcome, signal }: Listener<Result>,
  isEnough: (done: number) => boolean = () => false,
): Promise<number> {
  let work: ((item: Item) => Result) | undefined;
  let done = 0;
  for (; done < items.length && !isEnough(done); done++) {
    signal?.throwIfAborted();
    const item = throughJson(items[done]);
    onOutcome(
      done,
      attempt(() => {
        work ??= task.prepare(throughJson(shared), environment);
        return work(item);
      }),
    );
    // Lets timers, signals and the collection of finished work have a turn.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return done;
}

/** The runner that does each item in turn on the calling thread. */
export const inline: Runner = { run: async (batch, listener) => void (await runHere(batch, listener)) };

/** Where an analysis runs its refits, how to stop it, and whom it tells of progress. */
export interface RunOptions {
  /** By default the calling thread. */
  readonly runner?: Runner;
  /** Stops the work when it is aborted. */
  readonly signal?: AbortSignal;
  /** Told how many of the tasks are done. */
  onProgress?(done: number, total: number): void;
}

/** Hands on each outcome as it arrives, and keeps none. */
export async function forEachOutcome<Shared, Item, Result, Environment>(
  batch: Batch<Shared, Item, Result, Environment>,
  { runner = inline, signal, onProgress }: RunOptions,
  onOutcome: Listener<Result>["onOutcome"],
): Promise<void> {
  let done = 0;
  onProgress?.(0, batch.items.length);
  await runner.run(batch, {
    signal,
    onOutcome(index, outcome) {
      onOutcome(index, outcome);
      onProgress?.(++done, batch.items.length);
    },
  });
}

/** The outcomes, in the order of the items. */
export async function runAll<Shared, Item, Result, Environment>(
  batch: Batch<Shared, Item, Result, Environment>,
  options: RunOptions = {},
): Promise<Outcome<Result>[]> {
  const outcomes: Outcome<Result>[] = [];
  await forEachOutcome(batch, options, (index, outcome) => {
    outcomes[index] = outcome;
  });
  return outcomes;
}
