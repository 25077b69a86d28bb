// A report is any tree of objects and lists. Its Reals become numbers, and those marked as estimates get errors too.
import { currentValue, type Real, type Traced } from "@wham-ts/autodiff";

/** A Real, or lists of them to any depth. `null` stands for one that does not exist. */
export type Reals = Real | null | readonly Reals[];
/** The same shape in numbers. `null` stands for a number that does not exist or is not finite. */
export type Numbers<T> = T extends readonly (infer Element)[] ? Numbers<Element>[] : number | null;

/** Values that a model returns and wants standard errors for. `estimate` and `logEstimate` make them. */
export class Marked<T extends Reals, Key extends "se" | "logSe"> {
  constructor(
    /** A number, or nested lists of them. */
    readonly value: T,
    /** The key that the errors are reported under: `logSe` for those of the logs. */
    readonly error: Key,
  ) {}
}

/** Marks what a model returns as wanting a standard error. It is reported as `{ value, se }`. */
export const estimate = <T extends Reals>(value: T): Marked<T, "se"> => new Marked(value, "se");
/**
 * As `estimate`, for positive quantities. They are reported as `{ value, logSe }`, the latter being the standard error
 * of the log.
 */
export const logEstimate = <T extends Reals>(value: T): Marked<T, "logSe"> => new Marked(value, "logSe");

/** What a model returns, as a fit reports it: traced values become numbers, and marked ones gain their errors. */
export type Reported<T> =
  T extends Marked<infer Value, infer Key>
    ? { value: Numbers<Value> } & Record<Key, Numbers<Value>>
    : T extends Traced
      ? number
      : T extends object
        ? { -readonly [Key in keyof T]: Reported<T[Key]> }
        : T;

const isReal = (x: unknown): x is Real =>
  typeof x === "number" ||
  (typeof x === "object" && x !== null && "graph" in x && typeof (x as Traced).node === "number");
const finite = (x: number): number | null => (Number.isFinite(x) ? x : null);

function mapReals(x: Reals, f: (each: Real) => number): unknown {
  if (x === null) return null;
  return Array.isArray(x) ? x.map((element) => mapReals(element, f)) : finite(f(x as Real));
}

/** Without `standardErrors`, every error is `null`. Keys whose value is `undefined` are left out. */
export function reportOf<T>(
  tree: T,
  standardErrors?: (quantities: readonly Real[]) => ArrayLike<number> | undefined,
): Reported<T> {
  const quantities: Real[] = [];
  const waiting: { marked: Marked<Reals, "se" | "logSe">; entry: Record<string, unknown> }[] = [];
  const convert = (x: unknown): unknown => {
    if (typeof x === "number") return finite(x);
    if (typeof x !== "object" || x === null) return x;
    if (Array.isArray(x)) return x.map(convert);
    if (isReal(x)) return finite(currentValue(x));
    if (x instanceof Marked) {
      const value = mapReals(x.value, (each) => currentValue(quantities[quantities.push(each) - 1]));
      return waiting[waiting.push({ marked: x, entry: { value } }) - 1].entry;
    }
    return Object.fromEntries(
      Object.entries(x).flatMap(([key, child]) => (child === undefined ? [] : [[key, convert(child)]])),
    );
  };
  const result = convert(tree);
  const errors = quantities.length > 0 ? standardErrors?.(quantities) : undefined;
  let next = 0;
  for (const { marked, entry } of waiting) {
    entry[marked.error] = mapReals(marked.value, (each) => {
      const se = errors?.[next++] ?? Number.NaN;
      return marked.error === "se" || se === 0 ? se : se / currentValue(each);
    });
  }
  return result as Reported<T>;
}
