import type { Arithmetic } from "./arithmetic.js";
import { KERNELS } from "./generated/kernels.js";
import type { Layout } from "./panels.js";

type Kernels = Pick<Arithmetic, "factorize" | "solveLower" | "solveUpper" | "invert"> & {
  attach(...addresses: number[]): void;
};

const PANEL_WORDS = 5;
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
export function wasmArithmetic({ panels, owner, length }: Layout): Arithmetic | undefined {
  if (compiled === undefined) compiled = compile();
  if (!compiled) return undefined;

  const tallest = panels.reduce((height, { rows }) => Math.max(height, rows.length), 0);
  let bytes = 16;
  const reserve = (size: number): number => {
    const address = bytes;
    bytes += 16 * Math.ceil(size / 16);
    return address;
  };
  const [factor, inverse, vector, work, front] = [length, length, owner.length, tallest, tallest ** 2].map((count) =>
    reserve(8 * count),
  );
  const [table, owners, places] = [PANEL_WORDS * panels.length, owner.length, tallest].map((count) =>
    reserve(4 * count),
  );
  const rowLists = panels.map(({ rows }) => reserve(rows.byteLength));

  const memory = memoryOf(bytes);
  if (!memory) return undefined;
  const words = new Int32Array(memory.buffer);
  panels.forEach(({ first, width, rows, offset }, index) => {
    words.set([first, width, rows.length, rowLists[index], factor + 8 * offset], table / 4 + PANEL_WORDS * index);
    words.set(rows, rowLists[index] / 4);
  });
  words.set(owner, owners / 4);
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
  kernels.attach(table, panels.length, owners, places, inverse - factor, vector, work, front);
  return {
    ...kernels,
    factor: new Float64Array(memory.buffer, factor, length),
    inverse: new Float64Array(memory.buffer, inverse, length),
    vector: new Float64Array(memory.buffer, vector, owner.length),
  };
}
