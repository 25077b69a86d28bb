// Preloaded into a process that is measured. It reports on a pipe of its own.
const { existsSync, readFileSync, writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

/** On Linux a process inherits its parent's `maxRSS`, so its own peak is read from here. */
const STATUS = "/proc/self/status";

function report() {
  const own = existsSync(STATUS) ? { maxRSS: Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]) } : {};
  writeSync(3, JSON.stringify({ ...process.resourceUsage(), ...own }));
}

if (isMainThread) process.on("exit", report);
