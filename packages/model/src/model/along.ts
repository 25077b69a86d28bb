// The types of whatever runs along the years. Each is plain data, with a mark that only the compiler sees. A key of the
// Model that has one of these types must be in `LAYOUT` (layout.ts), or that does not compile; and whatever is in
// `LAYOUT` is cut, extended and simulated by its kind.
import type { Period } from "../lists.js";
import type { Parameter } from "./idioms.js";

declare const runsAs: unique symbol;

interface Marked<Kind extends string> {
  readonly [runsAs]?: Kind;
}

/** The kind that a type is marked with, if any. */
export type MarkOf<T> = typeof runsAs extends keyof T ? NonNullable<T[typeof runsAs]> : never;

/** By model year and age. Added years take the mean of the last five. */
export type Table = readonly (readonly number[])[] & Marked<"table">;

/** By model year. Added years repeat the last. */
export type ByYear<T> = readonly T[] & Marked<"series">;

/** The same, from the second year. */
export type FromSecondYear<T> = readonly T[] & Marked<"laterSeries">;

/** A parameter with an element for each year. Each added year gets one of its own. */
export type YearlyParameter = Parameter & Marked<"parameter">;

/** The same, from the second year. */
export type LaterParameter = Parameter & Marked<"laterParameter">;

/** Data in the likelihood, in the order of their years. They go with their year, and a simulation draws them. */
export type Observations<T extends { readonly year: number }> = readonly T[] & Marked<"observations">;

/** Years that keep their distance from the last year, as those of the prevailing conditions do. */
export type RecentYears = Period & Marked<"recentYears">;

/** Years that are cut short with the model, and drawn out with it if they reach its end. */
export type PastYears = Period & Marked<"pastYears">;

/** Years that stay as they are, unless the model ends before them. */
export type FixedYears = Period & Marked<"fixedYears">;
