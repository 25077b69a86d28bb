// The worker's side: the same for a thread and for a web worker.
import { attempt, type Outcome, type Task } from "./task.js";

/** The message that asks a worker to do one item of a task. */
export interface Request {
  /** The task's name. */
  readonly task: string;
  /** The batch's shared data, as JSON text. It is sent only with the first item that a worker gets of a batch. */
  readonly shared?: string;
  /** The item, as JSON text. */
  readonly item: string;
}

/** For use inside a worker: gives the function that answers each request for one of these tasks. */
export function serve<Environment>(
  tasks: readonly Task<never, never, unknown, Environment>[],
  environment: Environment,
): (request: Request) => Outcome<unknown> {
  let shared = "null";
  let work: ((item: never) => unknown) | undefined;
  return (request) =>
    attempt(() => {
      if (request.shared !== undefined) [shared, work] = [request.shared, undefined];
      const task = tasks.find(({ name }) => name === request.task);
      if (!task) throw new Error(`This worker has no task "${request.task}"`);
      work ??= task.prepare(JSON.parse(shared) as never, environment);
      return work(JSON.parse(request.item) as never);
    });
}
