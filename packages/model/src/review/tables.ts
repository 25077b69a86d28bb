// Weights, maturity, natural mortality and ageing error, by what is known of fish.

import type { KeyPath, Place } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { rounded, total } from "../lists.js";
import type { Table } from "../model/along.js";
import {
  causeOf,
  describeYears,
  type Finding,
  factor,
  greatest,
  looksLikeCode,
  median,
  times,
  warnOfFindings,
  warnOfRows,
} from "./measures.js";

/** A table by year and age, in which 0 or less says nothing of the scale. */
export interface Grid {
  readonly years: readonly number[];
  readonly ages: readonly number[];
  readonly table: Table;
}

const GRAMS = "grams for kg";
/** How many times a cell, and a whole row, must differ from the usual. */
const [CELL, ROW] = [7, 3];

const usualByAge = ({ ages, table }: Grid): number[] =>
  ages.map((_, a) => median(table.map((row) => row[a]).filter((value) => value > 0)));
const ratios = (row: readonly number[], other: readonly number[]): number[] =>
  row.map((value, a) => (other[a] > 0 ? value / other[a] : 0)).filter((ratio) => ratio > 0);

/** Years in which every age is on another scale. A small factor, such as that of pounds, must also be sudden and even. */
function rowsApart({ years, table }: Grid, usual: readonly number[]): Finding[] {
  const levels = table.map((row) => median(ratios(row, usual)));
  const isSudden = (y: number): boolean =>
    [table[y - 1], table[y + 1]].every((other) => {
      const each = other ? ratios(table[y], other) : undefined;
      return !each || (each.length > 3 && (each.every((r) => r > 1.7) || each.every((r) => r < 1 / 1.7)));
    });
  const isApart = levels.map((level, y) => factor(level, 1) > ROW || (factor(level, 1) > 1.7 && isSudden(y)));
  return years.flatMap((_, y) => {
    if (!isApart[y] || isApart[y - 1]) return [];
    const end = isApart.indexOf(false, y);
    const run = years.slice(y, end < 0 ? undefined : end);
    const cause =
      factor(levels[y], 1) < ROW ? "Is it in other units, such as pounds for kg?" : causeOf(levels[y], GRAMS);
    return [
      { years: run, message: `is in ${describeYears(run)} ${times(levels[y])} what it is in other years. ${cause}` },
    ];
  });
}

/** `leastAt` gives the factor that counts at each age's position. */
function cellsApart(
  { years, ages, table }: Grid,
  usual: readonly number[],
  skipped: readonly number[],
  units: string,
  leastAt: (a: number) => number,
): Finding[] {
  return years.flatMap((year, y) => {
    const isApart = (value: number, a: number): boolean => {
      const size = factor(value, usual[a]);
      if (!(value > 0 && size > CELL)) return false;
      const beside = [table[y - 1]?.[a], table[y + 1]?.[a]].filter((each) => each > 0);
      const least = leastAt(a);
      return size > least && (size > 50 || beside.some((each) => factor(value, each) > least / 2));
    };
    const a = skipped.includes(year) ? -1 : table[y].findIndex(isApart);
    if (a < 0) return [];
    const value = table[y][a];
    const cause = looksLikeCode(value) ? "If it stands for a gap, fill that in." : causeOf(value / usual[a], units);
    return [
      {
        years: [year],
        message: `has ${value} for age ${ages[a]} in ${year}, ${times(value / usual[a])} the usual ${rounded(usual[a])}. ${cause}`,
      },
    ];
  });
}

