// Compositions of ages and lengths, and their sample sizes.
import type { KeyPath, Place } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { describeRuns, rounded, total } from "../lists.js";
import type { CompositionKind } from "../model/sources.js";
import { factor, looksLikeCode, median, times, warnOfRows } from "./measures.js";

export interface CompositionRow {
  readonly year: number;
  readonly length?: number;
  readonly n: number | null;
  /** Over all the categories. `null` is a gap, and `undefined` a column that is absent. */
  readonly values: readonly (number | null | undefined)[];
  readonly place?: Place;
}

export interface Categories {
  readonly kind: CompositionKind;
  readonly all: readonly number[];
  readonly covered: readonly number[];
}

interface Sample extends CompositionRow {
  readonly n: number;
  /** Of the covered categories. */
  readonly amounts: readonly number[];
  readonly sum: number;
}

const nameOf = ({ kind, all }: Categories, k: number): string =>
  `${kind === "lengthComposition" ? "length" : "age"} ${all[k]}`;

function reviewCells(reader: Reader, path: KeyPath, samples: readonly Sample[], categories: Categories): void {
  const { all, covered } = categories;
  const having = (test: (value: number | null | undefined, sample: Sample) => boolean) =>
    samples.flatMap((sample) => {
      const k = covered.find((each) => test(sample.values[each], sample));
      return k === undefined ? [] : [{ ...sample, value: sample.values[k], at: nameOf(categories, k) }];
    });
  const where = ({ at, year }: { at: string; year: number }, when: string): string =>
    when === String(year) ? `for ${at} in ${year}` : `for ${at} in ${year}, and others like it (${when})`;
  warnOfRows(
    reader,
    path,
    "gap-in-composition",
    having((value) => value === null),
    (first, when) =>
      `has a gap ${where(first, when)}, which is read as 0: none were found. Write 0 if that is so; if not, fill it in or remove the row.`,
  );
  warnOfRows(
    reader,
    path,
    "negative-value",
    having((value) => typeof value === "number" && value < 0),
    (first, when) =>
      `has ${first.value} ${where(first, when)}, which is read as 0: none were found. Correct it, or remove the row.`,
  );
  warnOfRows(
    reader,
    path,
    "missing-code",
    having(
      (value, { sum }) =>
        typeof value === "number" &&
        value > 98 &&
        looksLikeCode(value) &&
        value > (value > 900 ? 0.75 : 0.97) * sum &&
        Math.abs(sum - 100) > 1e-6,
    ),
    (first, when) =>
      `has ${first.value} ${where(first, when)}, which is taken as data. If it stands for a gap, fill that in or remove the row.`,
  );
  // A file's further columns may be left out on purpose, but not in silence.
  const left = [...all.keys()].filter((k) => !covered.includes(k));
  const ages = left.filter((k) => samples.some(({ values, place }) => place && (values[k] ?? 0) > 0));
  if (ages.length > 0)
    reader.warn(
      path,
      `has fish of age ${describeRuns(ages.map((k) => all[k]))}, which are not used, since "ages" leaves them out.`,
      {
        name: "unused-column",
        place: samples[0].place,
      },
    );
}

/** Rows are scaled to add up to 1, which would hide a mistyped cell. But if nearly all rows have one sum, the others show it. */
function reviewSums(reader: Reader, path: KeyPath, samples: readonly Sample[]): void {
  const wholeOf = ({ values }: Sample): number => total(values.map((value) => Math.max(0, value ?? 0)));
  const intact = samples.filter(({ values }) =>
    values.every(
      (value) => value !== null && !((value ?? 0) < 0) && !((value ?? 0) > 900 && looksLikeCode(value ?? 0)),
    ),
  );
  const isNear = (sample: Sample, target: number, tolerance: number): boolean =>
    factor(wholeOf(sample), target) < 1 + tolerance;
  const targets = [() => 1, () => 100, ({ n }: Sample) => n];
  const target = targets.find(
    (of) => intact.filter((each) => isNear(each, of(each), 0.02)).length >= Math.max(4, 0.85 * intact.length),
  );
  if (!target) return;
  warnOfRows(
    reader,
    path,
    "odd-sum",
    intact.filter((sample) => !targets.some((of) => isNear(sample, of(sample), of === target ? 0.1 : 0.02))),
    (first, when) =>
      `adds up to ${rounded(wholeOf(first), 4)} in ${first.year}, while nearly every other row adds up to ${target === targets[2] ? `its n, here ${first.n}` : target(first)}. Is ${target === targets[2] ? "n or a value" : "a value"} mistyped${when === String(first.year) ? "" : ` in ${when}`}?`,
  );
}

