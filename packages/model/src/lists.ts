/** A first and a last year or age, both included. */
export type Range = readonly [first: number, last: number];

/** How many whole numbers a range has, both ends included. */
export const lengthOf = ([first, last]: Range): number => last - first + 1;
/** The whole numbers of a range, both ends included. */
export const membersOf = (range: Range): number[] => Array.from({ length: lengthOf(range) }, (_, k) => range[0] + k);
/** Whether x is in a range, both ends included. */
export const within = ([first, last]: Range, x: number): boolean => x >= first && x <= last;
/** 0, 1, …, count − 1 */
export const positions = (count: number): number[] => membersOf([0, count - 1]);
/** The sum of plain numbers, which is 0 if there are none. */
export const total = (x: readonly number[]): number => x.reduce((a, b) => a + b, 0);
/** The mean of plain numbers, which is NaN if there are none. */
export const meanOf = (x: readonly number[]): number => total(x) / x.length;
/** To a few digits, with no marks between thousands, as a model file writes numbers. */
export const rounded = (x: number, digits = 3): number => Number(x.toPrecision(digits));

/** A record with the same keys, and `f` of each value. */
export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  f: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, f(value, key)]));
}

/** A record by the items' names. */
export function byName<T extends { readonly name: string }, U>(
  items: readonly T[],
  f: (item: T, position: number) => U,
): Record<string, U> {
  return Object.fromEntries(items.map((item, k) => [item.name, f(item, k)]));
}

/** The items under their keys. Both keep the order in which they came. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Whether a value is what YAML calls a map: an object that is not a list. */
export const isMap = (x: unknown): x is Record<string, unknown> =>
  typeof x === "object" && x !== null && !Array.isArray(x);

/** Such as "1990–1993, 1995". */
export function describeRuns(numbers: readonly number[]): string {
  const all = new Set(numbers);
  const sorted = [...all].sort((a, b) => a - b);
  const starts = sorted.filter((x) => !all.has(x - 1));
  const ends = sorted.filter((x) => !all.has(x + 1));
  return starts.map((start, k) => (start === ends[k] ? `${start}` : `${start}–${ends[k]}`)).join(", ");
}

/** Years to average over: a range, less those that are skipped. */
export type Period = readonly [first: number, last: number, skipped?: readonly number[]];

/** The years of a period, without those that it skips. */
export const yearsOf = ([first, last, skipped]: Period): number[] =>
  membersOf([first, last]).filter((year) => !skipped?.includes(year));

/** The period of some years, in any order. */
export function periodOf(years: readonly number[]): Period {
  const range: Range = [Math.min(...years), Math.max(...years)];
  const skipped = membersOf(range).filter((year) => !years.includes(year));
  return skipped.length > 0 ? [...range, skipped] : range;
}
