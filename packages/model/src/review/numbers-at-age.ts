// Tables of numbers at age, looked over for slips. Single cells vary too much to be judged before a fit.
import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { describeRuns, total } from "../lists.js";
import {
  causeOf,
  describeYears,
  type Finding,
  factor,
  looksLikeCode,
  median,
  times,
  warnOfFindings,
  warnOfRows,
} from "./measures.js";

type Row = { readonly year: number; readonly values: readonly number[] };

/** The least factor by which all ages together must change from one row to the next. */
const JUMP = 60;

function jumpsOfScale(rows: readonly Row[]): Finding[] {
  const change = (from: Row | undefined, to: Row | undefined): number => {
    const ratios =
      to?.values.map((value, k) => value / (from?.values[k] ?? 0)).filter((each) => each > 0 && each < Infinity) ?? [];
    // One or two ages are year classes, which can differ by any factor.
    return ratios.length >= 3 ? median(ratios) : 1;
  };
  return rows.flatMap((row, k) => {
    const ratio = change(rows[k - 1], row);
    const isReturn = factor(change(rows[k - 2], rows[k - 1]), 1) > JUMP;
    if (!(factor(ratio, 1) > JUMP) || isReturn) return [];
    const message = `has numbers in ${row.year} that are ${times(ratio)} those of ${rows[k - 1].year}. ${causeOf(ratio, "fish for thousands")}`;
    return [{ years: [row.year], message }];
  });
}

function repeatsIn(rows: readonly Row[]): Finding[] {
  return rows.flatMap(({ year, values }, k) =>
    new Set(values).size >= 4 && values.join() === rows[k - 1]?.values.join()
      ? [
          {
            years: [year],
            message: `has the same numbers in ${rows[k - 1].year} and ${year}. Was a row copied, and not filled in?`,
          },
        ]
      : [],
  );
}

export function reviewNumbersAtAge(
  reader: Reader,
  path: KeyPath,
  ages: readonly number[],
  table: ReadonlyMap<number, readonly (number | null)[]>,
): void {
  const cells = [...table].flatMap(([year, row]) =>
    row.map((value, k) => ({ year, age: ages[k], value: value ?? Number.NaN })),
  );
  const rows = [...table]
    .map(([year, row]) => ({ year, values: row.map((value) => Math.max(0, value ?? 0)) }))
    .filter(({ values }) => total(values) > 0);
  if (rows.length === 0) {
    reader.warn(path, "has no positive value in the model's years, so it gives no data. Check its years.", {
      name: "no-data",
    });
    return;
  }
  const unseen = ages.filter((_, k) => rows.every(({ values }) => values[k] === 0));
  if (unseen.length > 0)
    reader.warn(
      path,
      `has no positive value for age ${describeRuns(unseen)}, so it says nothing of those fish. If they are not caught, leave them out of "ages".`,
      { name: "age-never-seen" },
    );
  const codes = cells.filter(({ value }) => value > 900 && looksLikeCode(value));
  warnOfRows(
    reader,
    path,
    "missing-code",
    codes.length > 1 ? codes.filter(({ value }) => codes.filter((each) => each.value === value).length > 1) : [],
    ({ value }, when) => `has ${value} in ${when}, which is taken as data. If it stands for a gap, write NA.`,
  );
  warnOfRows(
    reader,
    path,
    "negative-value",
    cells.filter(({ value }) => value < 0 && value !== -1 && !looksLikeCode(value)),
    ({ value, age }, when) =>
      `is negative (${value} at age ${age}) in ${when}, which counts as not observed. Give the numbers and not their logs, and write NA for a gap.`,
  );
  // Other programs' files, which are inlined, use 0 for a gap.
  const zeros = reader.tables.has(path.join("."))
    ? cells.filter(({ value, age }) => value === 0 && !unseen.includes(age))
    : [];
  warnOfRows(
    reader,
    path,
    "unused-row",
    zeros,
    (_, when) =>
      `has ${zeros.length === 1 ? "a zero" : `${zeros.length} zeros`} in ${when}. A zero counts as not observed, and not as few fish. Write NA to say so.`,
  );
  const shares = rows.filter(({ values }) => [1, 100].some((whole) => Math.abs(total(values) / whole - 1) < 0.005));
  if (ages.length > 1 && rows.length > 2 && shares.length === rows.length)
    reader.warn(
      path,
      `has rows that add up to ${Math.round(total(rows[0].values))} in ${describeYears(rows.map(({ year }) => year))}, but it must hold numbers of fish. Give proportions under "ageComposition".`,
      { name: "implausible-value" },
    );
  warnOfFindings(reader, path, "scale-jump", jumpsOfScale(rows));
  warnOfFindings(reader, path, "repeated-row", repeatsIn(rows));
}
