// The compressions that R writes. A file is expanded piece by piece, so the whole of it is never in memory.
/// <reference path="./libraries.d.ts" />
import { Damaged, TooLarge } from "./values.js";

type Sink = (piece: Uint8Array) => void;

const PIECE = 1 << 16;
/** So few compressed bytes at a time that they cannot swell to more than some 16 MB. */
const SIP = 1 << 14;

function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(new Uint8Array(bytes.subarray(at, at + SIP)));
      at += SIP;
    },
  });
}

async function drain(stream: ReadableStream<Uint8Array>, sink: Sink): Promise<void> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    try {
      sink(next.value);
    } catch (error) {
      await reader.cancel().catch(() => {});
      throw error;
    }
  }
}

async function bzip2(bytes: Uint8Array, sink: Sink): Promise<void> {
  const [{ default: decoder }, { default: bitIterator }] = await Promise.all([
    import("unbzip2-stream/lib/bzip2.js"),
    import("unbzip2-stream/lib/bit_iterator.js"),
  ]);
  const unread = [bytes];
  const bits = bitIterator(() => {
    const next = unread.pop();
    if (!next) throw new Damaged("it ends too soon");
    return next;
  });
  let [piece, filled] = [new Uint8Array(PIECE), 0];
  const write = (byte: number): void => {
    piece[filled++] = byte;
    if (filled < PIECE) return;
    sink(piece);
    [piece, filled] = [new Uint8Array(PIECE), 0];
  };
  // Programs that compress in parallel write several streams, one after another.
  while (bits.bytesRead < bytes.length) {
    const work = new Int32Array(100_000 * decoder.header(bits));
    for (let crc: number | null = 0; crc !== null; ) crc = decoder.decompress(bits, write, work, work.length, crc);
  }
  sink(piece.subarray(0, filled));
}

async function xz(bytes: Uint8Array, sink: Sink): Promise<void> {
  const library = await import("xz-decompress");
  // Node finds no named exports in this package, and bundlers do.
  const { XzReadableStream } = library.default ?? library;
  await drain(new XzReadableStream(streamOf(bytes)), sink);
}

const gzip = (bytes: Uint8Array, sink: Sink): Promise<void> =>
  drain(streamOf(bytes).pipeThrough(new DecompressionStream("gzip")), sink);

async function zstd(): Promise<void> {
  throw new Damaged("it is compressed with zstd, which is not read here");
}

const COMPRESSIONS = [
  { name: "gzip", magic: [0x1f, 0x8b], expand: gzip },
  { name: "bzip2", magic: [0x42, 0x5a, 0x68], expand: bzip2 },
  { name: "xz", magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a], expand: xz },
  { name: "zstd", magic: [0x28, 0xb5, 0x2f, 0xfd], expand: zstd },
];

/** Hands the expanded bytes to `sink`, in order. */
export async function expand(bytes: Uint8Array, sink: Sink): Promise<void> {
  const compression = COMPRESSIONS.find(({ magic }) => magic.every((byte, k) => bytes[k] === byte));
  if (!compression) return sink(bytes);
  const raised = new Set<unknown>();
  try {
    await compression.expand(bytes, (piece) => {
      try {
        sink(piece);
      } catch (error) {
        raised.add(error);
        throw error;
      }
    });
  } catch (error) {
    if (raised.has(error) || error instanceof Damaged || error instanceof TooLarge) throw error;
    throw new Damaged(`its ${compression.name} compression is cut short or corrupt`);
  }
}
