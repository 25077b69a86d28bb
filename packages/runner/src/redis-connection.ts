import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { RunnerError } from "./task.js";

export interface QueueOptions {
  /** Such as `redis://localhost:6379`. */
  readonly url: string;
  /** A worker refuses the tasks of another version. */
  readonly version: string;
  /** The name of the queue. By default `wham`. */
  readonly queue?: string;
  /** Told when Redis is lost and found again. */
  onNotice?(message: string): void;
}

/** What a job carries: data, and never code. What its batch shares is stored once, under `sharedKey`. */
export interface JobData {
  readonly version: string;
  readonly sharedKey: string;
  readonly item: string;
}

/** Starts the message of a job that no retry would mend. */
export const REFUSED = "Refused: ";
const CONNECT_MS = 4000;

async function libraries(): Promise<{ bullmq: typeof BullMq; Client: typeof Redis }> {
  try {
    const [bullmq, ioredis] = await Promise.all([import("bullmq"), import("ioredis")]);
    return { bullmq, Client: ioredis.Redis };
  } catch {
    throw new RunnerError("A Redis queue needs two more packages. Install them with: npm install bullmq ioredis");
  }
}

/** Fails within seconds if Redis is not there at first. If it is lost later, the connection waits for it to come back. */
export async function connect({ url, onNotice }: QueueOptions): Promise<{ bullmq: typeof BullMq; connection: Redis }> {
  if (!/^rediss?:\/\/./.test(url) || !URL.canParse(url))
    throw new RunnerError("The Redis address must be a URL, such as redis://localhost:6379.");
  const { bullmq, Client } = await libraries();
  // The address may hold a password, which no message repeats.
  const { host } = new URL(url);
  let state: "new" | "up" | "lost" = "new";
  let cause = "it did not answer";
  const connection = new Client(url, {
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    maxRetriesPerRequest: null,
    retryStrategy: () => (state === "new" ? null : 250),
  });
  connection.on("error", (error: Error & { code?: string }) => {
    cause = error.code ?? error.message;
  });
  connection.on("ready", () => {
    if (state === "lost") onNotice?.(`Redis at ${host} is back.`);
    state = "up";
  });
  connection.on("reconnecting", () => {
    if (state === "up") onNotice?.(`Redis at ${host} was lost. Waiting for it to come back.`);
    state = "lost";
  });
  const timer = setTimeout(() => connection.disconnect(), CONNECT_MS);
  try {
    await connection.connect();
    await connection.ping();
  } catch {
    connection.disconnect();
    throw new RunnerError(
      `Redis cannot be reached at ${host} (${cause}). Check that it is running, and the address and password.`,
    );
  } finally {
    clearTimeout(timer);
  }
  return { bullmq, connection };
}
