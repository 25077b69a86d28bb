// The records of a Stock Synthesis data file as series and compositions.
import { normalIntervals } from "@wham-ts/autodiff";
import type { Synthesis, SynthesisComposition, SynthesisRecord } from "@wham-ts/formats";
import { total } from "@wham-ts/model/lists";
import { type Note, tidy } from "../conversion.js";

export interface SynthesisContext {
  readonly data: Synthesis;
  readonly years: readonly number[];
  /** The model's. The file's age bins may be fewer. */
  readonly ages: readonly number[];
  note(path: Note["path"], message: string): void;
}

/** A fleet's records that are switched on. */
export function inUse<T extends SynthesisRecord>(
  { data, years, note }: SynthesisContext,
  kind: string,
  records: readonly T[],
  fleet: number,
  path: Note["path"],
): T[] {
  const own = records.filter((record) => Math.abs(record.fleet) === fleet + 1 && record.year !== -999);
  const on = own.filter((record) => record.fleet > 0 && years.includes(record.year));
  const pooled = on.filter((record) => record.month < 0);
  if (on.length < own.length)
    note(
      path,
      `${own.length - on.length} of ${own.length} ${kind} records of ${data.fleets[fleet].name} are switched off or outside the years, and are left out.`,
    );
  if (pooled.length > 0)
    note(
      path,
      `${pooled.length} records open or close an observation pooled over several periods. They are taken as ordinary ones of their years.`,
    );
  return on;
}

/** Proportions over the bins, the sexes together. */
function proportionsOf({ amounts, sex }: SynthesisComposition, bins: number): number[] {
  const [females, males] = [amounts.slice(0, bins), amounts.slice(bins)];
  const both = females.map(
    (x, k) => Math.max(0, sex === 2 && males.length > 0 ? 0 : x) + Math.max(0, sex >= 2 ? (males[k] ?? 0) : 0),
  );
  return both.map((x) => x / total(both) || 0);
}

/** Several records as one, weighted by their sample sizes. */
export function pooled(records: readonly SynthesisComposition[], bins: number): { n: number; amounts: number[] } {
  const n = total(records.map((record) => Math.max(0, record.n)));
  const each = records.map((record) => proportionsOf(record, bins).map((p) => p * Math.max(0, record.n)));
  return {
    n: tidy(n),
    amounts: Array.from({ length: bins }, (_, k) => tidy(total(each.map((row) => row[k])) / n || 0)),
  };
}

export function retained<T extends SynthesisComposition>(
  context: SynthesisContext,
  records: readonly T[],
  path: Note["path"],
): T[] {
  const kept = records.filter(({ partition }) => partition !== 1);
  if (kept.length < records.length)
    context.note(path, `${records.length - kept.length} compositions of discards are left out.`);
  return kept;
}

/** Amounts by age bin as amounts by read age. Bins below the model's first age join it. */
export function byReadAge({ data: { ageBins }, ages }: SynthesisContext, amounts: readonly number[]): number[] {
  return ages.map((age, a) =>
    tidy(total(amounts.filter((_, k) => ageBins[k] === age || (a === 0 && ageBins[k] < age)))),
  );
}

/** By true age and read age. The first and the last bin take in everything beyond them, so no fish is read at the other ages. */
export function ageingMatrix(
  context: SynthesisContext,
  definition: Synthesis["ageingErrors"][number] | undefined,
): number[][] {
  const cuts = context.data.ageBins.slice(1);
  return context.ages.map((age) => {
    const [mean = -1, sd = 0] = [definition?.mean[age], definition?.sd[age]];
    const centre = mean < 0 ? age + 0.5 : mean;
    const shares = normalIntervals(cuts.map((cut) => (cut - centre) / Math.max(1e-6, sd))) as number[];
    return byReadAge(
      context,
      shares.map((share) => (share < 1e-12 ? 0 : share)),
    );
  });
}
