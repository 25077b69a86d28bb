// Figures as PNG, with no browser. They are set in one font that comes with the program, so they look the same everywhere.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import type { Figure, RenderOptions } from "@wham-ts/plots";
import { toSvg } from "@wham-ts/plots/node";

export type Paint = (figure: Figure, size: Omit<RenderOptions, "document">, pixels: number, dpi?: number) => Uint8Array;

/** From the package that has it; or in the bundle that is installed from git, from the copy beside that. */
function asset(path: string): Uint8Array {
  try {
    return readFileSync(createRequire(import.meta.url).resolve(path));
  } catch {
    return readFileSync(new URL(`assets/${basename(path)}`, import.meta.url));
  }
}

function crcOf(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The same picture with a chunk after its header, which tells other programs how large to print it. */
function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const [chunk, afterHeader] = [Buffer.alloc(21), 33];
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / 0.0254), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crcOf(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, afterHeader), chunk, png.subarray(afterHeader)]);
}

async function load(): Promise<Paint> {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(asset("@resvg/resvg-wasm/index_bg.wasm") as BufferSource).catch((error: Error) => {
    // The program that calls this one may use the library too.
    if (!/already initialized/i.test(error.message)) throw error;
  });
  const fontBuffers = [
    asset("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"),
    asset("@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf"),
  ];
  const font = { fontBuffers, defaultFontFamily: "Arimo", sansSerifFamily: "Arimo" };
  return (figure, size, pixels, dpi) => {
    const scaled = (length: string): number => Math.round((Number(length) * pixels) / (size.width ?? 640));
    // The library's own scaling rounds the picture's size first, and so misses the height that was asked for.
    const svg = toSvg(figure, size).replace(/^<svg[^>]*>/, (tag) =>
      tag.replace(/ (width|height)="([^"]+)"/g, (_, side, length) => ` ${side}="${scaled(length)}"`),
    );
    const drawing = new Resvg(svg, { font, background: "#fff" });
    const image = drawing.render();
    const png = image.asPng();
    image.free();
    drawing.free();
    return dpi === undefined ? png : withResolution(png, dpi);
  };
}

let loaded: Promise<Paint> | undefined;

/** Draws a figure at a size, as a PNG that is so many `pixels` wide. */
export const painter = (): Promise<Paint> => (loaded ??= load());
