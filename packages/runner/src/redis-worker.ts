import type { Channel } from "./pool.js";
import {
  connect,
  explained,
  type JobData,
  jobVersion,
  KEEP_SECONDS,
  keysOf,
  REFUSED,
  STOPPED,
  WANTED,
} from "./redis-connection.js";
import type { QueueOptions } from "./redis-options.js";
import { type Outcome, RunnerError } from "./task.js";
import { openThread, type ThreadModule } from "./thread-channel.js";

/** The queue that a worker takes tasks from, and how many it takes at once. */
export interface WorkerOptions extends QueueOptions {
  /** How many tasks it runs at once. */
  readonly jobs: number;
  /** Given the name of each task as it starts. */
  onStart?(task: string): void;
}

/** A job whose worker has not been heard from for this long is handed to another. */
const LOCK_MS = 6000;
/** How often a running task's run is looked for, and how long it may be missing before the task is given up. */
const [WATCH_MS, ORPHAN_MS] = [500, 30_000];
const REPEAT_NOTICE_MS = 60_000;
/** In one step, so that an outcome is never there without its expiry. */
const STORE = "redis.call('HSET', KEYS[1], ARGV[1], ARGV[2]) redis.call('EXPIRE', KEYS[1], ARGV[3])";

/** Takes tasks from a queue until it is closed. They run on threads, so that this one can keep their locks. */
export async function redisWorker(module: ThreadModule, options: WorkerOptions): Promise<{ close(): Promise<void> }> {
  const { queue = "wham", jobs, onNotice, onStart } = options;
  const version = jobVersion(options.version);
  const { bullmq, connection } = await connect(options);
  const idle: { channel: Channel; run?: string }[] = [];
  let lastNotice = { message: "", at: 0 };

  function tell(message: string): void {
    if (message === lastNotice.message && Date.now() - lastNotice.at < REPEAT_NOTICE_MS) return;
    lastNotice = { message, at: Date.now() };
    onNotice?.(message);
  }

  function tellIfRefused(error: unknown): void {
    const refusal = explained(error, options);
    if (refusal !== error && refusal instanceof RunnerError) tell(refusal.message);
  }

  /** The outcome, or nothing if its run ends first. */
  async function whileWanted(state: string, outcome: Promise<Outcome<unknown>>): Promise<Outcome<unknown> | undefined> {
    let timer: NodeJS.Timeout | undefined;
    let lastWanted = Date.now();
    const ended = new Promise<undefined>((resolve) => {
      timer = setInterval(async () => {
        if (connection.status !== "ready") lastWanted = Date.now();
        else {
          const found = await connection.get(state).catch(() => WANTED);
          if (found === WANTED) lastWanted = Date.now();
          if (found === STOPPED || Date.now() - lastWanted > ORPHAN_MS) resolve(undefined);
        }
      }, WATCH_MS);
    });
    return Promise.race([outcome, ended]).finally(() => clearInterval(timer));
  }

  /** A job that is not wanted ends with no outcome. If its run lives after all, that adds it again. */
  async function work({ name, data }: { name: string; data: JobData }): Promise<void> {
    if (data.version !== version) {
      const message = `A worker of version ${version} refused a task of version ${data.version}. Install one version on every machine.`;
      tell(message);
      throw new bullmq.UnrecoverableError(REFUSED + message);
    }
    const keys = keysOf(data.run);
    if ((await connection.get(keys.state)) !== WANTED) return;
    // A thread that has this run's data is best. Failing that, the index is -1, which takes the last idle thread, if any.
    const prepared = idle.findIndex(({ run }) => run === data.run);
    const reused = idle.splice(prepared, 1).pop();
    const shared = prepared >= 0 ? undefined : await connection.get(keys.shared);
    if (shared === null) return void (reused && idle.push(reused));
    const channel = reused?.channel ?? openThread(module);
    let outcome: Outcome<unknown> | undefined;
    try {
      onStart?.(name);
      outcome = await whileWanted(keys.state, channel.ask({ task: name, shared, item: data.item }));
    } finally {
      if (outcome) idle.push({ channel, run: data.run });
      else channel.close();
    }
    // What a job returns would be copied into the queue's stream of events, and stay there.
    if (!outcome || (await connection.get(keys.state)) === STOPPED) return;
    await connection.eval(STORE, 1, keys.outcomes, data.index, JSON.stringify(outcome), KEEP_SECONDS);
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
  worker.on("error", tellIfRefused).on("failed", (_job, error) => tellIfRefused(error));
  return {
    async close() {
      await worker.close();
      for (const { channel } of idle) channel.close();
      connection.disconnect();
    },
  };
}
