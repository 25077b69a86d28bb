// Running the jobs of a family, stage after stage, with one store for them all.
import type { PluginOptions } from "@wham-ts/model";
import {
  type Batch,
  inline,
  type Listener,
  type Outcome,
  type ReplicateStore,
  type Runner,
  replicated,
} from "@wham-ts/runner";
import { familyTask, type Job } from "./task.js";

export type Stage = "fits" | "retries" | "peels" | "hindcasts" | "catches" | "risks";

/** Where `explore` runs its fits, where it keeps them, and whom it tells of progress. */
export interface ExploreOptions extends PluginOptions {
  /** By default the calling thread. */
  readonly runner?: Runner;
  /** Keeps each fit and refit as it ends, so that a later run does only what is new. */
  readonly store?: ReplicateStore;
  /** Aborting it stops the run, and `explore` then rejects. What has ended by then stays in the `store`. */
  readonly signal?: AbortSignal;
  /** Told how many tasks of the present stage are done. */
  onProgress?(done: number, total: number, stage: Stage): void;
  /** Given any message for the user that is not a fault. */
  onNotice?(message: string): void;
}

/** `id` is what a store knows the job by. It holds a digest of all that the outcome rests on. */
export interface Known {
  readonly id: Readonly<Record<string, unknown>>;
  readonly job: Job;
}

/** A store that is opened once and read once, however many stages use it. `close` lets it go. */
function heldOpen(store: ReplicateStore): ReplicateStore & { close(): void } {
  const endings: (() => void)[] = [];
  let kept: Map<string, unknown> | undefined;
  return {
    open(fingerprint, context) {
      if (kept) return;
      store.open(fingerprint, context && { ...context, onEnd: (action) => endings.push(action) });
      kept = new Map(store.entries());
    },
    entries: () => kept ?? [],
    add(id, result) {
      store.add(id, result);
      kept?.set(id, result);
    },
    close() {
      for (const action of endings) action();
    },
  };
}

/** Runs the jobs of one call of `explore`. `forms` are the names of the plugins' forms that its models use. */
export class Work {
  private readonly store?: ReturnType<typeof heldOpen>;

  constructor(
    private readonly forms: readonly string[],
    readonly options: ExploreOptions,
  ) {
    this.store = options.store && heldOpen(options.store);
  }

  close(): void {
    this.store?.close();
  }

  /** The outcomes, in the order of the jobs. */
  async run<Result>(stage: Stage, jobs: readonly Known[]): Promise<Outcome<Result>[]> {
    if (jobs.length === 0) return [];
    const { runner = inline, plugins, signal, onProgress, onNotice } = this.options;
    const jobOf = new Map<unknown, Job>(jobs.map(({ id, job }) => [id, job]));
    // The store sees the short ids, and the workers the jobs themselves.
    const carrying: Runner = {
      run: async (batch, listener) =>
        batch.items.length > 0
          ? runner.run({ ...batch, items: batch.items.map((id) => jobOf.get(id) as never) }, listener)
          : undefined,
    };
    const items = jobs.map(({ id }) => id as never);
    return (await replicated(
      { task: familyTask, shared: { forms: this.forms }, items, environment: { plugins } },
      {
        runner: carrying,
        store: this.store,
        signal,
        onNotice,
        onProgress: (done, all) => onProgress?.(done, all, stage),
      },
    )) as Outcome<Result>[];
  }

  /**
   * Runs one diagnostic on many fits, with all their refits in a single batch so that every worker stays busy. Each analysis
   * gets a runner that only collects its batch and makes it wait. The outcomes are handed back once all have been run.
   */
  async together<Result>(
    stage: Stage,
    analyses: readonly { id: Known["id"]; analyse(runner: Runner): Promise<Result> }[],
  ): Promise<Result[]> {
    const waiting: (Known & { listener: Listener<never>; index: number })[] = [];
    const [releases, results]: [(() => void)[], Promise<Result>[]] = [[], []];
    for (const { id, analyse } of analyses)
      await new Promise<unknown>((submitted, failed) => {
        const run = ({ task, shared, items }: Batch<unknown, unknown, unknown, never>, listener: Listener<never>) => {
          for (const [index, item] of items.entries()) {
            const job = { kind: "refit", task: task.name, shared, item } as const;
            waiting.push({ id: { ...id, [task.name]: item }, job, listener, index });
          }
          submitted(undefined);
          return new Promise<void>((resolve) => releases.push(resolve));
        };
        results.push(analyse({ run } as Runner));
        results[results.length - 1].then(submitted, failed);
      });
    const outcomes = await this.run<never>(stage, waiting);
    for (const [k, { listener, index }] of waiting.entries()) listener.onOutcome(index, outcomes[k]);
    for (const release of releases) release();
    return Promise.all(results);
  }
}
