// Signs of life from the holder of a lock, for those on other machines, who cannot look for its process.
import { closeSync, openSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import type { Worker } from "node:worker_threads";
import { roomForThreads } from "../address-space.js";

const BEAT_MS = 2000;

/** `beat` again, as a thread's script. */
const SCRIPT = `
const { closeSync, openSync, writeSync } = require("node:fs");
let files = [];
require("node:worker_threads").parentPort.on("message", (held) => (files = held));
setInterval(() => {
  for (const file of files)
    try {
      const descriptor = openSync(file, "r+");
      writeSync(descriptor, "{");
      closeSync(descriptor);
    } catch {}
}, ${BEAT_MS});`;

const files = new Set<string>();
let thread: Worker | undefined;
let timer: NodeJS.Timeout | undefined;

/** Writes the first byte of each again. The file server dates that by its own clock, and a file that has gone stays gone. */
function beat(): void {
  for (const file of files)
    try {
      const descriptor = openSync(file, "r+");
      writeSync(descriptor, "{");
      closeSync(descriptor);
    } catch {}
}

/** A fit blocks the timers of its own thread, so another thread beats too, if there is room for one. */
function start(): void {
  timer = setInterval(beat, BEAT_MS).unref();
  if (roomForThreads() < 1) return;
  try {
    const threads: { Worker: typeof Worker } = createRequire(process.execPath)("node:worker_threads");
    thread = new threads.Worker(SCRIPT, { eval: true, execArgv: [], resourceLimits: { codeRangeSizeMb: 16 } });
    thread.on("error", () => {}).unref();
  } catch {}
}

/** Keeps the date of a JSON file fresh, until `stopBeating`. */
export function keepBeating(file: string): void {
  if (files.has(file)) return;
  files.add(file);
  if (!timer) start();
  thread?.postMessage([...files]);
}

export function stopBeating(file: string): void {
  if (files.delete(file)) thread?.postMessage([...files]);
}
