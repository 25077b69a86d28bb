import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, type JobData, type QueueOptions, REFUSED } from "./redis-connection.js";
import { type Outcome, type Runner, RunnerError } from "./task.js";

/** The most jobs that are on the queue at once. */
const WINDOW = 256;
const POLL_MS = 100;
const IDLE_NOTICE_MS = 5000;
const KEEP_SECONDS = 7 * 24 * 3600;

const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 32);

/**
 * A runner on the workers of a Redis queue. A job's id follows from its content, so one that is handed out again, by
 * this run or by one that resumes it, is the same job. Jobs that Redis has lost are added again.
 */
export function redis(options: QueueOptions): Runner {
  return {
    async run({ task, shared, items }, { onOutcome, signal }) {
      const { version, queue: name = "wham", onNotice } = options;
      const { bullmq, connection } = await connect(options);
      const queue = new bullmq.Queue<JobData, Outcome<never>>(name, { connection }).on("error", () => {});
      const sharedText = JSON.stringify(shared ?? null);
      const sharedKey = `${name}:shared:${digest(`${version} ${task.name} ${sharedText}`)}`;
      const outstanding = new Set<number>();

      /** True once the item's outcome has been handed on. */
      async function collect(index: number): Promise<boolean> {
        const item = JSON.stringify(items[index]);
        const jobId = `job-${digest(`${sharedKey} ${item}`)}`;
        const job = await queue.getJob(jobId);
        if (!job)
          await queue.add(
            task.name,
            { version, sharedKey, item },
            {
              jobId,
              attempts: 3,
              backoff: 1000,
              removeOnComplete: { age: KEEP_SECONDS },
              removeOnFail: { age: KEEP_SECONDS },
            },
          );
        if (!job?.finishedOn) return false;
        if (!job.returnvalue && job.failedReason.startsWith(REFUSED)) {
          await job.remove();
          throw new RunnerError(job.failedReason.slice(REFUSED.length));
        }
        onOutcome(index, job.returnvalue ?? { error: job.failedReason });
        outstanding.delete(index);
        await job.remove();
        return true;
      }

      try {
        for (let next = 0, idle = 0; next < items.length || outstanding.size > 0; idle += POLL_MS) {
          signal?.throwIfAborted();
          while (next < items.length && outstanding.size < WINDOW) outstanding.add(next++);
          if (!(await connection.expire(sharedKey, KEEP_SECONDS)))
            await connection.set(sharedKey, sharedText, "EX", KEEP_SECONDS);
          const settled = await Promise.allSettled([...outstanding].map(collect));
          for (const each of settled) if (each.status === "rejected") throw each.reason;
          if (settled.some((each) => each.status === "fulfilled" && each.value)) idle = 0;
          else await sleep(POLL_MS);
          if (idle === IDLE_NOTICE_MS && (await queue.getActiveCount()) === 0)
            onNotice?.("No worker has taken a task yet. Start one with: wham worker --redis URL");
        }
        await connection.del(sharedKey);
      } finally {
        await queue.close();
        connection.disconnect();
      }
    },
  };
}
