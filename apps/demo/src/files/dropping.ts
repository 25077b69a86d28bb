// Files and folders that are dropped on the page or picked, read into memory by their paths.
import { InputError } from "@wham-ts/formats";

export type Dropped = Readonly<Record<string, Uint8Array>>;
type Listed = readonly (readonly [path: string, file: File])[];

const MOST_FILES = 2000;
const MOST_BYTES = 2e9;

export const isHidden = (path: string): boolean => /(^|\/)(\.[^./]|__MACOSX|node_modules\/|~\$)/.test(path);

const tooMuch = (): InputError =>
  new InputError({
    message: `That is over ${MOST_FILES.toLocaleString("en")} files or 2 GB. Open just the folder of one assessment.`,
  });

async function walk(entry: FileSystemEntry, found: [string, File][]): Promise<void> {
  if (isHidden(entry.isDirectory ? `${entry.name}/` : entry.name)) return;
  if (found.length > MOST_FILES) throw tooMuch();
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    found.push([entry.fullPath.slice(1), file]);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A folder's entries come a hundred at a time.
  const more = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await more(); batch.length > 0; batch = await more())
    for (const each of batch) await walk(each, found);
}

async function read(listed: Listed): Promise<Dropped> {
  if (listed.length === 0) throw new InputError({ message: "There are no files in that folder." });
  if (listed.length > MOST_FILES || listed.reduce((sum, [, { size }]) => sum + size, 0) > MOST_BYTES) throw tooMuch();
  const contents = listed.map(async ([path, file]) => {
    try {
      return [path, new Uint8Array(await file.arrayBuffer())] as const;
    } catch {
      throw new InputError({
        file: path,
        message: 'could not be read. If it is a folder, use "Open folder". If it was moved or changed, open it again.',
      });
    }
  });
  return Object.fromEntries(await Promise.all(contents));
}

export const picked = (files: Iterable<File>): Promise<Dropped> =>
  read(
    [...files].map((file) => [file.webkitRelativePath || file.name, file] as const).filter(([path]) => !isHidden(path)),
  );

/** To be called within the event, since a drop's items are gone after it. */
export async function dropped({ items, files }: DataTransfer): Promise<Dropped> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return picked(files);
  const found: [string, File][] = [];
  try {
    for (const entry of entries) await walk(entry, found);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ message: 'The browser would not read that folder. Use "Open folder", or zip it.' });
  }
  return read(found);
}
