// All fitting happens here, so that the page never waits for it.
import { InputError } from "wham/browser";
import type { Progress } from "../types.js";
import { jobs, onDemand } from "./jobs.js";

const PROGRESS_MS = 80;

async function answer({ id, job, input }: { id: number; job: keyof typeof jobs; input: never }): Promise<void> {
  let next = 0;
  const report = (progress: Progress): void => {
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_MS;
    postMessage({ id, progress });
  };
  try {
    postMessage({ id, result: await jobs[job](input, report) });
  } catch (error) {
    postMessage({ id, faults: error instanceof InputError ? error.faults : [{ message: String(error) }] });
  }
}

// A diagnostic starts more copies of this script, which take its refits.
addEventListener("message", async ({ data }) =>
  "task" in data ? postMessage((await onDemand()).takeTask(data)) : answer(data),
);
