import { availableParallelism } from "node:os";
import type { Runner } from "@wham-ts/runner";
import { type ThreadModule, threads } from "@wham-ts/runner/node";
import { type QueueOptions, redis, redisWorker, type WorkerOptions } from "@wham-ts/runner/redis";
import { jobsThatFit } from "./address-space.js";
import { pluginUrl } from "./disk/plugins.js";
import { withSamePlugins } from "./same-plugins.js";
import { VERSION } from "./version.js";

/** Functions cannot be sent to a thread, so each loads the plugins itself: give their paths, package names or URLs. */
type WithPlugins = { readonly plugins?: readonly (string | URL)[] };

const moduleFor = ({ plugins = [] }: WithPlugins): ThreadModule => ({
  url: new URL("./worker.js", import.meta.url),
  data: plugins.map(pluginUrl),
});

/** A runner on threads. By default there is one for each core, but they start only where they pay. */
export function onThreads(options: WithPlugins & { readonly jobs?: number } = {}): Runner {
  const module = moduleFor(options);
  const runner: Runner = {
    run(batch, listener) {
      const wanted = options.jobs || availableParallelism();
      const jobs = jobsThatFit(wanted);
      return threads(module, jobs < wanted ? jobs : options.jobs).run(batch, listener);
    },
  };
  // The caller's own copy of a plugin may have been through a bundler, so only the files are compared.
  return withSamePlugins(runner, ({ files }) => ({ files }));
}

/** A runner on whichever workers take tasks from a Redis queue. */
export const onRedis = (options: Omit<QueueOptions, "version">): Runner =>
  withSamePlugins(redis({ ...options, version: VERSION }), (digests) => digests);

/** Takes tasks from a Redis queue until it is closed. */
export const worker = (options: Omit<WorkerOptions, "version"> & WithPlugins): Promise<{ close(): Promise<void> }> =>
  redisWorker(moduleFor(options), { ...options, jobs: jobsThatFit(options.jobs), version: VERSION });