function reviewSizes(reader: Reader, path: KeyPath, samples: readonly Sample[], isAtLength: boolean): void {
  const sizes = samples.map(({ n }) => n).sort((a, b) => b - a);
  const usual = median(sizes);
  const warn = (rows: readonly Sample[], message: (first: Sample, when: string) => string): void =>
    warnOfRows(reader, path, "implausible-sample-size", rows, message);
  if (usual > 5000)
    warn(
      samples.filter(({ n }) => n > 5000),
      (_, when) =>
        `has sample sizes of about ${rounded(usual, 2)} in ${when}, which outweigh all other data. Give the effective sample size, which is far below the number of fish measured or caught.`,
    );
  else if (isAtLength) return;
  else if (usual < 1)
    warn(
      samples.filter(({ n }) => n < 1),
      (_, when) =>
        `has sample sizes below 1 in ${when}, so the fit all but ignores them. Does n hold a proportion or a CV, or are the columns shifted?`,
    );
  else if (samples.length > 4)
    warn(
      samples.filter(
        ({ n }) => n > 8 * sizes[Math.ceil(sizes.length / 10)] || (n > 900 && looksLikeCode(n) && n > 3 * usual),
      ),
      ({ n }, when) =>
        `has a sample size of ${n} in ${when}, ${times(n / usual)} the usual ${rounded(usual)}, so that sample outweighs the others. Is it mistyped, a code for a gap, or the number of fish measured?`,
    );
}

/** A row that is the same as the one before, where hardly any other is. */
function reviewRepeats(reader: Reader, path: KeyPath, samples: readonly Sample[]): void {
  const repeats = samples.filter(
    ({ amounts }, k) =>
      k > 0 && new Set(amounts).size > 4 && amounts.every((amount, a) => amount === samples[k - 1].amounts[a]),
  );
  if (repeats.length <= 2)
    warnOfRows(
      reader,
      path,
      "repeated-row",
      repeats,
      (_, when) => `has the same row in ${when} as in the year before. Was it copied, and not filled in?`,
    );
}

/** `rows` are those of the model's years. `sizePath` is where their sample sizes were written. */
export function reviewComposition(
  reader: Reader,
  path: KeyPath,
  sizePath: KeyPath,
  rows: readonly CompositionRow[],
  categories: Categories,
): void {
  const isAtLength = categories.kind === "ageAtLength";
  const all = rows.map((row) => {
    const amounts = categories.covered.map((k) => Math.max(0, row.values[k] ?? 0));
    return { ...row, amounts, sum: total(amounts), kinds: amounts.filter((amount) => amount > 0).length };
  });
  const least = isAtLength ? 1 : 2;
  const unused = (found: typeof all, why: string): void =>
    warnOfRows(
      reader,
      path,
      "unused-row",
      found,
      (_, when) => `has ${why} in ${when}, so ${found.length > 1 ? "those rows are" : "that row is"} not used.`,
    );
  unused(
    all.filter(({ n, kinds }) => n === null && kinds >= least),
    "amounts but no sample size",
  );
  // Other programs' files, which are inlined, switch some rows off with a sample size of 0, or by leaving them empty.
  const isAllOff = all.every(({ n }) => (n ?? 0) <= 0);
  unused(
    all.filter(({ n, kinds, place }) => n !== null && n <= 0 && (place || isAllOff || n < 0) && kinds >= least),
    "amounts but a sample size of 0 or less",
  );
  const sized = all.filter((row): row is typeof row & Sample => row.n !== null && row.n > 0);
  unused(
    sized.filter(({ kinds }) => kinds === 1 && !isAtLength),
    `fish of only one ${categories.kind === "lengthComposition" ? "length" : "age"}`,
  );
  unused(
    sized.filter(({ kinds, place }) => kinds === 0 && place && sizePath === path),
    "a sample size but no fish",
  );
  const samples = sized.filter(({ kinds }) => kinds >= least);
  if (samples.length === 0) return;
  reviewCells(reader, path, samples, categories);
  reviewSizes(
    reader,
    sizePath,
    sizePath === path ? samples : samples.map((each) => ({ ...each, place: undefined })),
    isAtLength,
  );
  if (isAtLength) return;
  reviewSums(reader, path, samples);
  reviewRepeats(reader, path, samples);
}
