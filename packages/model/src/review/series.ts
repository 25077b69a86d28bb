// Catches, indices and covariates, looked over as an assessor would before trusting them.

import type { KeyPath, Place } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { rounded } from "../lists.js";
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

export interface SeriesRow {
  readonly year: number;
  readonly value: number | null;
  readonly cv: number | null;
  readonly sd: number | null;
  readonly place?: Place;
}

type Observed = SeriesRow & { readonly value: number };

/** The least factors that count: for a year against both its neighbours, and for a lasting change of level. */
const [SPIKE, STEP] = [6, 50];
/** A jump must also be this many times the series' usual change from year to year, on the log scale. */
const UNUSUAL = 6;
/** A factor that counts however rough the series is. */
const ALWAYS = 500;

type Causes = Readonly<Record<"units" | "ifNone", string>>;
const CATCH: Causes = {
  units: "kg for tonnes",
  ifNone: 'If it stands for no fishing, remove it and use "closed".',
};
const INDEX: Causes = {
  units: "fish for thousands",
  ifNone: "If it stands for no survey, write NA.",
};

const isObserved = (row: SeriesRow): row is Observed => row.value !== null && row.value > 0;

/** Runs of years on another level than the longest run, with the log of the difference. */
function levelsApart(logs: readonly number[], least: number): { from: number; to: number; offset: number }[] {
  const starts = [...logs.keys()].filter((k) => k === 0 || Math.abs(logs[k] - logs[k - 1]) > least);
  const runs = starts.map((from, k) => ({ from, to: starts[k + 1] ?? logs.length, offset: 0 }));
  const main = runs.indexOf(runs.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a)));
  const settled = (offset: number): number => (Math.abs(offset) > least ? offset : 0);
  const jumpInto = ({ from }: { from: number }): number => logs[from] - logs[from - 1];
  for (let k = main + 1; k < runs.length; k++) runs[k].offset = settled(runs[k - 1].offset + jumpInto(runs[k]));
  for (let k = main - 1; k >= 0; k--) runs[k].offset = settled(runs[k + 1].offset - jumpInto(runs[k + 1]));
  // A slip of units moves a run as a whole. One that climbs back to the others is a fishery that stopped and grew again.
  const usual = median(logs.slice(runs[main].from, runs[main].to));
  return runs.filter(
    ({ from, to, offset }) =>
      offset !== 0 && Math.sign(offset) * (median(logs.slice(from, to)) - usual) > Math.log(STEP),
  );
}

/** The log of the factor that counts, where the usual change is this. */
const leastJump = (floor: number, usual: number): number =>
  Math.min(Math.log(ALWAYS), Math.max(Math.log(floor), UNUSUAL * usual));

/** The log of how far one value stands out from both its neighbours, if that counts. */
function spikeAt(k: number, logs: readonly number[], changes: readonly number[], usual: number): number | undefined {
  const [a, b] = besideOf(k, logs.length).map((j) => logs[k] - logs[j]);
  // The early years of a fishery are often rougher than the rest, so each year is judged by those around it too.
  const around = [...changes.slice(Math.max(0, k - 5), Math.max(0, k - 1)), ...changes.slice(k + 1, k + 5)];
  const needed = leastJump(SPIKE, Math.max(usual, median(around) || 0));
  const isOpening = k === 0 && a < 0 && -a < Math.log(b < a - 0.4 ? STEP : SPIKE + 1);
  const standsOut = a * b > 0 && Math.abs(a + b) / 2 > needed && Math.min(Math.abs(a), Math.abs(b)) > 0.8 * needed;
  return standsOut && !isOpening ? (a + b) / 2 : undefined;
}

const besideOf = (k: number, count: number): number[] =>
  k === 0 ? [1, 2] : k === count - 1 ? [k - 1, k - 2] : [k - 1, k + 1];

/** Whether a series that is steady on both sides jumps from the value before. */
function isStepAt(k: number, changes: readonly number[], usual: number): boolean {
  const around = [changes[k - 3], changes[k - 2], changes[k], changes[k + 1] ?? 0];
  return changes[k - 1] > leastJump(SPIKE + 1, usual) && around.every((change) => change < changes[k - 1] / 3);
}

