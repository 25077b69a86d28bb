// The sparse package has a twin of this guard. Each of the two must install alone, and they share no dependency.
import { KERNELS, SHARED_KERNELS } from "./generated/kernels.js";

/** Addresses are in bytes. See the files of kernels/. */
export interface Kernels {
  forward(first: number, end: number): void;
  reverse(first: number, end: number, distance: number, keeps: boolean): void;
  tangent(first: number, end: number, distance: number): void;
  reach(first: number, end: number, distance: number, found: number): void;
  copyLane(from: number, fromStride: number, to: number, toStride: number, count: number): void;
  laneTangent(...addresses: number[]): void;
  laneReverse(...addresses: number[]): void;
}

export interface Instance {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly kernels: Kernels;
}

const modules = new Map<string, WebAssembly.Module>();
let isRefused = false;

/** A plain loop, since `Uint8Array.from` takes milliseconds. */
function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function compiled(code: string): WebAssembly.Module | undefined {
  try {
    if (!modules.has(code)) modules.set(code, new WebAssembly.Module(bytesOf(atob(code))));
  } catch {
    isRefused = true;
  }
  return modules.get(code);
}

/** Each memory reserves gigabytes of addresses, which a limit such as `ulimit -v` may refuse. */
function memoryOf(bytes: number, shared: boolean): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / 65536);
  try {
    // With a maximum, it reserves only that much where bounds are checked in code.
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch {
    // A refusal costs several full collections. If even one page is refused, so will every later request be.
    if (pages <= 1 || !memoryOf(1, false)) isRefused = true;
    return undefined;
  }
}

/** The kernels on a memory of their own, or nothing where WebAssembly is missing, forbidden or out of room. */
export function instantiate(bytes: number, shared: boolean): Instance | undefined {
  const module = isRefused ? undefined : compiled(shared ? SHARED_KERNELS : KERNELS);
  const memory = module && memoryOf(bytes, shared);
  if (!module || !memory) return undefined;
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  return { module, memory, kernels };
}
