export type { QueueOptions } from "./redis-connection.js";
export { redis } from "./redis-runner.js";
export { redisWorker, type WorkerOptions } from "./redis-worker.js";
