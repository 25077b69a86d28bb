import { forEachOutcome, type RunOptions } from "./inline.js";
import type { Batch, Outcome } from "./task.js";

/** Keeps finished replicates, so that a study can resume. */
export interface ReplicateStore {
  /** Told what the study is before anything else. It throws if it holds the replicates of another. */
  open(fingerprint: string): void;
  /** Those that are stored, each once. */
  entries(): Iterable<readonly [id: string, result: unknown]>;
  add(id: string, result: unknown): void;
}

export interface StudyOptions extends RunOptions {
  /** By default 1. */
  readonly seed?: number;
  readonly replicates?: number;
  readonly store?: ReplicateStore;
}

/** The outcomes in the order of the items. Only those that the store lacks are run, and each is stored as it arrives. */
export async function replicated<Shared, Item, Result, Environment>(
  batch: Batch<Shared, Item, Result, Environment>,
  { store, ...options }: StudyOptions,
): Promise<Outcome<Result>[]> {
  const ids = batch.items.map((item) => JSON.stringify(item));
  const places = new Map(ids.map((id, k) => [id, k]));
  const outcomes: Outcome<Result>[] = [];
  store?.open(JSON.stringify([batch.task.name, batch.shared]));
  for (const [id, value] of store?.entries() ?? []) {
    const place = places.get(id);
    if (place !== undefined) outcomes[place] = { value: value as Result };
  }
  const left = [...ids.keys()].filter((k) => !outcomes[k]);
  const onProgress = (done: number): void => options.onProgress?.(ids.length - left.length + done, ids.length);
  await forEachOutcome(
    { ...batch, items: left.map((k) => batch.items[k]) },
    { ...options, onProgress },
    (index, outcome) => {
      // What could not be run, for want of a plugin say, is not stored, and so is tried again.
      if ("value" in outcome) store?.add(ids[left[index]], outcome.value);
      outcomes[left[index]] = outcome;
    },
  );
  return outcomes;
}

/** The distinct reasons why replicates could not be run, with how many each stopped. */
export function failuresOf(outcomes: readonly Outcome<unknown>[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const outcome of outcomes)
    if ("error" in outcome) counts.set(outcome.error, (counts.get(outcome.error) ?? 0) + 1);
  return Object.fromEntries(counts);
}

export const valuesOf = <T>(outcomes: readonly Outcome<T>[]): T[] =>
  outcomes.flatMap((outcome) => ("value" in outcome ? [outcome.value] : []));
