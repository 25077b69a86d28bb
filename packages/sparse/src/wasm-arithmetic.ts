// The autodiff package has a twin of the guard on memory. Each of the two must install alone, and they share no dependency.
import type { Arithmetic, Places } from "./arithmetic.js";
import { KERNELS } from "./generated/kernels.js";
import type { Layout } from "./panels.js";

/** Addresses are in bytes. See kernels/index.ts. */
interface Kernels {
  attach(...addresses: number[]): void;
  spreadOut(to: number, length: number, places: number, from: number, count: number): void;
  pickOut(to: number, places: number, from: number, count: number): void;
  factorize(): number;
  solveLower(): void;
  solveUpper(): void;
  invert(): void;
}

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
export function wasmArithmetic({ panels, owner, length }: Layout, located: Places): Arithmetic | undefined {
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
  const [size, count] = [owner.length, located.entries.length];
  const [entries, given, entryPlaces, rowPlaces] = [8 * count, 8 * size, 4 * count, 4 * size].map(reserve);
  const rowLists = panels.map(({ rows }) => reserve(rows.byteLength));

  const memory = memoryOf(bytes);
  if (!memory) return undefined;
  const words = new Int32Array(memory.buffer);
  panels.forEach(({ first, width, rows, offset }, index) => {
    words.set([first, width, rows.length, rowLists[index], factor + 8 * offset], table / 4 + PANEL_WORDS * index);
    words.set(rows, rowLists[index] / 4);
  });
  words.set(owner, owners / 4);
  words.set(located.entries, entryPlaces / 4);
  words.set(located.rows, rowPlaces / 4);
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
  kernels.attach(table, panels.length, owners, places, inverse - factor, vector, work, front);
  return {
    factor: new Float64Array(memory.buffer, factor, length),
    entries: new Float64Array(memory.buffer, entries, count),
    vector: new Float64Array(memory.buffer, given, size),
    assemble: () => kernels.spreadOut(factor, length, entryPlaces, entries, count),
    factorize: kernels.factorize,
    solve(lower, upper) {
      kernels.spreadOut(vector, size, rowPlaces, given, size);
      if (lower) kernels.solveLower();
      if (upper) kernels.solveUpper();
      kernels.pickOut(given, rowPlaces, vector, size);
    },
    invert() {
      kernels.invert();
      kernels.pickOut(entries, entryPlaces, inverse, count);
    },
  };
}
