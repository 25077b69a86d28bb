/** Where and when fishing happens. Regions, seasons and fleets go by their positions, from 0. */
export interface Calendar {
  /** How many regions there are. */
  readonly regions: number;
  /** The lengths of the seasons, which sum to 1. */
  readonly seasons: readonly number[];
  /** For each fleet, the region that it fishes in and the seasons in which it does. */
  readonly fleets: readonly { readonly region: number; readonly seasons: readonly number[] }[];
}

const BOUNDARY = 1e-9;

/** The season that a fraction of the year falls in, and how far into it. A boundary belongs to the later season. */
export function placeInYear(seasons: readonly number[], time: number): { season: number; offset: number } {
  let [season, start] = [0, 0];
  for (; season < seasons.length - 1 && start + seasons[season] <= time + BOUNDARY; season++) start += seasons[season];
  return { season, offset: Math.max(0, time - start) };
}

/** The calendar of some seasons alone, from the start of one to the start of another. Their lengths are kept. */
export const partOfYear = ({ regions, seasons, fleets }: Calendar, from: number, to: number): Calendar => ({
  regions,
  seasons: seasons.slice(from, to),
  fleets: fleets.map(({ region, seasons: open }) => ({ region, seasons: open.map((season) => season - from) })),
});