/** Rows that match those beside them far better when moved by one age. */
function shiftedRows({ years, table }: Grid, skipped: readonly number[]): Finding[] {
  const mismatch = (row: readonly number[], other: readonly number[]): number => {
    const each = ratios(row, other);
    return each.length < 4 ? Number.NaN : total(each.map((ratio) => Math.abs(Math.log(ratio)))) / each.length;
  };
  return years.flatMap((year, y) => {
    const row = table[y];
    const beside = [table[y - 1] ?? table[y + 2], table[y + 1] ?? table[y - 2]];
    const isMoved = (moved: (other: readonly number[]) => number): boolean =>
      beside.every((other) => other && mismatch(row, other) > 3.5 * moved(other));
    if (skipped.includes(year) || !beside.every((other) => other && mismatch(row, other) > 0.25)) return [];
    const side = isMoved((other) => mismatch(row, other.slice(1)))
      ? "left"
      : isMoved((other) => mismatch(row.slice(1), other)) && "right";
    return side
      ? [
          {
            years: [year],
            message: `has at each age in ${year} what other years have at the next ${side === "left" ? "older" : "younger"} one. Has the row slipped a column to the ${side}?`,
          },
        ]
      : [];
  });
}

/** At the first row, for what is wrong in all of them. */
const warnOfTable = (reader: Reader, path: KeyPath, { years }: Grid, name: string, message: string): void =>
  reader.warn(path, message, { name, place: reader.placeOfYear(path, years[0]) });

export function reviewWeights(reader: Reader, path: KeyPath, grid: Grid): void {
  const usual = usualByAge(grid);
  const rows = rowsApart(grid, usual);
  // The youngest fish are allowed more, unless they are as steady as the rest.
  const isSteady = (a: number): boolean =>
    median(grid.table.map((row) => factor(row[a], usual[a])).filter((each) => each > 0)) < 1.15;
  const cells = cellsApart(
    grid,
    usual,
    rows.flatMap(({ years }) => years),
    GRAMS,
    (a) => ((a > 0 && grid.ages[a] > 1) || isSteady(a) ? CELL : 100),
  );
  warnOfFindings(reader, path, "scale-jump", [...rows, ...cells]);
  const apart = [...rows, ...cells].flatMap(({ years }) => years);
  warnOfFindings(reader, path, "shifted-row", shiftedRows(grid, apart));
  const known = grid.ages.map((age, a) => ({ age, weight: usual[a] })).filter(({ weight }) => weight > 0);
  // A fish may grow a hundredfold in its first years, but not later, and it never loses most of its weight.
  const k = known.findIndex(({ age, weight }, k) => {
    const ratio = weight / known[k - 1]?.weight;
    return ratio < 1 / 4 || ratio > (age > 2 && k > 1 ? 9 : age > 1 ? 300 : 3000);
  });
  const isFalling =
    known.length > 2 && known.filter(({ weight }, k) => weight < known[k - 1]?.weight).length > 0.7 * known.length;
  const [young, old] = isFalling ? [known[0], known[known.length - 1]] : [known[k - 1], known[k]];
  if (!young) return;
  const course = `goes from about ${rounded(young.weight)} at age ${young.age} to ${rounded(old.weight)} at age ${old.age}.`;
  if (isFalling)
    warnOfTable(reader, path, grid, "implausible-weight", `${course} Are the ages reversed, or is this another table?`);
  else
    warnOfTable(
      reader,
      path,
      grid,
      "scale-jump",
      `${course} Is a decimal point misplaced, or is one age in other units, such as ${GRAMS}?`,
    );
}

/** A gap in either table is negative. A cv of 0 switches a weight off on purpose. */
export function reviewObservedWeights(reader: Reader, path: KeyPath, grid: Grid, cvs: Table): void {
  reviewWeights(reader, [...path, "data"], grid);
  const having = (test: (weight: number, cv: number) => boolean) =>
    grid.years.flatMap((year, y) => {
      const a = grid.table[y].findIndex((weight, k) => test(weight, cvs[y][k]));
      return a < 0 ? [] : [{ year, age: grid.ages[a], cv: cvs[y][a] }];
    });
  warnOfRows(
    reader,
    [...path, "cv"],
    "implausible-cv",
    having((weight, cv) => weight > 0 && cv > 1.5),
    ({ cv }, when) =>
      `has a cv of ${cv} in ${when}, so the fit all but ignores those weights. If ${cv}% is meant, write ${rounded(cv / 100)}.`,
  );
  warnOfRows(
    reader,
    [...path, "data"],
    "unused-row",
    having((weight, cv) => weight > 0 && cv < 0),
    ({ age }, when) => `has weights without a cv in ${when}, first at age ${age}, so those are not used.`,
  );
}

