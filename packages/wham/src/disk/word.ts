// A report as a Word file. People write in such files, so one is replaced only if it is still as this program left it.
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "@wham-ts/formats";
import type { Report } from "@wham-ts/report";
import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from "fflate";
import { digestOf } from "../digest.js";
import { checkNotFolder, replaceFile } from "./change.js";
import { makeFolder, onDisk } from "./files.js";
import { painter } from "./png.js";

export interface WordFileOptions {
  /** Whether to include the figures and tables that the page folds away. */
  readonly all?: boolean;
  /** Whether to replace a file that has been edited, or that this program did not write. */
  readonly force?: boolean;
}

const [PROPERTIES, BODY] = ["docProps/core.xml", "word/document.xml"];
const sealOf = (parts: Unzipped): string => `<dc:identifier>wham-${digestOf(strFromU8(parts[BODY]))}</dc:identifier>`;

/** The same document, with a digest of its text among its properties. */
function sealed(document: Uint8Array): Uint8Array {
  const parts = unzipSync(document);
  parts[PROPERTIES] = strToU8(strFromU8(parts[PROPERTIES]).replace("</cp:coreProperties>", `${sealOf(parts)}$&`));
  return zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, bytes]) => [name, [bytes, { level: name.endsWith(".png") ? 0 : 6 }]]),
    ),
  );
}

function isUntouched(document: Uint8Array): boolean {
  try {
    const parts = unzipSync(document, { filter: ({ name }) => name === PROPERTIES || name === BODY });
    return strFromU8(parts[PROPERTIES]).includes(sealOf(parts));
  } catch {
    return false;
  }
}

/** Throws now, before any time is spent, if the file may not be written. */
export function checkWordFile(file: string, force = false): void {
  onDisk(file, () => checkNotFolder(file));
  if (!/\.docx$/i.test(file))
    throw new InputError({ file, message: "does not end in .docx, so Word would not open it. Add that." });
  if (force || !existsSync(file)) return;
  if (!onDisk(file, () => statSync(file).isFile() && (statSync(file).size === 0 || isUntouched(readFileSync(file)))))
    throw new InputError({
      file,
      message: "has been edited, or was not written by this program. Name another file, or replace it with --force.",
    });
}

/** Writes a report as a Word document, with numbered figures, captions and tables. */
export async function writeWord(file: string, report: Report, { all, force }: WordFileOptions = {}): Promise<void> {
  checkWordFile(file, force);
  makeFolder(dirname(file));
  const [{ word }, paint] = await Promise.all([import("@wham-ts/report/word"), painter()]);
  const document = await word(report, (figure, size, scale) => paint(figure, size, Math.round(scale * size.width)), {
    all,
  });
  // It may have been saved in Word meanwhile.
  checkWordFile(file, force);
  replaceFile(dirname(file), basename(file), sealed(document));
}
