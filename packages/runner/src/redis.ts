export type { QueueOptions } from "./redis-options.js";
export { redis } from "./redis-runner.js";
export { redisWorker, type WorkerOptions } from "./redis-worker.js";
