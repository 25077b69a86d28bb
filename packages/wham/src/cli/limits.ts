import { addressLimit } from "../address-space.js";
import { note } from "./terminal.js";

const FLAG = "--disable-wasm-trap-handler";
/** Node reserves 10 GB of addresses for each WebAssembly memory, and a fit has a dozen or so. */
const AMPLE_BYTES = 200 * 2 ** 30;

/** Says how to keep the speed that a limit on the address space takes away. */
export function noteAddressLimit(): void {
  const limit = addressLimit();
  if (limit >= AMPLE_BYTES || [...process.execArgv, process.env.NODE_OPTIONS].join().includes(FLAG)) return;
  note(
    `Note: with the address space limited to ${(limit / 2 ** 30).toFixed(1)} GB (ulimit -v), the work falls back from WebAssembly to JavaScript, which is many times slower. For full speed, set NODE_OPTIONS=${FLAG} (Node 20.15 or later).`,
  );
}
