import { setFlagsFromString } from "node:v8";

/**
 * A fit spends its time in WebAssembly, and runs most of its JavaScript once. V8's optimiser is therefore told to wait
 * longer and to inline less, and its quick compiler not to wait. That saves about a third of a small fit's CPU time.
 * Results do not depend on it.
 */
export function calmCompiler(): void {
  const major = Number.parseInt(process.versions.v8, 10);
  // V8 prints an error for a flag that it does not know, and versions after 13 may have dropped these.
  if (major > 13) return;
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  setFlagsFromString("--no-turbo-loop-peeling");
  setFlagsFromString("--no-baseline-batch-compilation");
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1400000");
}
