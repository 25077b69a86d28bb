import { InputError } from "./faults.js";

/** A file as it was found: its bytes, or text that is already decoded. */
export type Content = Uint8Array | string;

const MAX_FILE_BYTES = 50e6;

/** UTF-16 without a byte-order mark shows by the zero bytes of its ASCII characters. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length < 4 || bytes.length % 2 === 1) return undefined;
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  return bytes[0] === 0 && bytes[2] === 0 && bytes[1] !== 0 ? "utf-16be" : undefined;
}

/** Windows-1252 from 0x80 to 0x9F. Some versions of Node decode it as Latin-1, which has control characters there. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(utf16Of(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252")
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_EXTRAS[character.charCodeAt(0) - 0x80]);
  }
}

/** Throws an `InputError` if a file is too large to read. Call it before the file is loaded. */
export function checkSize(file: string, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new InputError({
    file,
    message: `is ${Math.round(bytes / 1e6)} MB, and the limit is ${MAX_FILE_BYTES / 1e6} MB. Keep only the data that the model uses.`,
  });
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with its line ends made `\n` and no byte-order mark. */
export function readText(content: Content, file: string): string {
  checkSize(file, content.length);
  const decoded = typeof content === "string" ? content : decode(content);
  // DOS editors end a file with Ctrl-Z.
  const text = decoded
    .replace(/^\uFEFF+/, "")
    .replace(/\r{1,3}\n|\r/g, "\n")
    .replaceAll("\x1a", "");
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    throw new InputError({
      file,
      line: text.slice(0, zero).split("\n").length,
      message: "is not a text file. Save it as plain text or CSV.",
    });
  }
  return text;
}
