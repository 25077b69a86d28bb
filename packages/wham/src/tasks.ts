import { diagnosticTasks } from "@wham-ts/diagnostics";
import { familyTask } from "@wham-ts/families";
import { incrementTask } from "@wham-ts/increments";
import type { Task } from "@wham-ts/runner";
import { type LoopEnvironment, simulationTasks } from "@wham-ts/simulation";

/** Everything that a worker may be asked to do. */
export const tasks: readonly Task<never, never, unknown, LoopEnvironment>[] = [
  ...diagnosticTasks,
  ...simulationTasks,
  incrementTask,
  familyTask,
];
