// The ledger of an ASAP3 file, in which a record is a year's total or its composition.
import type { Asap3Table } from "@wham-ts/formats";
import type { WrittenFleet, WrittenIndex } from "@wham-ts/model";
import type { Ledger } from "../ledger.js";
import type { Asap3Context } from "./sources.js";

type Written = WrittenFleet & WrittenIndex;

interface Observed {
  readonly source: string;
  readonly data: "catch" | "dead discards" | "index";
  readonly table: Asap3Table;
  totalOf(row: readonly number[]): number;
  agesOf(row: readonly number[]): readonly number[];
  /** What became of it, or why nothing did. */
  readonly written: Written | { readonly reason: string; readonly isLoss: boolean };
}

/** Enters a table of a catch, of discards or of an index in the ledger, as its totals and its age compositions. */
export function enter(ledger: Ledger, { asap }: Asap3Context, observed: Observed): void {
  const { source, data, table, totalOf, agesOf, written } = observed;
  const rows = table.rows.map((row, y) => ({ year: asap.years[0] + y, y, total: totalOf(row), ages: agesOf(row) }));
  const isCatch = data !== "index";
  const totals = ledger.open(
    { source, data, unit: isCatch ? "t" : undefined },
    rows.filter(({ total }) => total > 0),
    isCatch ? ({ total }) => total : undefined,
  );
  const ages = ledger.open(
    { source, data: data === "dead discards" ? "ages of discards" : "ages" },
    rows.filter((row) => row.ages.some((amount) => amount > 0)),
  );
  if ("reason" in written) {
    for (const account of [totals, ages]) account[written.isLoss ? "lose" : "pass"](written.reason);
    return;
  }
  const series = written.catch ?? written.data;
  const values = typeof series === "object" ? [series.value].flat() : [];
  const sizes = [written.ageComposition?.sampleSize].flat();
  totals.pass("the file gives these data a lambda (likelihood weight) of 0", ({ y }) => values[y] === null);
  ages
    .pass("their sample size is 0, or the compositions are switched off", ({ y }) => !sizes[y])
    .pass(
      "only one age was seen, which leaves no proportions to fit",
      (row) => row.ages.filter((amount) => amount > 0).length < 2,
    );
}
