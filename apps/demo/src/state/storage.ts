// Runs and the model being edited are kept in this browser. Where it refuses, they last until the tab is closed.
import { createStore, del, entries, set } from "idb-keyval";
import type { Draft, Project, Run } from "../types.js";

export interface Kept {
  readonly project?: Project;
  readonly runs: readonly Run[];
  readonly drafts: readonly Draft[];
}

export interface Storage {
  recall(): Promise<Kept>;
  /** `undefined` removes the key. False if the browser refused. */
  keep(
    key: "project" | `run ${string}` | `draft ${string}`,
    value: Project | Run | Draft | undefined,
  ): Promise<boolean>;
}

export function browserStorage(): Storage {
  const store = createStore("wham-workbench", "format-1");
  const latest = new Map<string, unknown>();
  let writing = Promise.resolve(true);
  async function write(key: string): Promise<boolean> {
    const value = latest.get(key);
    latest.delete(key);
    try {
      await (value === undefined ? del(key, store) : set(key, value, store));
      return true;
    } catch {
      return false;
    }
  }
  // A page that is closing cannot wait for turns.
  addEventListener("pagehide", () => [...latest.keys()].map(write));
  return {
    async recall() {
      const all = await (async () => entries<string, unknown>(store))().catch(() => []);
      const listed = <T extends Run | Draft>(kind: string): T[] =>
        all.flatMap(([key, value]) => (key.startsWith(kind) ? [value as T] : [])).sort((a, b) => a.created - b.created);
      const project = all.find(([key]) => key === "project")?.[1] as Project | undefined;
      return { project, runs: listed<Run>("run "), drafts: listed<Draft>("draft ") };
    },
    // Typing and dragging change a value faster than it is written, so only the latest waits for its turn.
    keep(key, value) {
      latest.set(key, value);
      writing = writing.then(() => (latest.has(key) ? write(key) : true));
      return writing;
    },
  };
}

/** A small setting, such as a pane's width. */
export function setting<T>(name: string, usual: T): T {
  try {
    return JSON.parse(localStorage.getItem(`wham-workbench ${name}`) ?? "null") ?? usual;
  } catch {
    return usual;
  }
}

export function keepSetting(name: string, value: unknown): void {
  try {
    localStorage.setItem(`wham-workbench ${name}`, JSON.stringify(value));
  } catch {
    // It then lasts until the tab is closed.
  }
}
