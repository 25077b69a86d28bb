export { forEachOutcome, inline, type RunOptions, runAll } from "./inline.js";
export { webWorkers } from "./pool.js";
export { failuresOf, type ReplicateStore, replicated, type StudyOptions, valuesOf } from "./replicates.js";
export { type Request, serve } from "./serve.js";
export type { Correction } from "./task.js";
export { type Batch, type Listener, type Outcome, type Runner, RunnerError, type Task } from "./task.js";