function jumpsOfScale(rows: readonly Observed[], { units, ifNone }: Causes): Finding[] {
  if (rows.length < 3) return [];
  const logs = rows.map(({ value }) => Math.log(value));
  const changes = logs.slice(1).map((log, k) => Math.abs(log - logs[k]));
  const usual = median(changes);
  const finding = (from: number, to: number, offset: number): Finding => {
    const run = rows.slice(from, to);
    const years = run.map(({ year }) => year);
    const ratio = Math.exp(offset);
    const [{ value }] = run;
    const what =
      run.length === 1
        ? `${value} in ${years[0]}, ${times(ratio)} the values beside it`
        : `values in ${describeYears(years)} that are ${times(ratio)} those ${from === 0 ? "after" : "before"}`;
    const isPlaceholder =
      ratio < 1 / ALWAYS && run.every((each) => each.value === value) && rounded(value, 1) === value;
    return { years, message: `has ${what}. ${isPlaceholder ? ifNone : causeOf(ratio, units)}` };
  };
  const apart = levelsApart(logs, leastJump(STEP, usual));
  const isApart = (k: number): boolean => apart.some(({ from, to }) => k >= from && k < to);
  const smaller = rows.flatMap(({ year, value }, k): Finding[] => {
    const beside = besideOf(k, rows.length);
    const before = rows[beside[0]];
    if ([k, ...beside].some(isApart) || Math.abs(before.year - year) > 5) return [];
    if (Math.abs(logs[k] - logs[beside[0]]) < 0.8 * Math.log(SPIKE)) return [];
    const spike = spikeAt(k, logs, changes, usual);
    if (spike !== undefined) return [finding(k, k + 1, spike)];
    const message = `goes from ${before.value} in ${before.year} to ${value} in ${year}, and stays there. Did its units or its method change?`;
    return isStepAt(k, changes, usual) ? [{ years: [year], message }] : [];
  });
  return [...apart.map(({ from, to, offset }) => finding(from, to, offset)), ...smaller].sort(
    (a, b) => a.years[0] - b.years[0],
  );
}

/** Four nines are rarely a measurement. Fewer must also be repeated or out of place. */
function codesAmong(rows: readonly Observed[]): Observed[] {
  const codes = rows.filter(({ value }) => looksLikeCode(value));
  const usual = median(rows.filter((row) => !codes.includes(row)).map(({ value }) => value));
  return codes.filter(
    ({ value }) =>
      value > 9000 ||
      factor(value, usual) > 5 ||
      (value > 900 && codes.filter((each) => each.value === value).length > 1),
  );
}

function reviewErrors(reader: Reader, path: KeyPath, rows: readonly Observed[], isCatch: boolean): void {
  const errors = rows.flatMap((row) => {
    const error = row.sd ?? row.cv ?? 0;
    return error > 0 ? [{ ...row, error, column: row.sd === null ? "cv" : "sd" }] : [];
  });
  const usual = median(errors.map(({ error }) => error));
  const isAllVague = usual > (isCatch ? 1 : 1.5);
  const vague = errors.filter(({ error }) => error > (isAllVague ? 1 : 3));
  warnOfRows(reader, path, "implausible-cv", vague, ({ error, value, column }, when) => {
    const cause = looksLikeCode(error)
      ? "If that is a code for a gap, give the real one, or remove the row."
      : error <= 100
        ? `If ${error}% is meant, write ${rounded(error / 100)}.`
        : value < 2
          ? "Are the two columns swapped?"
          : "It must be relative: divide a standard error by the value, and write numbers without thousands marks.";
    return `has ${column === "cv" ? "a cv" : "an sd (of the log)"} of ${error}${vague.some((each) => each.error !== error) ? " and the like" : ""} in ${when}, so the fit all but ignores ${vague.length > 1 ? "those years" : "that year"}. ${cause}`;
  });
  const exact = errors.filter(({ error }) =>
    isCatch ? error < 0.001 : error < 0.01 || (usual < 1 && error < usual / 8),
  );
  warnOfRows(
    reader,
    path,
    "implausible-cv",
    exact,
    ({ error, column }, when) =>
      `has ${column === "cv" ? "a cv" : "an sd"} of only ${error} in ${when}, which forces the fit through ${exact.length > 1 ? "those values" : "that value"}. Is a decimal point misplaced, or is it a variance?`,
  );
  const both = rows.filter(
    ({ cv, sd }) => cv !== null && sd !== null && factor(Math.sqrt(Math.log1p(cv * cv)), sd) > 1.25,
  );
  warnOfRows(
    reader,
    path,
    "unused-column",
    both,
    (_, when) =>
      `has both a cv and an sd in ${when}, and they disagree. The sd is used, as that of the log. Remove the one that is not meant.`,
  );
}

