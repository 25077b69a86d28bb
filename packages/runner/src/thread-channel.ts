import { Worker } from "node:worker_threads";
import { type Channel, channelTo } from "./pool.js";

/** A module that calls `serveThread`, and the data from which it makes its environment. */
export interface ThreadModule {
  /** The module's `file:` URL. */
  readonly url: URL;
  /** Copied to each thread, and given to the second argument of `serveThread`. It cannot hold functions. */
  readonly data?: unknown;
}

/** Node would reserve four times this for a thread's compiled code, which counts where addresses are limited. */
const CODE_MB = 128;

export function openThread({ url, data }: ThreadModule): Channel {
  const worker = new Worker(url, { workerData: data, execArgv: [], resourceLimits: { codeRangeSizeMb: CODE_MB } });
  return channelTo({
    post: (request) => worker.postMessage(request),
    listen(answer, die) {
      worker.on("message", answer);
      worker.on("error", (error) => die(error.message));
      worker.on("exit", (code) => die(`it ended with the code ${code}`));
    },
    close: () => void worker.terminate(),
  });
}
