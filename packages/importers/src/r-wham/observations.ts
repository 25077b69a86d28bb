// Catches, indices and covariates as R's likelihood reads them: from `obsvec`, which later edits of the tables miss.
import type { KeyPath } from "@wham-ts/formats";
import { describeRuns, positions } from "@wham-ts/model/lists";
import { atLeast } from "./cells.js";
import type { Draft } from "./draft.js";
import { refusal } from "./input.js";

/** The names of the entries of fleets, and those of indices. */
export const ENTRIES = {
  fleets: {
    one: "catch",
    use: "use_agg_catch",
    keep: "keep_C",
    table: "agg_catch",
    sd: "agg_catch_sigma",
    keepAges: "keep_Cpaa",
    regions: "fleet_regions",
  },
  indices: {
    one: "index",
    use: "use_indices",
    keep: "keep_I",
    table: "agg_indices",
    sd: "agg_index_sigma",
    keepAges: "keep_Ipaa",
    regions: "index_regions",
  },
} as const;

export type Kind = keyof typeof ENTRIES;

export interface Series {
  readonly year: number[];
  readonly value: (number | null)[];
  readonly sd?: (number | null)[];
}

/** A model file takes less than this as not observed. */
export const NEGLIGIBLE = 1e-15;

export const agree = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-10 * Math.max(Math.abs(a), Math.abs(b));

/** `count` values from a stored position. `use` and `what` name the observation, should it not be there. */
export function observed({ input }: Draft, use: string, what: string, position: number, count = 1): number[] {
  const all = input.data("obsvec", 1);
  if (Number.isInteger(position) && position >= 0 && count >= 0 && position + count <= all.dim[0])
    return positions(count).map((k) => all(position + k));
  return refusal(
    `data$${use}`,
    `uses ${what}, which is not in obsvec: it was switched on after the input was made. In R, run wham::set_osa_obs(input), or make the input again.`,
  );
}

export function warnOfEdit(draft: Draft, path: KeyPath, entry: string, years: readonly number[]): void {
  if (years.length > 0)
    draft.warn(
      path,
      `data$${entry} differs in ${describeRuns(years)} from obsvec, which is what R's likelihood reads. An edit of that table after the input was made had no effect in R, and the import follows obsvec too. To apply such an edit, make it in the imported CSV file.`,
      "edit-without-effect",
    );
}

/** The catches of a fleet, or the values of an index, in the years in use. */
export function totalsOf(draft: Draft, path: KeyPath, kind: Kind, k: number): Series {
  const { input, Y, years } = draft;
  const entries = ENTRIES[kind];
  const column = (name: string) => (y: number) => input.data(name, atLeast(Y), draft[kind].length)(y, k);
  const [use, keep, table, sd] = [entries.use, entries.keep, entries.table, entries.sd].map(column);
  const used = positions(Y).filter((y) => use(y) === 1);
  const values = new Map(
    used.map((y) => [y, Math.exp(observed(draft, entries.use, `${years[y]} of ${draft[kind][k]}`, keep(y))[0])]),
  );
  const inYears = (chosen: readonly number[]): number[] => chosen.map((y) => years[y]);
  const kept = used.filter((y) => (values.get(y) ?? 0) >= NEGLIGIBLE && values.get(y) !== Infinity);
  if (kept.length < used.length)
    draft.differs(
      path,
      `data$${entries.use} uses ${describeRuns(inYears(used.filter((y) => !kept.includes(y))))}, where there is no positive observation. Here those years count as not observed.`,
    );
  const unsure = kept.filter((y) => !(sd(y) >= NEGLIGIBLE && sd(y) < Infinity));
  if (unsure.length > 0)
    draft.refuse(
      `data$${entries.sd}`,
      `has no positive sd for ${draft[kind][k]} in ${describeRuns(inYears(unsure))}, which is in use. Give one in R.`,
    );
  const edited = kept.filter((y) => !agree(values.get(y) ?? 0, table(y)));
  warnOfEdit(draft, path, entries.table, inYears(edited));
  return {
    year: inYears(kept),
    value: kept.map((y) => (edited.includes(y) ? (values.get(y) ?? null) : table(y))),
    sd: kept.map(sd),
  };
}
