import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { InputError } from "@wham-ts/formats";
import type { ReplicateStore } from "@wham-ts/runner";
import { onDisk } from "./files.js";

const NEWLINE = 10;

function* linesOf(bytes: Buffer): Generator<string> {
  for (let start = 0, end = bytes.indexOf(NEWLINE); end >= 0; start = end + 1, end = bytes.indexOf(NEWLINE, start))
    yield bytes.toString("utf8", start, end);
}

/**
 * Replicates in a file of JSON lines, the first of which says what study they are of. `pathFor` is given the study's
 * digest. With `restart`, what the file holds is dropped.
 */
export function replicateFile(
  pathFor: string | ((digest: string) => string),
  { restart = false } = {},
): ReplicateStore {
  let path = "";
  return {
    open(fingerprint) {
      const study = createHash("sha256").update(fingerprint).digest("hex");
      const header = JSON.stringify({ format: 1, study });
      path = typeof pathFor === "string" ? pathFor : pathFor(study);
      onDisk(path, () => {
        const bytes = existsSync(path) && !restart ? readFileSync(path) : Buffer.alloc(0);
        const [first, second] = linesOf(bytes);
        if (second === undefined) return writeFileSync(path, `${header}\n`);
        if (first !== header)
          throw new InputError({
            file: path,
            message:
              "holds replicates of a study that differs from this one in its models, rules, settings or seed. Name another folder, undo the change, or drop them with --restart.",
          });
        // A line that was cut off is dropped, and its replicate is run again.
        truncateSync(path, bytes.lastIndexOf(NEWLINE) + 1);
      });
    },
    *entries() {
      let number = 0;
      for (const line of linesOf(onDisk(path, () => readFileSync(path)))) {
        if (++number === 1) continue;
        try {
          const { item, result } = JSON.parse(line);
          yield [JSON.stringify(item), result];
        } catch {
          throw new InputError({
            file: path,
            line: number,
            message: "is damaged. Delete that line, and its replicate will be run again.",
          });
        }
      }
    },
    add: (id, result) =>
      onDisk(path, () => appendFileSync(path, `{"item":${id},"result":${JSON.stringify(result)}}\n`)),
  };
}
