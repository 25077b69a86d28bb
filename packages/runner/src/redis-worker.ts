import type { Channel } from "./pool.js";
import { connect, type JobData, type QueueOptions, REFUSED } from "./redis-connection.js";
import type { Outcome } from "./task.js";
import { openThread, type ThreadModule } from "./thread-channel.js";

export interface WorkerOptions extends QueueOptions {
  /** How many tasks it runs at once. */
  readonly jobs: number;
  onStart?(task: string): void;
}

/** A job whose worker has not been heard from for this long is handed to another. */
const LOCK_MS = 6000;

/** Takes tasks from a queue until it is closed. They run on threads, so that this one can keep their locks. */
export async function redisWorker(module: ThreadModule, options: WorkerOptions): Promise<{ close(): Promise<void> }> {
  const { version, queue = "wham", jobs, onNotice, onStart } = options;
  const { bullmq, connection } = await connect(options);
  const idle: { channel: Channel; sharedKey?: string }[] = [];

  async function work({ name, data }: { name: string; data: JobData }): Promise<Outcome<unknown>> {
    if (data.version !== version) {
      const message = `A worker of version ${version} refused a task of version ${data.version}. Install one version on every machine.`;
      onNotice?.(message);
      throw new bullmq.UnrecoverableError(REFUSED + message);
    }
    const isPrepared = idle[idle.length - 1]?.sharedKey === data.sharedKey;
    const thread = idle.pop() ?? { channel: openThread(module) };
    try {
      const shared = isPrepared ? undefined : await connection.get(data.sharedKey);
      if (shared === null) throw new Error("The batch's data are no longer in Redis");
      onStart?.(name);
      const outcome = await thread.channel.ask({ task: name, shared, item: data.item });
      idle.push({ channel: thread.channel, sharedKey: data.sharedKey });
      return outcome;
    } catch (error) {
      thread.channel.close();
      throw error;
    }
  }

  const worker = new bullmq.Worker(queue, work, {
    connection,
    concurrency: jobs,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: 10,
    drainDelay: 1,
    runRetryDelay: 500,
  });
  // The connection reports its own losses, and a lost lock means only that another worker has the job.
  worker.on("error", () => {});
  return {
    async close() {
      await worker.close();
      for (const { channel } of idle) channel.close();
      connection.disconnect();
    },
  };
}
