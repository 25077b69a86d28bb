import { KERNELS } from "./generated/kernels.js";
import type { Machine } from "./machine.js";
import type { Schedule } from "./schedule.js";

type Sweep = (firstBatch: number, endBatch: number, derivatives: number) => void;

/** The module's own constants lie below this address. It is `VALUES` in kernels/memory.ts. */
const VALUES = 16384;
let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(KERNELS), (character) => character.charCodeAt(0)));
  } catch {
    return null;
  }
}

/** Each memory reserves gigabytes of addresses, which a limit such as `ulimit -v` may refuse. */
function memoryOf(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / 65536);
  try {
    // With a maximum, it reserves only that much where bounds are checked in code.
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    // A refusal costs several full collections. If even one page is refused, so will every later request be.
    if (pages <= 1 || !memoryOf(1)) compiled = null;
    return undefined;
  }
}

/** The SIMD kernels on a memory of their own, or nothing where WebAssembly is missing, forbidden or out of room. */
export function wasmMachine({ slotCount, operandCount, batches, emit }: Schedule): Machine | undefined {
  if (compiled === undefined) compiled = compile();
  if (!compiled) return undefined;
  const zone = 8 * slotCount;
  const operands = VALUES + 3 * zone;
  const table = operands + 4 * operandCount;
  // The memory never grows, since that would detach the views.
  const memory = memoryOf(table + 4 * batches.length + 16);
  if (!memory) return undefined;
  const [values, adjoints, tangents] = [0, 1, 2].map(
    (k) => new Float64Array(memory.buffer, VALUES + k * zone, slotCount),
  );
  emit(values, new Int32Array(memory.buffer, operands, operandCount));
  const words = new Int32Array(memory.buffer, table, batches.length);
  for (let i = 0; i < batches.length; i += 4) {
    words[i] = batches[i];
    words[i + 1] = 8 * batches[i + 1];
    words[i + 2] = 8 * batches[i + 2];
    words[i + 3] = operands + 4 * batches[i + 3];
  }
  const { forward, reverse, tangent } = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Record<
    string,
    Sweep
  >;
  return {
    values,
    adjoints,
    tangents,
    forward: (from, to) => forward(table + 16 * from, table + 16 * to, 0),
    reverse: (from, to) => reverse(table + 16 * from, table + 16 * to, zone),
    tangent: (from, to) => tangent(table + 16 * from, table + 16 * to, 2 * zone),
  };
}
