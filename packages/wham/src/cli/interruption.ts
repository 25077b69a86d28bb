import type { Runner } from "@wham-ts/runner";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Lets a runner withdraw its tasks before Ctrl-C ends the program. It is only for one whose work is done elsewhere: a
 * signal that is caught must wait for whatever this thread is computing.
 */
export function withdrawing(runner: Runner): Runner {
  return {
    async run(batch, listener) {
      const stop = new AbortController();
      const onSignal = (signal: NodeJS.Signals): void => stop.abort(signal);
      for (const signal of SIGNALS) process.once(signal, onSignal);
      try {
        await runner.run(batch, { onOutcome: listener.onOutcome, signal: stop.signal });
      } finally {
        for (const signal of SIGNALS) process.off(signal, onSignal);
        if (stop.signal.aborted)
          process.kill(process.pid, process.platform === "win32" ? "SIGINT" : stop.signal.reason);
      }
    },
  };
}
