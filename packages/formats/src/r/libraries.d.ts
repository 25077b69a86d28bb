// The package's own entry point needs Node's streams. Its decoder does not.
declare module "unbzip2-stream/lib/bzip2.js" {
  type Bits = (count: number) => number;
  const bzip2: {
    /** The size of a block, in units of 100 000 bytes. */
    header(bits: Bits): number;
    /** Expands one block and gives the running checksum, or `null` at the end of a stream. */
    decompress(bits: Bits, write: (byte: number) => void, work: Int32Array, size: number, crc: number): number | null;
  };
  export default bzip2;
}

declare module "unbzip2-stream/lib/bit_iterator.js" {
  export default function bitIterator(next: () => Uint8Array): ((count: number) => number) & { bytesRead: number };
}
