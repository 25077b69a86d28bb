import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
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
import { type Batch, type Listener, type Outcome, type Runner, RunnerError } from "./task.js";

/** The most jobs that are on the queue at once. */
const WINDOW = 256;
const POLL_MS = 100;
const IDLE_NOTICE_MS = 5000;
/** Workers start no more of a run's jobs once it has been silent for so long, as when it was killed. */
const WANTED_SECONDS = 5;
/** A run that ends does not wait longer than this to tidy up, since Redis may be gone. */
const TIDY_MS = 3000;
/** Shared data that vanish this often, with no outcome in between, are being evicted. */
const MOST_LOSSES = 20;

/** One run of a batch. Nothing of it is shared with another, so it never takes the outcomes of an earlier one. */
class QueuedRun {
  private readonly id = randomUUID();
  private readonly run: string;
  private readonly keys: ReturnType<typeof keysOf>;
  private readonly outstanding = new Set<number>();
  private losses = 0;
  private isOver = false;

  constructor(
    private readonly queue: Queue<JobData>,
    private readonly connection: Redis,
    private readonly options: QueueOptions,
    private readonly batch: Pick<Batch, "shared" | "items"> & { readonly task: { readonly name: string } },
    private readonly listener: Listener<never>,
  ) {
    this.run = `${queue.name}:run:${this.id}`;
    this.keys = keysOf(this.run);
  }

  async complete(): Promise<void> {
    const { outstanding, batch } = this;
    for (let next = 0, idle = 0; !this.isOver && (next < batch.items.length || outstanding.size > 0); idle += POLL_MS) {
      while (next < batch.items.length && outstanding.size < WINDOW) outstanding.add(next++);
      const waiting = outstanding.size;
      // A worker stores its outcome before its job goes, so a job that has gone without one was lost, or is yet to be added.
      const absent = await this.absentJobs();
      await this.collect();
      await this.renew();
      await Promise.all(absent.filter((index) => outstanding.has(index)).map((index) => this.add(index)));
      if (outstanding.size < waiting) [idle, this.losses] = [0, 0];
      else await sleep(POLL_MS);
      if (idle === IDLE_NOTICE_MS && (await this.queue.getActiveCount()) === 0)
        this.options.onNotice?.("No worker has taken a task yet. Start one with: wham worker --redis URL");
    }
  }

  /** Takes back what is still on the queue, and leaves no data or results behind. */
  async withdraw(): Promise<void> {
    const { connection, keys, outstanding, queue } = this;
    this.isOver = true;
    await connection.del(keys.state, keys.shared, keys.outcomes);
    await Promise.allSettled([
      ...(outstanding.size > 0 ? [connection.set(keys.state, STOPPED, "EX", KEEP_SECONDS)] : []),
      ...[...outstanding].map((index) => queue.remove(this.jobId(index))),
    ]);
    await connection.del(queue.toKey("events"));
  }

  private jobId(index: number): string {
    return `${this.id}-${index}`;
  }

  private settle(index: number, outcome: Outcome<never>): void {
    if (!this.isOver && this.outstanding.delete(index)) this.listener.onOutcome(index, outcome);
  }

  /** The outstanding items that have no job on the queue. Those whose jobs have failed for good are settled on the way. */
  private async absentJobs(): Promise<number[]> {
    const indices = [...this.outstanding];
    const jobs = await Promise.all(indices.map((index) => this.queue.getJob(this.jobId(index))));
    for (const job of jobs) {
      if (!job?.finishedOn || !job.failedReason) continue;
      if (job.failedReason.startsWith(REFUSED)) throw new RunnerError(job.failedReason.slice(REFUSED.length));
      const failure = explained(new Error(job.failedReason), this.options);
      if (failure instanceof RunnerError) throw failure;
      this.settle(job.data.index, { error: job.failedReason });
      await job.remove();
    }
    return indices.filter((_, k) => !jobs[k]);
  }

  private async collect(): Promise<void> {
    const found = await this.connection.hgetall(this.keys.outcomes);
    for (const [index, outcome] of Object.entries(found)) this.settle(Number(index), JSON.parse(outcome));
    if (Object.keys(found).length > 0) await this.connection.hdel(this.keys.outcomes, ...Object.keys(found));
  }

  /** Says that the run lives, and stores its data if Redis lacks them. */
  private async renew(): Promise<void> {
    const { connection, keys } = this;
    if (this.outstanding.size === 0) return;
    if (!(await connection.expire(keys.shared, KEEP_SECONDS)) && !this.isOver) {
      // `explained` words this as Redis being out of memory.
      if (++this.losses > MOST_LOSSES) throw new Error("OOM");
      await connection.set(keys.shared, JSON.stringify(this.batch.shared ?? null), "EX", KEEP_SECONDS);
    }
    if (!this.isOver) await connection.set(keys.state, WANTED, "EX", WANTED_SECONDS);
  }

  private async add(index: number): Promise<void> {
    if (this.isOver) return;
    await this.queue.add(
      this.batch.task.name,
      {
        version: jobVersion(this.options.version),
        run: this.run,
        index,
        item: JSON.stringify(this.batch.items[index]),
      },
      { jobId: this.jobId(index), attempts: 3, backoff: 1000, removeOnComplete: true, removeOnFail: { age: 3600 } },
    );
  }
}

/** A runner on the workers of a Redis queue. Jobs that Redis has lost are added again, and those of a run that stops are not run. */
export function redis(options: QueueOptions): Runner {
  return {
    async run(batch, listener) {
      const { signal } = listener;
      const { bullmq, connection } = await connect(options);
      const streams = { events: { maxLen: WINDOW } };
      const queue = new bullmq.Queue<JobData>(options.queue ?? "wham", { connection, streams }).on("error", () => {});
      const run = new QueuedRun(queue, connection, options, batch, listener);
      const finished = new AbortController();
      try {
        signal?.throwIfAborted();
        await new Promise<void>((resolve, reject) => {
          signal?.addEventListener("abort", () => reject(signal.reason), { signal: finished.signal });
          run.complete().then(resolve, reject);
        });
      } catch (error) {
        throw explained(error, options);
      } finally {
        const tidied = run.withdraw().finally(() => queue.close());
        await Promise.race([tidied, sleep(TIDY_MS, undefined, { signal: finished.signal })]).catch(() => {});
        finished.abort();
        connection.disconnect();
      }
    },
  };
}
