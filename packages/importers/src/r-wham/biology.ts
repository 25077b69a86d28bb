// The calendar, the places of the stocks, and their known tables.
import { positions, total } from "@wham-ts/model/lists";
import { tidy } from "../conversion.js";
import { atLeast } from "./cells.js";
import { collapsed, type Draft } from "./draft.js";
import { pointed, refusal } from "./input.js";

export type Table = number[][];

export const tableOf = ({ Y, A }: Draft, cell: (y: number, a: number) => number, rows = Y): Table =>
  positions(rows).map((y) => positions(A).map((a) => cell(y, a)));

export function seasonsOf(draft: Draft): number[] {
  const stored = draft.input.data("fracyr_seasons", draft.T);
  const lengths = positions(draft.T).map((t) => stored(t));
  const excess = Math.abs(total(lengths) - 1);
  if (!lengths.every((length) => length > 0) || !(excess < 0.01))
    refusal(
      "data$fracyr_seasons",
      "must be positive and add up to 1, since a model file's seasons fill the year. Correct it in R.",
    );
  if (excess > 1e-9)
    draft.differs(
      ["seasons"],
      `The seasons in data$fracyr_seasons add up to ${tidy(total(lengths))} years. Here they are scaled to fill exactly one.`,
    );
  return lengths;
}

/** Nothing moves and every fleet always fishes, so one season is like the next. */
const areSeasonsAlike = ({ input, R }: Draft): boolean =>
  (R === 1 || !input.list("can_move").includes(1)) && !input.list("fleet_seasons").includes(0);

/** A model file puts a time within 1e-9 of a boundary into the later season. */
const BEFORE_BOUNDARY = 2e-9;

/** The time of year, from the entries with a season's pointer and the fractions of a year into it. */
export function timeOf(
  draft: Draft,
  entries: [string, string],
  pointer: number,
  fractions: readonly number[],
): number | number[] {
  const lengths = seasonsOf(draft);
  const season = pointed(entries[0], pointer, draft.T);
  const start = total(lengths.slice(0, season)) / total(lengths);
  const mayRunOn = season === draft.T - 1 || areSeasonsAlike(draft);
  const length = mayRunOn ? 1 - start : lengths[season] / total(lengths);
  const mayBeEarly = draft.T === 1 && entries[1] === "fracyr_indices";
  const outside = fractions.find((fraction) => !(fraction >= (mayBeEarly ? -1 : 0) && fraction <= length + 1e-3));
  if (outside !== undefined)
    refusal(
      `data$${entries[1]}`,
      `has ${Number.isNaN(outside) ? "NA" : tidy(outside)}, which is outside its season, of length ${tidy(length)}. Correct it in R.`,
    );
  if (fractions.some((fraction) => fraction > length + 1e-9))
    draft.differs(
      ["seasons"],
      `data$${entries[1]} has a time just beyond the end of its season. Here it is moved to the season's end.`,
    );
  const latest = mayRunOn ? length : length - BEFORE_BOUNDARY;
  return collapsed(
    fractions.map((fraction) =>
      Math.min(1, start === 0 ? Math.min(fraction, latest) : tidy(start + Math.min(fraction, latest))),
    ),
  );
}

/** The position in `waa` of the table that the k-th of an entry's pointers means. */
export function weightPointer({ input, Y, A }: Draft, entry: string, k: number): number {
  return pointed(entry, input.data(entry, k + 1)(k), input.data("waa", atLeast(1), atLeast(Y), A).dim[0]);
}

export function weightOf(draft: Draft, entry: string, k: number): Table {
  const [weights, table] = [
    draft.input.data("waa", atLeast(1), atLeast(draft.Y), draft.A),
    weightPointer(draft, entry, k),
  ];
  return tableOf(draft, (y, a) => weights(table, y, a));
}

export function maturityOf(draft: Draft, s: number): Table {
  const mature = draft.input.data("mature", draft.S, atLeast(draft.Y), draft.A);
  return tableOf(draft, (y, a) => mature(s, y, a));
}

export function spawningTimeOf(draft: Draft, s: number): number | number[] {
  const { input, Y, S } = draft;
  const fractions = input.data("fracyr_SSB", atLeast(Y), S);
  return timeOf(
    draft,
    ["spawn_seasons", "fracyr_SSB"],
    input.data("spawn_seasons", S)(s),
    positions(Y).map((y) => fractions(y, s)),
  );
}

/** Where a stock is. Regions and ages go by their positions. */
export interface Habitat {
  readonly home: number;
  /** By region, the ages that may be there on 1 January. */
  readonly presence: readonly (readonly number[])[];
  /** The regions that have any, with the home first. */
  readonly occupied: readonly number[];
}

export function habitatOf({ input, S, R, A }: Draft, s: number): Habitat {
  const home = pointed("spawn_regions", input.data("spawn_regions", S)(s), R);
  const where = input.data("NAA_where", S, R, A);
  const presence = positions(R).map((r) => positions(A).filter((a) => where(s, r, a) === 1));
  if (presence.some((ages, r) => ages.includes(0) !== (r === home)))
    refusal(
      "data$NAA_where",
      `must have age 1 of stock ${s + 1} in its spawning region and nowhere else. Correct it in R.`,
    );
  return { home, presence, occupied: [home, ...positions(R).filter((r) => r !== home && presence[r].length > 0)] };
}
