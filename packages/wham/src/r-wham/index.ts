import { InputError } from "@wham-ts/formats";
import type { NamedContent } from "@wham-ts/model";
import type { RWhamImport, RWhamOptions } from "./import.js";

export type { RWhamImport, RWhamOptions };

/**
 * Turns a model that R WHAM saved in an `.rds` or `.RData` file into a model file, and checks its nll against R's.
 * Rejects with an `InputError` that names everything that cannot be carried. If the file holds several
 * models and none is named, the error has their names as `objects`.
 */
export async function importRWham({ name, content }: NamedContent, options: RWhamOptions = {}): Promise<RWhamImport> {
  if (typeof content === "string") throw new InputError({ file: name, message: "was read as text. Give its bytes." });
  // Only those who import such a file wait for its reader.
  const { importSaved } = await import("./import.js");
  return importSaved(name, content, options);
}
