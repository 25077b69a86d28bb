import type { Fault } from "@wham-ts/formats";
import type { ModelFile } from "../file/schema.js";
import type { Specification } from "../model/model.js";

/** An assessment as plain data, with a record of the file that it was resolved from. */
export interface Model extends Specification {
  /** What was doubtful in the input, and what an import left out. */
  readonly warnings: readonly Fault[];
  /** What the model was made from: the file as it was written, and its settings with all tables but the observations inlined. */
  readonly origin: { readonly text?: string; readonly settings: ModelFile };
}