/** A measurement of four digits or more that comes twice running, in a series where nothing else does. */
function repeatsIn(rows: readonly Observed[]): Finding[] {
  const digits = (value: number): number => value.toExponential().replace(/e.*|\./g, "").length;
  const repeats = [...rows.keys()].filter((k) => rows[k].value === rows[k - 1]?.value);
  if (repeats.length !== 1 || digits(rows[repeats[0]].value) < 4) return [];
  const [earlier, { year, value }] = [rows[repeats[0] - 1], rows[repeats[0]]];
  return [
    {
      years: [year],
      message: `has ${value} in both ${earlier.year} and ${year}. Was a row copied, and not filled in?`,
    },
  ];
}

/** `rows` are those of the model's years, in order. */
export function reviewTotals(reader: Reader, path: KeyPath, rows: readonly SeriesRow[]): void {
  const isCatch = path[0] === "fleets";
  const positive = rows.filter(isObserved);
  const codes = codesAmong(positive);
  const observed = positive.filter((row) => !codes.includes(row));
  warnOfCodes(reader, path, codes);
  const negative = rows.filter(({ value }) => value !== null && value < 0 && value !== -1 && !looksLikeCode(value));
  warnOfRows(
    reader,
    path,
    "negative-value",
    negative,
    ({ value }, when) =>
      `is negative (${value}) in ${when}, which counts as not observed. ${negative.length > 2 ? "If these are logs or anomalies, give the values themselves." : "Remove the sign, or write NA for a gap."}`,
  );
  // Other programs' files, which are inlined, use 0 for a gap.
  const zeros = rows.filter(({ value, place }) => value === 0 && place);
  // A run of them at either end is padding, for the years before a survey began or after it ended.
  const isWithin = ({ year }: SeriesRow): boolean =>
    year > positive[0]?.year && year < positive[positive.length - 1].year;
  if (!isCatch)
    warnOfRows(
      reader,
      path,
      "unused-row",
      zeros.length <= 2 ? zeros : zeros.filter(isWithin),
      (_, when) =>
        `is 0 in ${when}, which counts as not observed, and not as a low index. Write NA if there was no survey.`,
    );
  warnOfFindings(reader, path, "scale-jump", jumpsOfScale(observed, isCatch ? CATCH : INDEX));
  warnOfFindings(reader, path, "repeated-row", repeatsIn(observed));
  reviewErrors(reader, path, observed, isCatch);
}

/** A covariate may have any sign and scale, so it is judged by its own spread. */
export function reviewCovariate(reader: Reader, path: KeyPath, all: readonly SeriesRow[]): void {
  const rows = all.flatMap((row) => (row.value === null ? [] : [{ ...row, value: row.value }]));
  const ordinary = rows.map(({ value }) => value).filter((value) => !looksLikeCode(value));
  const centre = median(ordinary);
  const spread = median(ordinary.map((value) => Math.abs(value - centre)));
  const distance = ({ value }: Observed): number => Math.abs(value - centre) / spread;
  const codes = rows.filter((row) => looksLikeCode(row.value) && distance(row) > 6);
  warnOfCodes(reader, path, codes);
  if (rows.length < 8 || !(spread > 0)) return;
  const far = rows.filter((row) => distance(row) > 15 && !looksLikeCode(row.value));
  warnOfRows(
    reader,
    path,
    "scale-jump",
    far,
    ({ value }, when) =>
      `has ${value}${far.length > 1 ? " and the like" : ""} in ${when}, while half its values lie between ${rounded(centre - spread)} and ${rounded(centre + spread)}. Is a decimal point misplaced, or is it in other units?`,
  );
  warnOfRows(
    reader,
    path,
    "implausible-cv",
    rows.filter(({ sd }) => sd !== null && sd > 10 * spread),
    ({ sd }, when) =>
      `has an sd of ${sd} in ${when}, though its values vary by only about ${rounded(1.5 * spread, 2)}, so the fit all but ignores them. Give the sd in the units of the values.`,
  );
}

function warnOfCodes(reader: Reader, path: KeyPath, codes: Observed[]): void {
  warnOfRows(
    reader,
    path,
    "missing-code",
    codes,
    ({ value }, when) => `has ${value} in ${when}, which is taken as data. If it stands for a gap, write NA.`,
  );
}
