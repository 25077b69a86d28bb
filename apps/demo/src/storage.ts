// Runs and the model being edited are kept in this browser. Where it refuses, they last until the tab is closed.
import { createStore, del, entries, set } from "idb-keyval";
import type { Project, Run } from "./types.js";

const PROJECT = "project";
const RUN = "run ";
const store = createStore("wham-workbench", "format-1");

export async function recall(): Promise<{ project?: Project; runs: Run[] }> {
  const all = await entries<string, unknown>(store).catch(() => []);
  const runs = all.filter(([key]) => key.startsWith(RUN)).map(([, run]) => run as Run);
  return {
    project: all.find(([key]) => key === PROJECT)?.[1] as Project | undefined,
    runs: runs.sort((a, b) => a.created - b.created),
  };
}

const succeeds = (work: Promise<void>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

export const keepProject = (project: Project): Promise<boolean> => succeeds(set(PROJECT, project, store));
export const keepRun = (run: Run): Promise<boolean> => succeeds(set(RUN + run.id, run, store));
export const forgetRun = ({ id }: Run): Promise<boolean> => succeeds(del(RUN + id, store));