export function reviewMaturity(reader: Reader, path: KeyPath, grid: Grid): void {
  const { years, ages, table } = grid;
  const rows = table.map((row, y) => {
    const fall = row.findIndex((value, a) => a > 0 && value < greatest(row.slice(0, a)) - 0.4);
    return { year: years[y], row, peak: greatest(row), fall };
  });
  const warn = (found: typeof rows, message: (first: (typeof rows)[number], when: string) => string): void => {
    if (found.length === rows.length) warnOfTable(reader, path, grid, "implausible-maturity", message(found[0], ""));
    else warnOfRows(reader, path, "implausible-maturity", found, (first, when) => message(first, ` in ${when}`));
  };
  warn(
    rows.filter(({ peak }) => peak < 0.3),
    ({ peak }, when) =>
      `is at most ${peak}${when}, so hardly any fish spawn. It is the proportion mature, which reaches 1 in old fish.`,
  );
  warn(
    rows.filter(({ fall }) => fall > 0),
    ({ row, fall }, when) =>
      `falls from ${greatest(row.slice(0, fall))} to ${row[fall]} at age ${ages[fall]}${when}. Is a digit wrong, or are the ages shifted or reversed?`,
  );
}

/** Why these values of M by age cannot be meant, if they cannot. Young fish, and stocks with few ages, may have a high one. */
export function doubtAboutM(byAge: readonly number[], ages: readonly number[]): string | undefined {
  const oldest = ages[ages.length - 1];
  const high = byAge.findIndex((m, a) => m > 5 || (ages[a] > 1 && m > 1.5 && m * oldest > 9));
  if (high >= 0) {
    const m = byAge[high];
    const cause =
      m >= 5
        ? `If ${m}% a year is meant, write about ${rounded(m < 100 ? -Math.log1p(-m / 100) : m / 100, 2)}`
        : "Is a decimal point misplaced? It is an instantaneous rate";
    return `is ${m}${byAge.some((each) => each !== m) ? ` at age ${ages[high]}` : ""}, so that ${m > 4.6 ? "under 1" : `only ${Math.round(100 * Math.exp(-m))}`}% of the fish live through a year. ${cause}.`;
  }
  const usual = median(byAge);
  return usual * oldest < 0.25 && usual < 0.035
    ? `is only ${rounded(usual)}, as for fish that live for centuries, though the oldest age is ${oldest}. Is a decimal point misplaced?`
    : undefined;
}

export function reviewMortality(reader: Reader, path: KeyPath, grid: Grid): void {
  const usual = usualByAge(grid);
  const doubt = doubtAboutM(usual, grid.ages);
  if (doubt) warnOfTable(reader, path, grid, "implausible-m", doubt);
  // M may well be doubled in some years on purpose, so only cells are judged.
  const findings = cellsApart(grid, usual, [], "a percentage for a rate", () => CELL);
  warnOfFindings(reader, path, "scale-jump", findings);
}

/** Each row is the chances of what one true age is read as. */
export function reviewAgeingError(
  reader: Reader,
  path: KeyPath,
  matrix: Table,
  ages: readonly number[],
  places: readonly (Place | undefined)[],
): void {
  const isOne = (sum: number): boolean => Math.abs(sum - 1) < 0.03;
  const a = matrix.findIndex((row) => !isOne(total(row)));
  if (a < 0) return;
  const sum = total(matrix[a]);
  const cause = ages.every((_, c) => isOne(total(matrix.map((row) => row[c]))))
    ? "Its columns do, so it is probably transposed: each true age needs a row."
    : isOne(sum / 100)
      ? "Write proportions, not percentages."
      : "Is a value mistyped?";
  reader.warn(path, `adds up to ${rounded(sum)} in the row of age ${ages[a]}, and not to 1. ${cause}`, {
    name: "odd-sum",
    place: places[a],
  });
}
