import { forEachOutcome, type RunOptions } from "./inline.js";
import type { Batch, Outcome, Task } from "./task.js";

/** What a store may want to know of a run, besides its fingerprint. */
export interface StoreContext {
  /** The batch's environment, by which a store can tell whether the plugins have changed. */
  readonly environment: unknown;
  /** Passes a note on to the user. */
  onNotice?(message: string): void;
  /** Has `action` called when the run ends, however it ends. */
  onEnd(action: () => void): void;
}

/** Keeps finished replicates, so that a study can resume. */
export interface ReplicateStore {
  /** Told what the study is before anything else. It throws if it holds the replicates of another. */
  open(fingerprint: string, context?: StoreContext): void;
  /** Those that are stored, each once. */
  entries(): Iterable<readonly [id: string, result: unknown]>;
  /** The id is JSON: the item, or `{ item, revision }` if it has been changed by the task's correction of that number. */
  add(id: string, result: unknown): void;
}

/** The seed and the number of a study's replicates, and a store that lets it resume. */
export interface StudyOptions extends RunOptions {
  /** The seed of the random numbers. By default 1. */
  readonly seed?: number;
  /** How many to run of each scenario. Each kind of study has its own default. */
  readonly replicates?: number;
  /** Keeps each replicate as it finishes. Those that it already has are not run again. */
  readonly store?: ReplicateStore;
  /** Told when stored replicates are run again, and why. */
  onNotice?(message: string): void;
}

/** The ids that an item has had, oldest first, each with the reason why the one before it no longer holds. */
function historyOf<Shared, Item>(
  { corrections = [] }: Pick<Task<Shared, Item>, "corrections">,
  shared: Shared,
  item: Item,
): { id: string; reason: string }[] {
  const corrected = corrections.flatMap((correction, k) =>
    correction.changes(shared, item)
      ? { id: JSON.stringify({ item, revision: k + 1 }), reason: correction.reason }
      : [],
  );
  return [{ id: JSON.stringify(item), reason: "" }, ...corrected];
}

/** `outdated` has the reasons of each replicate that is run again. */
function correctionNotice(outdated: readonly (readonly string[])[], kept: number): string {
  const reasons = [...new Set(outdated.flat())].join("; and because ");
  const subject = outdated.length === 1 ? "1 stored replicate is" : `${outdated.length} stored replicates are`;
  const rest = kept === 0 ? "" : ` The other ${kept === 1 ? "one is" : `${kept} are`} kept.`;
  return `${subject} run again, because ${reasons}.${rest}`;
}

/** The outcomes in the order of the items. Only those that the store lacks are run, and each is stored as it arrives. */
export async function replicated<Shared, Item, Result, Environment>(
  batch: Batch<Shared, Item, Result, Environment>,
  { store, onNotice, ...options }: StudyOptions,
): Promise<Outcome<Result>[]> {
  const { task, shared, items, environment } = batch;
  const histories = items.map((item) => historyOf(task, shared, item));
  const endings: (() => void)[] = [];
  try {
    store?.open(JSON.stringify([task.name, task.identity ? task.identity(shared) : shared]), {
      environment,
      onNotice,
      onEnd: (action) => endings.push(action),
    });
    const wanted = new Set(histories.flat().map(({ id }) => id));
    const stored = new Map<string, unknown>();
    for (const [id, value] of store?.entries() ?? []) if (wanted.has(id)) stored.set(id, value);

    const outcomes: Outcome<Result>[] = [];
    const outdated: string[][] = [];
    const ids = histories.map((history) => history[history.length - 1].id);
    histories.forEach((history, k) => {
      const latest = history.map(({ id }) => stored.has(id)).lastIndexOf(true);
      if (stored.has(ids[k])) outcomes[k] = { value: stored.get(ids[k]) as Result };
      else if (latest >= 0) outdated.push(history.slice(latest + 1).map(({ reason }) => reason));
    });
    const left = [...ids.keys()].filter((k) => !outcomes[k]);
    const kept = ids.length - left.length;
    if (outdated.length > 0) onNotice?.(correctionNotice(outdated, kept));

    await forEachOutcome(
      { ...batch, items: left.map((k) => items[k]) },
      { ...options, onProgress: (done) => options.onProgress?.(kept + done, ids.length) },
      (index, outcome) => {
        // What could not be run, for want of a plugin say, is not stored, and so is tried again.
        if ("value" in outcome) store?.add(ids[left[index]], outcome.value);
        outcomes[left[index]] = outcome;
      },
    );
    return outcomes;
  } finally {
    for (const action of endings) action();
  }
}

/** The distinct reasons why replicates could not be run, with how many each stopped. */
export function failuresOf(outcomes: readonly Outcome<unknown>[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const outcome of outcomes)
    if ("error" in outcome) counts.set(outcome.error, (counts.get(outcome.error) ?? 0) + 1);
  return Object.fromEntries(counts);
}

/** The values of the items that succeeded, in order. Those that failed are dropped. */
export const valuesOf = <T>(outcomes: readonly Outcome<T>[]): T[] =>
  outcomes.flatMap((outcome) => ("value" in outcome ? [outcome.value] : []));
