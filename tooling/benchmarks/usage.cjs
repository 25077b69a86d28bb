// Preloaded into a process that is measured. It reports on a pipe of its own.
if (require("node:worker_threads").isMainThread)
  process.on("exit", () => require("node:fs").writeSync(3, JSON.stringify(process.resourceUsage())));
