import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import type { QueueOptions } from "./redis-options.js";
import { RunnerError } from "./task.js";

/** What a job carries: data, and never code. */
export interface JobData {
  readonly version: string;
  /** Stands for one run of one batch. See `keysOf`. */
  readonly run: string;
  readonly index: number;
  readonly item: string;
}

/**
 * What a run keeps in Redis besides its jobs: the data that they share; their outcomes by index, until those are collected;
 * and its state, `WANTED` for as long as it keeps saying so, or `STOPPED`. Each expires soon after the run has gone.
 */
export const keysOf = (run: string): Record<"shared" | "outcomes" | "state", string> => ({
  shared: `${run}:shared`,
  outcomes: `${run}:outcomes`,
  state: `${run}:state`,
});
export const [WANTED, STOPPED] = ["wanted", "stopped"];
export const KEEP_SECONDS = 60;

/** With the form of the jobs, so that builds which differ in that refuse each other too. */
export const jobVersion = (version: string): string => `${version}+jobs.2`;

/** Redis's refusal of a command, in words. Any other error is returned as it is. */
export function explained(error: unknown, { url }: QueueOptions): unknown {
  if (!(error instanceof Error) || error instanceof RunnerError) return error;
  const redis = `Redis at ${new URL(url).host}`;
  if (/^OOM$|OOM command not allowed/.test(error.message))
    return new RunnerError(`${redis} is out of memory. Raise its maxmemory or free some, and run the command again.`);
  return error.name === "ReplyError" || /^Redis version/.test(error.message)
    ? new RunnerError(`${redis} refused a command: ${error.message.replace(/(, with args| script:).*/s, "")}`)
    : error;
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

/** A % that starts no escape is taken as itself, as in a password that was pasted in. */
function addressOf(url: string): URL {
  const address = /^rediss?:\/\/./.test(url) && URL.canParse(url) ? new URL(url) : undefined;
  // An @ beyond the host means that a password was cut short, and part of it taken for the host.
  const isCut = address
    ? /@/.test(address.pathname + address.hash) || /^[^=]*@/.test(address.search)
    : url.includes("@");
  if (!address || isCut)
    throw new RunnerError(
      `The Redis address must be a URL, such as redis://localhost:6379.${isCut ? " In a password, write / as %2F, ? as %3F and # as %23." : ""}`,
    );
  const { username, password } = address;
  try {
    decodeURIComponent(`${username}:${password}`);
  } catch {
    // Only what was typed counts: the URL has since escaped other characters itself.
    return new URL(url.replace(/^.*@/s, (start) => start.replaceAll("%", "%25")));
  }
  return address;
}

/** Fails within seconds if Redis is not there at first. If it is lost later, the connection waits for it to come back. */
export async function connect({ url, onNotice }: QueueOptions): Promise<{ bullmq: typeof BullMq; connection: Redis }> {
  // The address may hold a password, which no message repeats.
  const { host, href } = addressOf(url);
  const { bullmq, Client } = await libraries();
  let state: "new" | "up" | "lost" = "new";
  let cause = "it did not answer";
  const connection = new Client(href, {
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    // A socket that never opened would otherwise keep the program for two seconds more.
    disconnectTimeout: 100,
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
    const hint = cause.startsWith("WRONGPASS") && url.includes("%") ? " Write a % in the password as %25." : "";
    throw new RunnerError(
      `Redis cannot be reached at ${host} (${cause}). Check that it is running, and the address and password.${hint}`,
    );
  } finally {
    clearTimeout(timer);
  }
  return { bullmq, connection };
}
