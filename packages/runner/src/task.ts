/**
 * A kind of work. What all its items share is prepared once on each worker. The shared data, the items and the results
 * are JSON. The `environment` holds whatever is code, and is never sent: each worker has its own.
 */
export interface Task<Shared = never, Item = never, Result = unknown, Environment = never> {
  /** Workers look the task up by this, and a store knows its studies by it, so it must be unique and never change. */
  readonly name: string;
  /** Does the shared work, and gives the function that does one item. */
  prepare(shared: Shared, environment: Environment): (item: Item) => Result;
  /**
   * What a store knows a study by: by default its shared data. When those gain a field or change their shape, this gives
   * them as the first release had them, key for key and in the same order, so that its studies still resume. Studies that
   * differ must still differ here, so leave out a new field only where it is at its default or follows from the others.
   */
  identity?(shared: Shared): unknown;
  /** The corrections that have changed this task's results, oldest first. Add at the end, and never remove or reorder. */
  readonly corrections?: readonly Correction<Shared, Item>[];
}

/** A mended fault that changes some of a task's results. Those replicates are run again if they were stored before it. */
export interface Correction<Shared, Item> {
  /** What was wrong, to follow "because". */
  readonly reason: string;
  /** Whether this item's result is now different. */
  changes(shared: Shared, item: Item): boolean;
}

/** One task to be done for many items, with the data that they all share. */
export interface Batch<Shared = unknown, Item = unknown, Result = unknown, Environment = unknown> {
  /** What is done to each item. A worker needs a task of the same name. */
  readonly task: Task<Shared, Item, Result, Environment>;
  /** The data that all the items need. They must be JSON, and are sent once to each worker. */
  readonly shared: Shared;
  /** One piece of work each, as JSON. An outcome's index is its item's place here. */
  readonly items: readonly Item[];
  /** For the items that run on the calling thread. */
  readonly environment: Environment;
}

/** An item's result, or the message of what it threw. One that throws does not stop the others. */
export type Outcome<Result> = { readonly value: Result } | { readonly error: string };

/** Takes the outcomes of a batch as they come in, and may stop it. */
export interface Listener<Result> {
  /** Called once for each item, in any order. */
  onOutcome(index: number, outcome: Outcome<Result>): void;
  /** When it is aborted, no more items are started, and the run rejects with its reason. */
  readonly signal?: AbortSignal;
}

/** Runs batches. The results are the same on every runner. */
export interface Runner {
  /** Does every item of the batch, and hands each outcome to the listener. */
  run<Shared, Item, Result, Environment>(
    batch: Batch<Shared, Item, Result, Environment>,
    listener: Listener<Result>,
  ): Promise<void>;
}

/** The work could not be handed out or got back, which says nothing of the items. */
export class RunnerError extends Error {
  /** Always `RunnerError`, so that it can be told from other errors without `instanceof`. */
  override readonly name = "RunnerError";
}

/** As JSON gives it back, so that NaN is `null` on the calling thread as it is from a queue. */
export const throughJson = <T>(value: T): T => (value === undefined ? value : JSON.parse(JSON.stringify(value)));

export function attempt<Result>(work: () => Result): Outcome<Result> {
  try {
    return { value: throughJson(work()) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}
