import { InputError } from "../faults.js";
import { expand } from "./expand.js";
import { type Holding, Items } from "./items.js";
import { Source, type Step } from "./source.js";
import { Damaged, type RValue, TooLarge } from "./values.js";

/** What an `.rds` or `.RData` file holds. */
export interface RFile {
  /** An `.RData` file, whose value is then the list of its objects by name. */
  readonly isWorkspace: boolean;
  /** The object. Code, and the vectors that `keep` did not choose, are there as `skipped`. */
  readonly value: RValue;
}

/** Limits on what is read of an R file, since a saved fit can be very large. */
export interface ROptions {
  /** Says which vectors are wanted, by the names that lead to each. An element without a name goes by its number, from 1. */
  readonly keep?: (path: readonly (string | number)[]) => boolean;
  /** The most bytes that the file may expand to. By default 2 GB. */
  readonly limit?: number;
}

/** A list's names follow its elements. So a first reading holds only short vectors, and a second any others that are wanted. */
const SHORT = { each: 50_000, together: 4e6 };
const DEEPEST_LIST = 500;
const SAVE_AGAIN = "Save it again in R with saveRDS(object, file).";

const ascii = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

/** By its name, or by the first bytes of one that is not compressed. */
export const isRFile = (name: string, content?: Uint8Array | string): boolean =>
  /\.(rds|rdata|rda)$/i.test(name) ||
  (typeof content === "object" && /^(RDX[23]\n)?X\n\0\0\0/.test(ascii(content.subarray(0, 10))));

function decoderOf(encoding: string): (bytes: Uint8Array) => string {
  const decoders = [encoding.replace(/^CP(?=125\d$)/i, "windows-"), "utf-8"].flatMap((label) => {
    try {
      return /^(ANSI_X3|US-ASCII)/.test(label) ? [] : [new TextDecoder(label, { fatal: true })];
    } catch {
      return [];
    }
  });
  return (bytes) => {
    try {
      return decoders[0].decode(bytes);
    } catch {
      return new TextDecoder("windows-1252").decode(bytes);
    }
  };
}

type Reading = RFile & Pick<Items, "ordinals">;

function* whole(source: Source, file: string, holding: Holding): Step<Reading> {
  const refused = (message: string): InputError => new InputError({ file, message });
  let format = ascii(yield* source.bytes(2));
  const isWorkspace = format === "RD";
  if (isWorkspace) {
    const rest = ascii(yield* source.bytes(3));
    format = rest === "X2\n" || rest === "X3\n" ? ascii(yield* source.bytes(2)) : `${rest[0]}\n`.replace("X", "?");
  }
  if (/^A[\r\n]/.test(format)) throw refused(`is in R's text format (ascii = TRUE), which is not read. ${SAVE_AGAIN}`);
  if (format === "B\n") throw refused(`is in R's native binary format (xdr = FALSE), which is not read. ${SAVE_AGAIN}`);
  if (format !== "X\n") throw refused("is not a saved R object. Name a file that saveRDS() or save() wrote.");
  const version = yield* source.integer();
  if (version !== 2 && version !== 3)
    throw refused(`has version ${version} of R's format, and only 2 and 3 are read. ${SAVE_AGAIN}`);
  yield* source.skip(8);
  const length = version === 3 ? yield* source.count() : 0;
  if (length > 100) throw new Damaged("it does not name its encoding");
  const items = new Items(source, holding, decoderOf(ascii(yield* source.bytes(length))));
  const value = yield* items.item("some");
  return {
    isWorkspace,
    value: isWorkspace && value.type === "null" ? { type: "list", values: [] } : value,
    ordinals: items.ordinals,
  };
}

/** The value with each of its vectors replaced. */
function withVectors(
  value: RValue,
  change: (vector: RValue, path: readonly (string | number)[]) => RValue,
  path: readonly (string | number)[] = [],
): RValue {
  if (value.type !== "list") return change(value, path);
  if (path.length >= DEEPEST_LIST) return { type: "skipped", what: "list" };
  return {
    ...value,
    values: value.values.map((each, k) => withVectors(each, change, [...path, value.names?.[k] || k + 1])),
  };
}

/**
 * Reads the data in an `.rds` or `.RData` file, compressed or not. Functions and environments are skipped, and nothing
 * is evaluated. Rejects with an `InputError`.
 */
export async function readR(bytes: Uint8Array, file: string, { keep, limit = 2e9 }: ROptions = {}): Promise<RFile> {
  const read = async (holding: Holding): Promise<Reading> => {
    const source = new Source(limit);
    source.begin(whole(source, file, holding));
    await expand(bytes, (piece) => source.push(piece));
    return source.end() as Reading;
  };
  try {
    let room = SHORT.together;
    const first = await read((_, length) => {
      if (keep && length > Math.min(SHORT.each, room)) return false;
      room -= length;
      return true;
    });
    const wanted = new Set<number>();
    let isWhole = true;
    const value = withVectors(first.value, (vector, path) => {
      const ordinal = first.ordinals.get(vector);
      if (ordinal === undefined) return vector;
      if (keep && !keep(path)) return { type: "skipped", what: "vector" };
      wanted.add(ordinal);
      isWhole &&= vector.type !== "skipped";
      return vector;
    });
    const second = isWhole ? undefined : await read((ordinal) => wanted.has(ordinal));
    return { isWorkspace: first.isWorkspace, value: second ? withVectors(second.value, (each) => each) : value };
  } catch (error) {
    if (error instanceof TooLarge)
      throw new InputError({
        file,
        message: `${error.message}, which is the limit. In R, save only the parts that are needed.`,
      });
    if (!(error instanceof Damaged)) throw error;
    throw new InputError({ file, message: `cannot be read as a saved R object: ${error.message}. ${SAVE_AGAIN}` });
  }
}
