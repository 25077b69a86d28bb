import { availableParallelism } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { inline } from "./inline.js";
import { pool } from "./pool.js";
import { serve } from "./serve.js";
import type { Runner, Task } from "./task.js";
import { openThread, type ThreadModule } from "./thread-channel.js";

export type { ThreadModule };

/** A thread takes about a second to start and warm up, so less work than this is done sooner without one. */
const THREADS_PAY_FROM = 4;

/** A runner on so many threads. By default there is one for each core, but they start only where they pay. */
export function threads(module: ThreadModule, jobs?: number): Runner {
  if (jobs === 1) return inline;
  return pool(
    () => openThread(module),
    jobs ? { size: jobs } : { size: availableParallelism(), paysFrom: THREADS_PAY_FROM },
  );
}

/** Makes this thread answer the runner that started it. */
export async function serveThread<Environment>(
  tasks: readonly Task<never, never, unknown, Environment>[],
  environmentOf: (data: never) => Environment | Promise<Environment>,
): Promise<void> {
  const answer = serve(tasks, await environmentOf(workerData as never));
  parentPort?.on("message", (request) => parentPort?.postMessage(answer(request)));
}
