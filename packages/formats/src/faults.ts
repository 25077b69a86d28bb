/** Where something was written. */
export interface Place {
  /** The file's name. Absent for input that came from no file. */
  readonly file?: string;
  /** Counting from 1. In a spreadsheet it is the row. */
  readonly line?: number;
  /** A path of keys, such as `fleets.trawl.catch`. */
  readonly key?: string;
}

/** Something wrong or doubtful in the input, with its remedy. */
export interface Fault extends Place {
  /** What is wrong, and the remedy. It often goes on from the file or the key, as in "has no column …", so show it with `describeFault`. */
  readonly message: string;
  /** Of a warning: the name of its kind, by which it can be acknowledged. */
  readonly name?: string;
  /** Of a warning: the years that it is about. */
  readonly years?: readonly number[];
}

/** Words a fault as `file:line: key: message`, and then a warning's `[name]`. */
export function describeFault({ file, line, key, message, name }: Fault): string {
  const where = file && line ? `${file}:${line}` : line ? `line ${line}` : file;
  return [where, key, name ? `${message} [${name}]` : message].filter(Boolean).join(": ");
}

/** The input is wrong or cannot be read. */
export class InputError extends Error {
  /** Always `InputError`, so that it can be told from other errors without `instanceof`. */
  override readonly name = "InputError";
  /** Everything that was found wrong. `describeFault` words each for the user. */
  readonly faults: readonly Fault[];

  constructor(faults: Fault | readonly Fault[]) {
    const list = "message" in faults ? [faults] : faults;
    super(list.map(describeFault).join("\n"));
    this.faults = list;
  }
}

/** Users' text, quoted, shortened and without control characters. */
export function quote(text: unknown): string {
  const plain = String(text).replace(/\p{Cc}/gu, "?");
  return `"${plain.length > 40 ? `${plain.slice(0, 40)}…` : plain}"`;
}
