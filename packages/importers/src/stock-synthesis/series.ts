import type { SynthesisValue } from "@wham-ts/formats";
import { groupBy, total } from "@wham-ts/model/lists";
import { tidy } from "../conversion.js";

interface Observed {
  readonly value: number;
  /** Of the log. */
  readonly sd: number;
}

/** The sum of some records, whose errors are independent. */
export function summed(records: readonly SynthesisValue[], sdOf: (record: SynthesisValue) => number): Observed {
  const value = total(records.map((record) => record.value));
  return { value: tidy(value), sd: tidy(Math.hypot(...records.map((record) => record.value * sdOf(record))) / value) };
}

/** With a row for each year that has a record. */
export function seriesOf(
  records: readonly SynthesisValue[],
  observed: (ofYear: readonly SynthesisValue[]) => Observed,
): Record<"year" | "value" | "sd", number[]> {
  const groups = [...groupBy(records, ({ year }) => year)].sort(([a], [b]) => a - b);
  const rows = groups.map(([, own]) => observed(own));
  return { year: groups.map(([year]) => year), value: rows.map(({ value }) => value), sd: rows.map(({ sd }) => sd) };
}
