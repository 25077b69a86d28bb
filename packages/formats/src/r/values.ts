interface Attributes {
  readonly names?: readonly (string | null)[];
  /** The first subscript runs fastest. */
  readonly dim?: readonly number[];
}

/** An object of R. NA is `NaN` among numbers and `null` among strings. A factor is its integers. */
export type RValue =
  | { readonly type: "null" }
  | ({ readonly type: "logical" | "integer" | "double"; readonly values: Float64Array } & Attributes)
  | ({ readonly type: "character"; readonly values: readonly (string | null)[] } & Attributes)
  | ({ readonly type: "list"; readonly values: readonly RValue[] } & Attributes)
  /** Code, environments and the like, which are never read; and the vectors that were not asked for. */
  | { readonly type: "skipped"; readonly what: string };

/** The file breaks the format. The message says how. */
export class Damaged extends Error {}

/** The file passes a limit. The message says which. */
export class TooLarge extends Error {}
