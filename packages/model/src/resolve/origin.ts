import type { Fault } from "@wham-ts/formats";
import type { TablePlace } from "../file/reader.js";
import type { ModelFile } from "../file/written.js";
import type { Specification } from "../model/model.js";

/** An assessment as plain data, with a record of the file that it was resolved from. */
export interface Model extends Specification {
  /** What was doubtful in the input, and what an import left out. */
  readonly warnings: readonly Fault[];
  /** What the model was made from. */
  readonly origin: {
    /** The file as it was written. */
    readonly text?: string;
    /** With all tables but the observations inlined. */
    readonly settings: ModelFile;
    /** The warnings that the file acknowledges. */
    readonly acknowledged?: readonly Fault[];
    /** By key, where the observations were written. */
    readonly places?: Readonly<Record<string, TablePlace>>;
  };
}
